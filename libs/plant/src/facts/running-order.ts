import type { Batch, Run } from './batch';

export interface Ran {
  readonly batch: string;
  readonly key: string;
  readonly run: Run;
}

/** The runs on one machine by their start, aborted ones too, whether or not their batches are still live. */
export class RunningOrder {
  readonly runs: Ran[] = [];
  private changedFrom = 0;

  constructor(
    private readonly resource: string,
    batches: Iterable<Batch> = [],
  ) {
    for (const batch of batches) this.runs.push(...this.runsOf(batch));
    this.runs.sort(compare);
  }

  update(old: Batch | undefined, batch: Batch | undefined): void {
    if (old?.told.reports === batch?.told.reports) return;
    const [before, after] = [this.runsOf(old), this.runsOf(batch)];
    const [had, has] = [before, after].map((list) => new Set(list.map(({ run }) => run)));
    for (const ran of before) if (!has.has(ran.run)) this.runs.splice(this.touch(ran), 1);
    for (const ran of after) if (!had.has(ran.run)) this.runs.splice(this.touch(ran), 0, ran);
  }

  /** Where a run is, or belongs. */
  placeOf(ran: Ran): number {
    let [low, high] = [0, this.runs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(this.runs[middle], ran) < 0) low = middle + 1;
      else high = middle;
    }
    while (low < this.runs.length && this.runs[low].run !== ran.run && compare(this.runs[low], ran) === 0) low++;
    return low;
  }

  /** The first place that has changed since this was last asked, or `Infinity`. */
  takeChanges(): number {
    const place = this.changedFrom;
    this.changedFrom = Infinity;
    return place;
  }

  private runsOf(batch: Batch | undefined): Ran[] {
    const runs: Ran[] = [];
    for (const [key, { run, lost = [] }] of batch?.told.reports ?? []) {
      for (const each of run ? [...lost, run] : lost) {
        const occupies = each.way.uses.get(this.resource) && Math.floor(each.end ?? Infinity) > Math.floor(each.start);
        if (batch && occupies) runs.push({ batch: batch.id, key, run: each });
      }
    }
    return runs;
  }

  private touch(ran: Ran): number {
    const place = this.placeOf(ran);
    this.changedFrom = Math.min(this.changedFrom, place);
    return place;
  }
}

/** A run that is aborted at its start comes before the one that takes its place. */
function compare(a: Ran, b: Ran): number {
  const byText = (ours: string, theirs: string): number => (ours < theirs ? -1 : Number(ours > theirs));
  return (
    a.run.start - b.run.start ||
    Number(!a.run.aborted) - Number(!b.run.aborted) ||
    byText(a.batch, b.batch) ||
    byText(a.key, b.key)
  );
}
