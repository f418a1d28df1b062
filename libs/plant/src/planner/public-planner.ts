import { threadsBeside } from '@panfloor/scheduling';
import type { Plant } from '../document/plant';
import { plantOf, readPlant } from '../document/read-plant';
import { Facts } from '../facts/facts';
import type { Fault } from '../input/input-error';
import { NormalForms } from '../input/normal-forms';
import type { PlanDocument } from '../plan/schema';
import { documentOf, PlantPlanner, type Plan } from './plant-planner';

export interface PlannerOptions {
  readonly seed?: number;
  /** How many threads search, the calling one included. By default 1. */
  readonly threads?: number;
}

/** With no limit, search goes on until a proof. */
export interface Search {
  readonly seconds?: number;
  /** A limit that does not depend on the machine, and with one thread makes a run reproducible. 1,000 is about 1 ms. */
  readonly work?: number;
  readonly signal?: AbortSignal;
  readonly onImproved?: (plan: PlanDocument) => void;
}

/** Keeps a plan for a plant as its events come in. A mistake in either throws an `InputError`, and changes nothing. */
export class Planner {
  private readonly facts: Facts;
  private readonly inner: PlantPlanner;
  private isSearching = false;

  /** `plant` is the text or bytes of a plant file, or the parsed document. */
  constructor(plant: string | Uint8Array | object, { seed, threads }: PlannerOptions = {}) {
    this.facts = new Facts(plantIn(plant, new NormalForms()));
    this.inner = new PlantPlanner(this.facts, { seed, threads: threadsBeside(import.meta.url, threads) });
  }

  /** What is odd in the plant, but accepted. */
  get warnings(): readonly Fault[] {
    return this.facts.plant.warnings;
  }

  /** Takes in an event or an array of them, all or none. */
  accept(events: object | readonly object[]): void {
    this.refuseWhileSearching();
    this.facts.accept(events, { planned: this.inner.planned });
  }

  /** Changes the plant for all work that has not started. */
  revise(plant: string | Uint8Array | object): void {
    this.refuseWhileSearching();
    this.facts.revise(plantIn(plant, this.facts.forms));
  }

  /** A valid plan of all the events so far, with no search for a better one. */
  repair(): PlanDocument {
    return documentOf(this.repaired());
  }

  /** The best plan of all the events so far that search finds. It stops early on a proof. */
  async improve({ onImproved, ...limits }: Search = {}): Promise<PlanDocument> {
    const first = this.repaired();
    const report = onImproved && ((plan: Plan): void => onImproved(documentOf(plan)));
    if (first.proved) return documentOf(first);
    this.isSearching = true;
    const search = this.inner.improve({ ...limits, onImproved: report });
    return documentOf(await search.finally(() => (this.isSearching = false)));
  }

  /** Ends the other threads. */
  close(): Promise<void> {
    return this.inner.close();
  }

  /** A log that runs ahead of the wall clock takes the time with it. */
  private repaired(): Plan {
    this.refuseWhileSearching();
    return this.inner.repair(Math.max(Date.now(), this.facts.latest ?? 0));
  }

  private refuseWhileSearching(): void {
    if (this.isSearching) throw new Error('A search is under way. Abort its signal, and await it first.');
  }
}

function plantIn(source: string | Uint8Array | object, forms: NormalForms): Plant {
  return typeof source === 'string' || source instanceof Uint8Array
    ? readPlant(source, undefined, forms)
    : plantOf(forms.respelt(source));
}
