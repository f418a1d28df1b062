import type { Batch, Problem } from '../problem/problem';
import { type Baseline, type Former, formersIn, type Placements, type Schedule } from '../problem/schedule';

interface Known {
  readonly batch: Batch;
  readonly formers: ReadonlyMap<string, Former>;
}

/** Turns schedules into baselines. A batch that has not moved keeps its map, so that a repair can pass it over. */
export class Baselines {
  private readonly known = new WeakMap<Placements, Known>();

  of({ batches }: Problem, schedule: Schedule): Baseline {
    const baseline = new Map<string, ReadonlyMap<string, Former>>();
    for (const batch of batches) {
      const placements = schedule.get(batch.id);
      if (!placements) continue;
      let known = this.known.get(placements);
      if (known?.batch !== batch)
        this.known.set(placements, (known = { batch, formers: formersIn(batch, placements) }));
      baseline.set(batch.id, known.formers);
    }
    return baseline;
  }
}
