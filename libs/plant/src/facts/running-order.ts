import type { Batch, BatchTask, Run } from './batch';

interface Ran {
  readonly batch: string;
  readonly key: string;
  readonly run: Run;
}

/** The tasks that have started on one machine, by their start, whether or not their batches are still live. */
export class RunningOrder {
  readonly runs: Ran[] = [];
  private readonly changedFrom = new Map<object, number>();

  constructor(private readonly resource: string) {}

  update(old: Batch | undefined, batch: Batch | undefined): void {
    const [before, after] = [this.runsOf(old), this.runsOf(batch)];
    const isIn = (list: readonly Ran[], { run }: Ran): boolean => list.some((other) => other.run === run);
    for (const ran of before) if (!isIn(after, ran)) this.runs.splice(this.touch(ran), 1);
    for (const ran of after) if (!isIn(before, ran)) this.runs.splice(this.touch(ran), 0, ran);
  }

  /** The first place that has changed since this reader last asked, or `Infinity`. */
  takeChanges(reader: object): number {
    const place = this.changedFrom.get(reader) ?? 0;
    this.changedFrom.set(reader, Infinity);
    return place;
  }

  private runsOf(batch: Batch | undefined): Ran[] {
    const occupies = ({ run }: BatchTask): boolean =>
      Boolean(run?.way.uses.get(this.resource)) &&
      run !== undefined &&
      Math.floor(run.end ?? Infinity) > Math.floor(run.start);
    return batch?.tasks.filter(occupies).map(({ key, run }) => ({ batch: batch.id, key, run: run as Run })) ?? [];
  }

  /** Where the run is or belongs. */
  private touch({ batch, key, run }: Ran): number {
    let [low, high] = [0, this.runs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = this.runs[middle];
      const isBefore =
        other.run.start !== run.start
          ? other.run.start < run.start
          : other.batch !== batch
            ? other.batch < batch
            : other.key < key;
      if (isBefore) low = middle + 1;
      else high = middle;
    }
    for (const [reader, place] of this.changedFrom) this.changedFrom.set(reader, Math.min(place, low));
    return low;
  }
}
