import { PlantPlanner, snapshotOf, type Plan, type PlanDocument } from '@panfloor/plant';
import type { LogPage } from '@panfloor/store';
import { Replica } from '@panfloor/store/replica';
import { MOST_SEARCH_THREADS, type WorkerSettings } from '../settings';
import type { Notice, Offer } from '../threads/messages';
import { closingsOf, type Closings } from './closings';
import type { Search, SearchTurns } from './search-turns';

const KEEP_DAYS = 7;
/** Events come in bursts, and the start of a search cannot be cut short: it waits for a pause this long. */
const PAUSE_MS = 25;

/** One plant's facts and planner, kept from each piece of news to the next. Its methods are those of `Calls`. */
export class WarmPlant {
  private readonly replica = new Replica();
  private planner?: PlantPlanner;
  private last?: Plan;
  private serial = 0;
  private lent = 1;
  private pause?: NodeJS.Timeout;

  constructor(
    private readonly settings: WorkerSettings,
    private readonly turns: SearchTurns,
    private readonly tell: (notice: Notice) => void,
  ) {}

  async halt(): Promise<number> {
    clearTimeout(this.pause);
    await this.turns.remove(this.improve);
    return this.serial;
  }

  read(page: LogPage): void {
    this.replica.apply(page);
  }

  repair(lastPlan: string | undefined): Offer {
    const { searchThreads, cores, searchEntry: entry } = this.settings;
    const count = searchThreads ?? Math.min(cores, MOST_SEARCH_THREADS);
    const threads = { count, entry, allowed: (): number => searchThreads ?? this.lent };
    this.planner ??= new PlantPlanner(this.replica.facts, { threads, keepDays: KEEP_DAYS });
    if (lastPlan !== undefined) this.planner.follow(JSON.parse(lastPlan) as PlanDocument);
    return this.offerOf(this.planner.repair());
  }

  async closings(lastEnds: Record<string, number | undefined>): Promise<Closings> {
    if (!this.last) throw new Error('there is no plan to close periods by');
    const plan = JSON.parse(new TextDecoder().decode(this.last.json)) as PlanDocument;
    return closingsOf(this.replica.facts, plan, lastEnds, this.last.now - KEEP_DAYS * 86_400_000);
  }

  snapshot(): Uint8Array {
    return snapshotOf(this.replica.facts);
  }

  search(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.turns.add(this.improve, this.settings.searchSeconds), PAUSE_MS);
  }

  lend(threads: number): void {
    this.lent = threads;
  }

  async recall(): Promise<void> {
    this.lent = 1;
    await this.planner?.close();
  }

  async close(): Promise<void> {
    await this.halt();
    await this.planner?.close();
  }

  private readonly improve: Search = async (seconds, signal) => {
    const offerIfNew = (plan: Plan): void => {
      if (!this.last || Buffer.compare(plan.json, this.last.json) !== 0) this.tell({ offer: this.offerOf(plan) });
    };
    try {
      this.planner?.prepare();
      if (!this.planner || this.last?.proved || seconds === 0) return;
      this.tell({ isSearching: true });
      const search = this.planner.improve({ seconds, signal, onImproved: offerIfNew });
      offerIfNew(await search.finally(() => this.tell({ isSearching: false })));
    } catch (error) {
      this.tell({ error: error as Error });
    }
  };

  private offerOf(plan: Plan): Offer {
    const { json, event, now, proved, status, score, alerts, withdrawn } = (this.last = plan);
    return { json, event, now, proved, status, score, alerts, withdrawn, serial: ++this.serial };
  }
}
