import { FAR } from '../calendar';
import type { Batch, Problem, Task } from '../problem';
import type { Baseline, Former } from '../schedule';
import type { Equipment } from './equipment';
import type { ModeSet, ModeSets } from './mode-sets';
import { plannedInOrder } from './task-order';

/** The neighbours of task `t` are `items` from `first[t]` up to `first[t + 1]`. */
export interface Adjacency {
  readonly first: Int32Array;
  readonly items: Int32Array;
}

/** A lag, seen from one of its two tasks. */
export interface Link {
  readonly other: number;
  readonly length: number;
}

/** What few tasks have. */
export interface Ties {
  readonly lagsIn: Link[];
  readonly lagsOut: Link[];
  /** The machines that started tasks hold until this one starts. */
  readonly vessels: number[];
}

/**
 * A problem in flat arrays. Only tasks that have not started are numbered, batch by batch and each after those that it
 * follows. What has started is a release for the tasks that follow it, and time that is taken on its resources.
 */
export class Compiled {
  readonly size: number;
  readonly equipment: Equipment;
  /** The tasks of batch `b` are those from `firstTask[b]` up to `firstTask[b + 1]`. */
  readonly firstTask: Int32Array;
  /** By batch: the last end of its started tasks, and of those that still run. */
  readonly startedEnd: Int32Array;
  readonly runningEnd: Int32Array;
  readonly batchOf: Int32Array;
  readonly indexInBatch: Int32Array;
  readonly tasks: Task[] = [];
  readonly modeSets: ModeSet[] = [];
  readonly formers: (Former | undefined)[] = [];
  readonly release: Int32Array;
  /** The last end of a started task that it follows. */
  readonly followedEnd: Int32Array;
  readonly before: Adjacency;
  readonly after: Adjacency;
  /** Present where a wait, a hold or a lag can put off a task that it follows. */
  readonly ties: (Ties | undefined)[] = [];
  /** The least time from its start to the end of its batch. */
  readonly tail: Int32Array;
  /** The scale for what is near and what is far. */
  readonly usualDuration: number;
  readonly hasFormers: boolean;

  constructor(
    readonly problem: Problem,
    readonly baseline: Baseline | undefined,
    readonly catalogue: ModeSets,
  ) {
    const { batches } = problem;
    const orders = batches.map(plannedInOrder);
    const size = (this.size = orders.reduce((sum, { length }) => sum + length, 0));
    this.equipment = catalogue.equipment;
    this.firstTask = new Int32Array(batches.length + 1);
    this.startedEnd = new Int32Array(batches.length).fill(-FAR);
    this.runningEnd = this.startedEnd.slice();
    this.batchOf = new Int32Array(size);
    this.indexInBatch = new Int32Array(size);
    this.release = new Int32Array(size);
    this.followedEnd = new Int32Array(size).fill(-FAR);
    const [first, items] = [new Int32Array(size + 1), new Array<number>()];
    const numbers: number[] = [];
    batches.forEach((batch, index) => {
      this.addBatch(batch, index, orders[index], numbers);
      for (let task = this.firstTask[index]; task < this.tasks.length; task++) {
        this.addLinks(batch, task, numbers, items);
        first[task + 1] = items.length;
      }
      if (batch.lags) this.addLags(batch, numbers);
    });
    this.before = { first, items: new Int32Array(items) };
    this.after = reversed(this.before);
    this.tail = this.tails();
    const work = this.modeSets.reduce((sum, { quickest }) => sum + quickest.duration, 1);
    this.usualDuration = Math.ceil(work / Math.max(1, size));
    this.hasFormers = this.formers.some((former) => former !== undefined);
  }

  private addBatch({ id, tasks }: Batch, batch: number, order: readonly number[], numbers: number[]): void {
    const formers = this.baseline?.get(id);
    for (let index = 0; index < tasks.length; index++) {
      const { started } = tasks[index];
      numbers[index] = -1;
      if (!started) continue;
      this.startedEnd[batch] = Math.max(this.startedEnd[batch], started.end);
      if (!started.done) this.runningEnd[batch] = Math.max(this.runningEnd[batch], started.end);
    }
    for (const index of order) {
      const given = tasks[index];
      const task = (numbers[index] = this.tasks.push(given) - 1);
      this.batchOf[task] = batch;
      this.indexInBatch[task] = index;
      this.release[task] = Math.max(this.problem.now, given.release ?? 0);
      this.modeSets.push(this.catalogue.of(given.options));
      this.formers.push(formers?.get(given.id));
      this.ties.push(undefined);
    }
    this.firstTask[batch + 1] = this.tasks.length;
  }

  private addLinks({ tasks }: Batch, task: number, numbers: readonly number[], before: number[]): void {
    for (const index of this.tasks[task].after) {
      const { started, options } = tasks[index];
      if (started) {
        const [{ holds, duration }] = options;
        this.followedEnd[task] = Math.max(this.followedEnd[task], started.end);
        if (holds !== undefined && duration > 0) this.tiesOf(task).vessels.push(holds);
      } else {
        before.push(numbers[index]);
        if (this.modeSets[task].hasMaxWait || this.modeSets[numbers[index]].holds) this.tiesOf(task);
      }
    }
  }

  private addLags({ tasks, lags = [] }: Batch, numbers: readonly number[]): void {
    for (const { from, to, length } of lags) {
      const [first, second] = [numbers[from], numbers[to]];
      const { started } = tasks[from];
      if (second < 0) continue;
      if (started) {
        this.release[second] = Math.min(FAR, Math.max(this.release[second], started.start + length));
      } else {
        this.tiesOf(second).lagsIn.push({ other: first, length });
        this.tiesOf(first).lagsOut.push({ other: second, length });
      }
    }
  }

  private tiesOf(task: number): Ties {
    return (this.ties[task] ??= { lagsIn: [], lagsOut: [], vessels: [] });
  }

  private tails(): Int32Array {
    const { first, items } = this.after;
    const tail = new Int32Array(this.size);
    for (let task = this.size - 1; task >= 0; task--) {
      let rest = 0;
      for (let at = first[task]; at < first[task + 1]; at++)
        rest = Math.max(rest, tail[items[at]] + this.modeSets[items[at]].quickest.minWait);
      let longest = rest + this.modeSets[task].quickest.duration;
      for (const { other, length } of this.ties[task]?.lagsOut ?? []) longest = Math.max(longest, tail[other] + length);
      tail[task] = Math.min(FAR, longest);
    }
    return tail;
  }
}

function reversed({ first, items }: Adjacency): Adjacency {
  const size = first.length - 1;
  const starts = new Int32Array(size + 2);
  for (let at = 0; at < items.length; at++) starts[items[at] + 2]++;
  for (let task = 2; task < starts.length; task++) starts[task] += starts[task - 1];
  const others = new Int32Array(items.length);
  for (let task = 0; task < size; task++)
    for (let at = first[task]; at < first[task + 1]; at++) others[starts[items[at] + 1]++] = task;
  return { first: starts.subarray(0, size + 1), items: others };
}
