import { Totals } from '../../cost/totals';

/** Forward in time, or backward from the last end. */
export type Direction = 0 | 1;

/** A schedule that can be read in both directions. */
export class Individual {
  /** By task: the index of its option, or -1. */
  readonly modes: Int32Array;
  readonly start: Int32Array;
  readonly end: Int32Array;
  /** The tasks by start, and by end from the last. Each list respects the order of work in its direction. */
  readonly lists: readonly [Int32Array, Int32Array];
  lastEnd = 0;
  readonly totals = new Totals();
  /** Tells equals apart: less for modes that take less of what is scarce. */
  dearness = 0;

  constructor(size: number) {
    [this.modes, this.start, this.end] = [0, 1, 2].map(() => new Int32Array(size));
    this.lists = [new Int32Array(size), new Int32Array(size)];
  }

  /** The mean distance between the starts of a task here and there, or some number from `limit` up. */
  distanceTo({ start }: Individual, limit: number): number {
    const own = this.start;
    const most = limit * own.length;
    let sum = 0;
    for (let task = 0; task < own.length && sum < most; task++) sum += Math.abs(own[task] - start[task]);
    return sum / own.length;
  }
}
