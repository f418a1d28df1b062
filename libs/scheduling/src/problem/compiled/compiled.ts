import { FAR } from '../calendar';
import { knownFlows, type TankFlow } from '../flows';
import { type Awaited, awaitedBy, indexOfBatch, isFirst } from '../order';
import type { Problem, Task } from '../problem';
import type { Baseline, Former } from '../schedule';
import type { CompiledBatch } from './compiled-batch';
import { Compiler } from './compiler';
import type { Equipment } from './equipment';
import type { ModeSet } from './mode-sets';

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
  /** The longest waits after tasks of other batches. Where one has started, `other` is -1 and `length` the last start. */
  readonly waits: Link[];
  /** The machines that started tasks hold until this one starts. */
  readonly vessels: number[];
}

const NONE: readonly never[] = [];

/**
 * A problem in flat arrays. Only tasks that have not started are numbered, batch by batch and each after those that it
 * follows. What has started is a release for the tasks that follow it, and time that is taken on its resources.
 */
export class Compiled {
  readonly size: number;
  readonly equipment: Equipment;
  /** The tasks of batch `b` are those from `firstTask[b]` up to `firstTask[b + 1]`. */
  readonly firstTask: Int32Array;
  readonly members: readonly CompiledBatch[];
  readonly batchOf: Int32Array;
  readonly indexInBatch: Int32Array;
  readonly tasks: Task[];
  readonly modeSets: ModeSet[];
  readonly formers: (Former | undefined)[];
  readonly release: Int32Array;
  /** The last end of a started task that it follows. */
  readonly followedEnd: Int32Array;
  /** The first tasks of a batch also follow those of its predecessors. */
  readonly before: Adjacency;
  readonly after: Adjacency;
  /** Present where a wait, a hold or a lag can put off a task that it follows. */
  readonly ties: (Ties | undefined)[];
  /** By task: all those that must run on one machine with it, itself included. */
  readonly mates = new Map<number, readonly number[]>();
  /** The scale for what is near and what is far. */
  readonly usualDuration: number;
  readonly hasFormers: boolean;
  readonly hasPredecessors: boolean;
  private knownTails: Int32Array | undefined;

  constructor(
    readonly problem: Problem,
    readonly baseline: Baseline | undefined,
    compiler: Compiler = new Compiler(problem),
  ) {
    const { batches } = problem;
    const members = batches.map((batch) => compiler.batchOf(batch));
    const size = (this.size = members.reduce((sum, { tasks }) => sum + tasks.length, 0));
    this.equipment = compiler.equipment;
    this.firstTask = new Int32Array(batches.length + 1);
    [this.batchOf, this.indexInBatch, this.release, this.followedEnd] = [0, 1, 2, 3].map(() => new Int32Array(size));
    this.members = members;
    this.tasks = new Array<Task>(size);
    this.modeSets = new Array<ModeSet>(size);
    this.formers = new Array<Former | undefined>(size);
    this.ties = new Array<Ties | undefined>(size).fill(undefined);
    const awaited = batches.map((batch) => (batch.after ? awaitedBy(batch, batches) : NONE));
    const links = members.reduce((sum, { links, firsts }, batch) => sum + links + firsts * awaited[batch].length, 0);
    this.hasPredecessors = awaited.some(({ length }) => length > 0);
    this.before = { first: new Int32Array(size + 1), items: new Int32Array(links) };
    let work = 1;
    members.forEach((member, batch) => (work += this.add(member, batch, awaited[batch])));
    this.after = reversed(this.before);
    this.usualDuration = Math.ceil(work / Math.max(1, size));
    this.hasFormers = this.formers.some((former) => former !== undefined);
  }

  /** The least time from each task's start to the end of its batch. */
  get tail(): Int32Array {
    return (this.knownTails ??= this.tails());
  }

  knownFlows(tank: number): TankFlow[] {
    const running = this.problem.batches.filter((_, batch) => this.members[batch].runningEnd > -FAR);
    return knownFlows(this.problem, tank, running);
  }

  /** The machine that a pin asks for: its own, or that of a task with which it must share one. */
  pinnedMachine(task: number): number | undefined {
    if (!this.members[this.batchOf[task]].hasTerms) return undefined;
    const machines = [task, ...(this.mates.get(task) ?? [])].map((each) => this.tasks[each].pin?.machine);
    return machines.find((machine) => machine !== undefined);
  }

  /** Whether no task of its own batch follows it. */
  isLast(task: number): boolean {
    const { first, items } = this.after;
    return first[task] === first[task + 1] || this.batchOf[items[first[task]]] !== this.batchOf[task];
  }

  /** Returns the batch's work. */
  private add(member: CompiledBatch, batch: number, awaited: readonly Awaited[]): number {
    const { first, items } = this.before;
    const { now, batches } = this.problem;
    const base = this.firstTask[batch];
    const formers = member.formersIn(this.baseline?.get(batches[batch].id));
    let work = 0;
    this.firstTask[batch + 1] = base + member.tasks.length;
    for (let place = 0, task = base; place < member.tasks.length; place++, task++) {
      const { given, index, modeSet, release, followedEnd, before, isTied, vessels } = member.tasks[place];
      this.tasks[task] = given;
      this.batchOf[task] = batch;
      this.indexInBatch[task] = index;
      this.modeSets[task] = modeSet;
      this.formers[task] = formers[place];
      this.release[task] = Math.max(now, release);
      this.followedEnd[task] = followedEnd;
      first[task + 1] = first[task] + before.length;
      for (let at = 0; at < before.length; at++) items[first[task] + at] = base + before[at];
      if (isTied) this.tiesOf(task).vessels.push(...vessels);
      if (awaited.length > 0 && isFirst(given)) for (const each of awaited) this.follow(task, each);
      work += modeSet.quickest.duration;
    }
    for (const places of member.mates) {
      const mates = places.map((place) => base + place);
      for (const task of mates) this.mates.set(task, mates);
    }
    for (const { from, to, length } of member.lags) {
      this.tiesOf(base + to).lagsIn.push({ other: base + from, length });
      this.tiesOf(base + from).lagsOut.push({ other: base + to, length });
    }
    return work;
  }

  /** For the task that is being added. */
  private follow(task: number, { batch, task: index, maxWait }: Awaited): void {
    const { first, items } = this.before;
    const { started } = batch.tasks[index];
    const earlier = indexOfBatch(this.problem.batches, batch.id) as number;
    const other = started ? -1 : this.indexInBatch.indexOf(index, this.firstTask[earlier]);
    if (started) this.release[task] = Math.max(this.release[task], started.end);
    else items[first[task + 1]++] = other;
    if (maxWait !== undefined) this.tiesOf(task).waits.push({ other, length: maxWait + (started?.end ?? 0) });
  }

  private tiesOf(task: number): Ties {
    return (this.ties[task] ??= { lagsIn: [], lagsOut: [], waits: [], vessels: [] });
  }

  private tails(): Int32Array {
    const { first, items } = this.after;
    const tail = new Int32Array(this.size);
    for (let task = this.size - 1; task >= 0; task--) {
      const { duration } = this.modeSets[task].quickest;
      let longest = duration;
      for (let at = first[task]; at < first[task + 1] && this.batchOf[items[at]] === this.batchOf[task]; at++) {
        const { minWait, startsAfter } = this.modeSets[items[at]].quickest;
        longest = Math.max(longest, tail[items[at]] + (startsAfter < 0 ? duration + minWait : startsAfter));
      }
      for (const { other, length } of this.ties[task]?.lagsOut ?? []) longest = Math.max(longest, tail[other] + length);
      tail[task] = Math.min(FAR, longest);
    }
    return tail;
  }
}

function reversed({ first, items }: Adjacency): Adjacency {
  const size = first.length - 1;
  const starts = new Int32Array(size + 2);
  for (let at = 0; at < first[size]; at++) starts[items[at] + 2]++;
  for (let task = 2; task < starts.length; task++) starts[task] += starts[task - 1];
  const others = new Int32Array(items.length);
  for (let task = 0; task < size; task++)
    for (let at = first[task]; at < first[task + 1]; at++) others[starts[items[at] + 1]++] = task;
  return { first: starts.subarray(0, size + 1), items: others };
}
