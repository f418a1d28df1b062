// An entry point of its own, so that a planner's thread loads no database client.
import { Facts, factsIn, plantOf, type StoredEvent } from '@panfloor/plant';
import { LRUCache } from 'lru-cache';
import type { LogPage, LogRepository } from './repositories/log';
import type { PlantHead } from './repositories/plants';
import { LOG_START, reaches, type Position } from './repositories/position';

/** A plant's facts, rebuilt from the pages of its log. After an error it is of no further use. */
export class Replica {
  /** How far it has read. Whoever adds to the facts directly moves this too. */
  position: Position = LOG_START;
  private folded?: Facts;

  get facts(): Facts {
    if (!this.folded) throw new Error('the log has no plant document');
    return this.folded;
  }

  apply(page: LogPage): void {
    try {
      if ('snapshot' in page) this.folded = factsIn(page.snapshot);
      else if ('events' in page) this.facts.restore(page.events.map((text) => JSON.parse(text) as StoredEvent));
      else if (this.folded) this.folded.revise(plantOf(JSON.parse(page.plant)), page.savedAt);
      else this.folded = new Facts(plantOf(JSON.parse(page.plant)));
      this.position = page.to;
    } catch (cause) {
      // It was accepted once, so this is no mistake of whoever is asking now.
      const { revision, event } = page.to;
      throw new Error(`the log cannot be read up to revision ${revision}, event ${event}: ${String(cause)}`, { cause });
    }
  }
}

const KEPT_FOR_MS = 6 * 3_600_000;

/** Keeps the facts of the plants in use, so that each use reads only what is new. Callers take turns on a plant. */
export class Replicas {
  private readonly kept: LRUCache<string, Replica>;

  /** `build` names the program, whose own snapshots alone it can read. */
  constructor(
    max: number,
    private readonly build: string,
  ) {
    this.kept = new LRUCache({ max, ttl: KEPT_FOR_MS, ttlAutopurge: true, updateAgeOnGet: true });
  }

  async at(head: PlantHead, log: LogRepository): Promise<Replica> {
    const kept = this.kept.get(head.id);
    const replica = kept && reaches(head, kept.position) ? kept : new Replica();
    try {
      for await (const page of log.read(head, replica.position, this.build)) replica.apply(page);
    } catch (error) {
      this.forget(head.id);
      throw error;
    }
    if (replica !== kept) this.kept.set(head.id, replica);
    return replica;
  }

  /** As it was last read, which another process may have gone beyond. */
  lastKnown(plantId: string): Replica | undefined {
    return this.kept.get(plantId);
  }

  forget(plantId: string): void {
    this.kept.delete(plantId);
  }
}
