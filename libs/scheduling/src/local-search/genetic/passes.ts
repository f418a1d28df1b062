import { FAR, later } from '../../problem/calendar';
import { ABSENT, type Mode } from '../../problem/compiled/mode';
import { bindingDate } from '../../problem/dates';
import type { WorkingSolution } from '../../repair/working-solution';
import { Profile } from '../../timing/profile';
import type { Individual } from './individual';

/** Books an individual's tasks in the order of one of its lists. Times count in the direction of the pass. */
export interface Pass {
  begin(individual: Individual): void;
  readyAt(task: number): number;
  earliest(task: number, mode: Mode): number;
  /** Books the next task of the list. */
  book(task: number, mode: Mode): void;
  /** Books the rest, and gives the individual its times. */
  finish(individual: Individual): void;
  /** A task's end in the last pass, as this one counts time. */
  endIn(individual: Individual, task: number): number;
}

/** The timing itself. */
export class ForwardPass implements Pass {
  constructor(private readonly working: WorkingSolution) {}

  begin({ lists, modes }: Individual): void {
    const { list, compiled } = this.working.timing;
    this.working.timing.rewind(0);
    this.working.timing.times.changeAll();
    for (let at = 0; at < compiled.size; at++) {
      list.put(lists[0][at], at);
      const all = compiled.modeSets[at].modes;
      const mode = modes[at] < 0 ? ABSENT : all[modes[at]];
      // A task that may choose its machine prefers the one that it had in the last plan.
      const former = all.at(compiled.formers[at]?.option ?? all.length);
      list.mode[at] = list.isFree[at] === 1 && former?.alternatives === mode.alternatives ? former : mode;
    }
  }

  readyAt(task: number): number {
    return this.working.timing.readyAt(task);
  }

  earliest(task: number, mode: Mode): number {
    return this.working.timing.earliestIn(task, mode);
  }

  book(task: number, mode: Mode): void {
    const { timing } = this.working;
    timing.list.mode[task] = mode;
    timing.runTo(timing.placed + 1);
  }

  finish(individual: Individual): void {
    const { times, compiled } = this.working.timing;
    const { start, end, modes } = individual;
    individual.totals.set(this.working.finish());
    individual.lastEnd = compiled.problem.now;
    for (let task = 0; task < compiled.size; task++) {
      modes[task] = times.mode[task] === ABSENT ? modes[task] : times.mode[task].index;
      start[task] = times.start[task];
      end[task] = times.end[task];
      // A task that is left out lies at the end of those before it, so that the lists keep the order of work.
      if (start[task] === -FAR) start[task] = end[task] = this.lastBefore(task, end);
      if (end[task] > individual.lastEnd) individual.lastEnd = end[task];
    }
  }

  endIn({ end }: Individual, task: number): number {
    return end[task];
  }

  private lastBefore(task: number, end: Int32Array): number {
    const { before, problem } = this.working.compiled;
    return before.items
      .subarray(before.first[task], before.first[task + 1])
      .reduce((last, other) => Math.max(last, end[other]), problem.now);
  }
}

/**
 * Pushes every task towards the last end, or its batch's due date. It knows only durations, waits and resources, since
 * all that is taken from it is an order for the next forward pass.
 */
export class BackwardPass implements Pass {
  private readonly profiles: readonly Profile[];
  private readonly machineFree: Int32Array;
  /** By task: its end and its start, counted back from the last end, and the wait that lies before that start. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly wait: Int32Array;
  private readonly dates: Int32Array;
  private lastEnd = 0;
  private placed = 0;

  constructor(private readonly working: WorkingSolution) {
    const { equipment, problem, size, batchOf } = working.compiled;
    this.profiles = equipment.guards.map((guards, at) => new Profile(guards, equipment.capacities[at], []));
    this.machineFree = new Int32Array(problem.resources.length);
    [this.from, this.to, this.wait] = [0, 1, 2].map(() => new Int32Array(size));
    this.dates = batchOf.map((batch) => Math.max(problem.now, bindingDate(problem.batches[batch])));
  }

  begin({ lastEnd }: Individual): void {
    for (const profile of this.profiles) profile.clear();
    this.machineFree.fill(0);
    this.lastEnd = lastEnd;
    this.placed = 0;
  }

  readyAt(task: number): number {
    const { first, items } = this.working.compiled.after;
    const { to, wait } = this;
    let ready = later(0, this.lastEnd - this.dates[task]);
    for (let at = first[task], last = first[task + 1]; at < last; at++)
      ready = later(ready, to[items[at]] + wait[items[at]]);
    return Math.min(ready, FAR >> 1);
  }

  earliest(task: number, { machines, demands, duration }: Mode): number {
    let start = this.readyAt(task);
    for (let at = 0; at < machines.length; at++) start = later(start, this.machineFree[machines[at]]);
    for (let at = 0, agreed = 0; agreed < demands.length; at = at + 1 === demands.length ? 0 : at + 1) {
      const fit = this.profiles[demands[at].profile].earliest(start, duration, demands[at].need, false);
      agreed = fit === start ? agreed + 1 : 1;
      start = fit;
    }
    return Math.min(start, FAR >> 1);
  }

  book(task: number, wanted: Mode): void {
    const mode = this.working.timing.list.isFree[task] === 1 ? this.soonestMachine(task, wanted) : wanted;
    const { machines, demands, duration } = mode;
    const start = (this.from[task] = this.earliest(task, mode));
    const end = (this.to[task] = start + duration);
    this.wait[task] = mode.minWait;
    for (let at = 0; at < machines.length; at++) this.machineFree[machines[at]] = end;
    for (let at = 0; at < demands.length && start < FAR >> 1; at++)
      this.profiles[demands[at].profile].book(start, end, demands[at].need);
    this.placed++;
  }

  finish(individual: Individual): void {
    const { compiled, timing } = this.working;
    const { from, to } = this;
    const { lists, modes, start, end } = individual;
    while (this.placed < compiled.size) {
      const task = lists[1][this.placed];
      this.book(task, modes[task] < 0 ? ABSENT : compiled.modeSets[task].modes[modes[task]]);
    }
    let length = 0;
    for (let task = 0; task < compiled.size; task++) length = Math.max(length, to[task]);
    const lastEnd = (individual.lastEnd = compiled.problem.now + length);
    for (let task = 0; task < compiled.size; task++) {
      start[task] = lastEnd - to[task];
      end[task] = lastEnd - from[task];
    }
    timing.spend((this.profiles.length > 0 ? 90 : 40) * compiled.size);
  }

  endIn({ start, lastEnd }: Individual, task: number): number {
    return lastEnd - start[task];
  }

  private soonestMachine(task: number, wanted: Mode): Mode {
    const { machineFree } = this;
    const { alternatives, machine } = wanted;
    if (alternatives.length === 1 || machine < 0) return wanted;
    const ready = this.readyAt(task);
    let best = 0;
    let end = FAR;
    let free = 0;
    for (let at = 0; at < alternatives.length; at++) {
      const otherFree = machineFree[alternatives[at].machine];
      const lead = (later(ready, otherFree) + alternatives[at].duration - end) | 0;
      // All ones where it ends sooner, or as soon and with less idle time.
      const wins = (lead + ((free - otherFree) >> 31)) >> 31;
      end = (end + (lead & wins)) | 0;
      free = (free + ((otherFree - free) & wins)) | 0;
      best += (at - best) & wins;
    }
    return alternatives[best];
  }
}
