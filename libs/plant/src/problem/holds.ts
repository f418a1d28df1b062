import { isSame } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import type { State } from '../facts/state';
import { holdOf, type Hold } from '../facts/vessels';

/** By the index of each started task of a batch that holds a vessel. */
export type Holds = ReadonlyMap<number, Hold>;

/** Follows the product that started tasks leave in vessels. A batch keeps its map for as long as that stays the same. */
export class HoldTracker {
  private readonly byBatch = new Map<string, Holds>();
  /** Those whose holds other events, or the clock, can still change. */
  private readonly unsettled = new Set<string>();

  constructor(private readonly state: State) {}

  of(batch: string): Holds | undefined {
    return this.byBatch.get(batch);
  }

  /** Returns the batches whose holds have changed. */
  update(touched: Iterable<string>, now: number): string[] {
    const changed: string[] = [];
    for (const id of new Set([...touched, ...this.unsettled])) {
      const batch = this.state.batches.byId.get(id);
      const [old, holds] = [this.byBatch.get(id), batch && this.holdsIn(batch, now)];
      if (batch && holds && (batch.live || batch.stranded.length > 0)) this.unsettled.add(id);
      else this.unsettled.delete(id);
      if (old === holds || isSame(old && [...old], holds && [...holds])) continue;
      if (holds) this.byBatch.set(id, holds);
      else this.byBatch.delete(id);
      changed.push(id);
    }
    return changed;
  }

  /** By vessel: until when it is taken by product that no task will take out. */
  stranded(): Map<string, { readonly batch: string; readonly until: number }> {
    const vessels = new Map<string, { batch: string; until: number }>();
    for (const batch of this.unsettled) {
      for (const { vessel, until, emptyBy } of this.byBatch.get(batch)?.values() ?? [])
        if (emptyBy !== undefined) vessels.set(vessel, { batch, until });
    }
    return vessels;
  }

  private holdsIn(batch: Batch, now: number): Holds | undefined {
    let holds: Map<number, Hold> | undefined;
    for (let index = 0; batch.told.reports.size > 0 && index < batch.tasks.length; index++) {
      const hold = holdOf(this.state, batch, index, now);
      if (hold) (holds ??= new Map()).set(index, hold);
    }
    return holds;
  }
}
