import { FAR } from '../calendar';
import { isFirst } from '../order';
import type { Batch, Task } from '../problem';
import type { Former } from '../schedule';
import type { ModeSet, ModeSets } from './mode-sets';

/** A task that has not started. Tasks are known by their place among those of the batch. */
export interface CompiledTask {
  readonly given: Task;
  readonly index: number;
  readonly modeSet: ModeSet;
  readonly release: number;
  /** The last end of a started task that it follows, and the machines that such tasks hold for it. */
  readonly followedEnd: number;
  readonly vessels: readonly number[];
  readonly before: readonly number[];
  /** A wait or a hold lets it put off a task that it follows. */
  readonly isTied: boolean;
}

/** All of a batch that does not depend on the clock, so that it is compiled once however many problems have it. */
export class CompiledBatch {
  readonly tasks: CompiledTask[] = [];
  readonly lags: { readonly from: number; readonly to: number; readonly length: number }[] = [];
  /** The last end of its started tasks, and of those that still run. */
  readonly startedEnd: number = -FAR;
  readonly runningEnd: number = -FAR;
  readonly firstStart: number = FAR;
  /** Each set of its tasks that must run on one machine. */
  readonly mates: readonly (readonly number[])[];
  /** How many times one of its tasks follows another. */
  readonly links: number = 0;
  /** How many follow none. */
  readonly firsts: number = 0;
  /** Some task has a pin, a latest start or a route. */
  readonly hasTerms: boolean = false;
  private formers: { readonly from: unknown; readonly list: readonly (Former | undefined)[] } | undefined;

  constructor(batch: Batch, modeSets: ModeSets) {
    const { tasks, lags = [] } = batch;
    const order = plannedInOrder(batch);
    const places = tasks.map(() => -1);
    const releases = tasks.map(({ release = 0 }) => release);
    order.forEach((index, place) => (places[index] = place));
    for (const { started, pin, startBy, branch } of tasks) {
      if (started) this.startedEnd = Math.max(this.startedEnd, started.end);
      if (started) this.firstStart = Math.min(this.firstStart, started.start);
      if (started && !started.done) this.runningEnd = Math.max(this.runningEnd, started.end);
      if ((pin ?? startBy ?? branch) !== undefined) this.hasTerms = true;
    }
    for (const { from, to, length } of lags) {
      const { started } = tasks[from];
      if (started) releases[to] = Math.min(FAR, Math.max(releases[to], started.start + length));
      else if (places[to] >= 0) this.lags.push({ from: places[from], to: places[to], length });
    }
    for (const index of order) {
      const given = tasks[index];
      const modeSet = batch.after && isFirst(given) ? modeSets.ofFirst(given.options) : modeSets.of(given.options);
      const [before, vessels]: number[][] = [[], []];
      let followedEnd = -FAR;
      for (const earlier of given.after) {
        const { started, options } = tasks[earlier];
        if (!started) before.push(places[earlier]);
        else followedEnd = Math.max(followedEnd, started.end);
        if (started && options[0].holds !== undefined && options[0].duration > 0) vessels.push(options[0].holds);
      }
      const isTied =
        vessels.length > 0 || before.some((place) => modeSet.hasMaxWait || this.tasks[place].modeSet.holds);
      this.links += before.length;
      if (isFirst(given)) this.firsts++;
      this.tasks.push({ given, index, modeSet, release: releases[index], followedEnd, vessels, before, isTied });
    }
    this.mates = matesAmong(this.tasks);
  }

  formersIn(byId: ReadonlyMap<string, Former> | undefined): readonly (Former | undefined)[] {
    if (!this.formers || this.formers.from !== byId)
      this.formers = { from: byId, list: this.tasks.map(({ given }) => byId?.get(given.id)) };
    return this.formers.list;
  }
}

function matesAmong(tasks: readonly CompiledTask[]): number[][] {
  let groups: Map<number, number[]> | undefined;
  tasks.forEach(({ given: { sameMachine } }, place) => {
    if (sameMachine === undefined) return;
    groups ??= new Map();
    groups.set(sameMachine, [...(groups.get(sameMachine) ?? []), place]);
  });
  return groups ? [...groups.values()].filter(({ length }) => length > 1) : [];
}

/** The tasks that have not started, each after those that it follows and, cycles aside, those that it lags behind. */
function plannedInOrder({ tasks, lags = [] }: Batch): number[] {
  const planned: number[] = [];
  let isInOrder = lags.length === 0;
  for (let index = 0; index < tasks.length; index++) {
    if (tasks[index].started) continue;
    planned.push(index);
    for (const before of tasks[index].after) if (before > index) isInOrder = false;
  }
  if (isInOrder) return planned;

  const arcs = tasks.map((): { to: number; isLag: boolean }[] => []);
  const [follows, lagsBehind] = [tasks.map(() => 0), tasks.map(() => 0)];
  const link = (from: number, to: number, isLag: boolean): void => {
    if (tasks[from].started || tasks[to].started) return;
    arcs[from].push({ to, isLag });
    (isLag ? lagsBehind : follows)[to]++;
  };
  for (const index of planned) for (const before of tasks[index].after) link(before, index, false);
  for (const { from, to, length } of lags) if (length >= 0) link(from, to, true);
  const order = new Set<number>();
  const stack = planned.filter((index) => follows[index] + lagsBehind[index] === 0).reverse();
  while (order.size < planned.length) {
    const next = stack.pop() ?? planned.find((index) => follows[index] === 0 && !order.has(index));
    if (next === undefined) throw new RangeError('The tasks of a batch follow each other in a cycle.');
    if (order.has(next)) continue;
    order.add(next);
    for (const { to, isLag } of arcs[next].toReversed()) {
      (isLag ? lagsBehind : follows)[to]--;
      if (follows[to] + lagsBehind[to] === 0) stack.push(to);
    }
  }
  return [...order];
}
