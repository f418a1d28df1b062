import { FAR, firstStretch } from '../../problem/calendar';
import type { ChangeoverTable } from '../../problem/compiled/changeover-table';
import type { Mode } from '../../problem/compiled/mode';
import { bindingDate } from '../../problem/dates';
import type { Calendar } from '../../problem/problem';
import type { Candidate } from '../../repair/candidate';
import type { WorkingSolution } from '../../repair/working-solution';
import type { TaskList } from '../../timing/task-list';
import type { Solution } from '../../timing/times';

/**
 * The part of a plant that machine orders decide, as a graph in which each node has two arcs in and two out: one in its
 * batch and one on its machine. A node with no machine has both fixed, and so stands for a fork, a join or a wait. Times
 * count from now. Shared resources, holds and tanks are left to the timing, which judges what is found here.
 */
export class Shop {
  /** The nodes that are timed, each after those that it follows. The others are `none`, or have one fixed time. */
  readonly size: number;
  readonly none: number;
  readonly nodes: number;
  readonly jobPrevious: Int32Array;
  readonly jobNext: Int32Array;
  /** The second arcs of the nodes with no machine. */
  readonly otherPrevious: Int32Array;
  readonly otherNext: Int32Array;
  /** Of the nodes that are not timed: a release or a machine's first free time, and a lead on the last end. */
  readonly fixedEnd: Int32Array;
  readonly fixedTail: Int32Array;
  /** The last node of each batch, and what is asked of its end. */
  readonly lasts: number[] = [];
  readonly dates: { readonly due: number; readonly weight: number; readonly deadline: number }[] = [];
  /** By task its node, and by node the task that it stands for or beside. */
  readonly nodeOf: Int32Array;
  readonly taskOf: number[] = [];
  /** The modes of node `i` are those from `firstMode[i]` up to `firstMode[i + 1]`. */
  readonly firstMode: Int32Array;
  readonly modes: (Mode | undefined)[] = [];
  readonly modeMachine: Int32Array;
  readonly modeDuration: Int32Array;
  readonly modeFamily: Int32Array;
  readonly modeHasBreaks: Uint8Array;
  readonly isFlexible: boolean;
  readonly changeovers: readonly (ChangeoverTable | undefined)[];
  readonly hasChangeovers: boolean;
  /** By machine: the family of its last task. */
  readonly lastFamily: number[];
  private readonly now: number;
  private readonly downtimes: readonly Calendar[];

  /** Routes, and the modes that rules or tanks can tell apart, stay as in `from`. */
  constructor(working: WorkingSolution, from: Candidate) {
    const { compiled, timing } = working;
    const { before, after, problem, batchOf } = compiled;
    const { now, resources, batches } = problem;
    const [durations, firstMode]: number[][] = [[], []];
    // An arc's ends are twice a node, plus one for its second slot. The fixed nodes are known by their complement.
    const arcs: number[] = [];
    const fixed = [[0, 0], ...resources.map(() => [0, 0])];
    const addFixed = (end: number, tail: number): number => 2 * ~(fixed.push([end, tail]) - 1);
    const add = (task: number, duration: number, modes: readonly (Mode | undefined)[] = [undefined]): number => {
      firstMode.push(this.modes.length);
      for (const mode of modes) durations[this.modes.push(mode) - 1] = mode?.duration ?? duration;
      return 2 * (this.taskOf.push(task) - 1);
    };
    const lastEnd = from.end.reduce((a, b) => Math.max(a, b), now);
    const outlets: number[][] = [];
    let ending: number | undefined;
    this.nodeOf = new Int32Array(compiled.size);
    for (let task = 0; task < compiled.size; task++) {
      const mode = from.mode[task];
      const lead = (source: number, duration: number, other?: number): number => {
        const node = add(task, duration);
        arcs.push(source, node);
        if (other !== undefined) arcs.push(other, node + 1);
        return node;
      };
      const earlier = [...before.items.subarray(before.first[task], before.first[task + 1])];
      let source = earlier
        .map((other) => outlets[other].pop() as number)
        .reduce<number | undefined>((a, b) => (a === undefined ? b : lead(a, 0, b)), undefined);
      if (source !== undefined && mode.minWait > 0) source = lead(source, mode.minWait);
      const release = Math.max(
        compiled.release[task],
        compiled.followedEnd[task] + mode.minWait,
        working.askedStart(task),
      );
      if (source === undefined) source = addFixed(release - now, 0);
      else if (earlier.every((other) => compiled.release[other] < release))
        source = lead(source, 0, addFixed(release - now, 0));
      const isBound = working.isBoundToMachine(task) || compiled.mates.has(task);
      const mayMove = mode.hasLikeAlternatives && mode.machine >= 0 && !isBound;
      let node = add(task, 0, mayMove ? mode.alternatives : [mode]);
      arcs.push(source, node);
      this.nodeOf[task] = node >> 1;
      outlets[task] = [];
      const isLast = compiled.isLast(task);
      for (let left = after.first[task + 1] - after.first[task] + Number(isLast); left > 1; left--)
        outlets[task].push((node = lead(node, 0)) + 1);
      if (!isLast) outlets[task].push(node);
      const batch = batchOf[task];
      if (isLast) ending = ending === undefined ? node : lead(ending, 0, node);
      if (ending === undefined || task + 1 < compiled.firstTask[batch + 1]) continue;
      const { due = FAR, weight = 1, deadline = FAR } = batches[batch];
      this.lasts.push(ending >> 1);
      this.dates.push({ due: Math.max(-FAR, due - now), weight, deadline: Math.max(-FAR, deadline - now) });
      arcs.push(ending, addFixed(0, Math.max(0, lastEnd - Math.max(now, bindingDate(batches[batch])))));
      ending = undefined;
    }
    const size = (this.size = this.none = this.taskOf.length);
    this.nodes = size + fixed.length;
    const links = [0, 1, 2, 3].map(() => new Int32Array(this.nodes).fill(size));
    [this.jobPrevious, this.otherPrevious, this.jobNext, this.otherNext] = links;
    const nodeAt = (end: number): number => (end < 0 ? size + ~(end >> 1) : end >> 1);
    for (let at = 0; at < arcs.length; at += 2) {
      links[arcs[at + 1] & 1][nodeAt(arcs[at + 1])] = nodeAt(arcs[at]);
      links[2 + (arcs[at] & 1)][nodeAt(arcs[at])] = nodeAt(arcs[at + 1]);
    }
    [this.fixedEnd, this.fixedTail] = [0, 1].map((side) => Int32Array.from(fixed, (times) => times[side]));
    timing.rewind(0);
    timing.timetable.machines.forEach((machine, index) => (this.fixedEnd[1 + index] = machine.readyAfter(0, 0) - now));
    this.lastFamily = timing.timetable.machines.map(({ lastFamily }) => lastFamily);
    this.firstMode = Int32Array.from([...firstMode, this.modes.length]);
    this.modeMachine = Int32Array.from(this.modes, (mode) => mode?.machine ?? -1);
    this.modeFamily = Int32Array.from(this.modes, (mode) => mode?.family ?? 0);
    this.modeDuration = Int32Array.from(durations);
    this.isFlexible = this.modes.length > size;
    this.changeovers = compiled.equipment.changeovers;
    this.hasChangeovers = this.changeovers.some(Boolean);
    this.now = now;
    this.downtimes = timing.timetable.machines.map(({ downtime }) => downtime);
    this.modeHasBreaks = Uint8Array.from(this.modes, (mode) =>
      Number(Boolean(mode?.calendar ?? this.downtimes[mode?.machine ?? -1]?.length)),
    );
  }

  /** The first end of a mode that is ready at `from`, with its calendar and its machine's downtime. */
  endWithBreaks(index: number, from: number): number {
    const { now } = this;
    const mode = this.modes[index] as Mode;
    for (let start = mode.firstStart(Math.min(FAR, now + from)); ;) {
      const end = mode.endFrom(start);
      const next = mode.machine < 0 ? start : firstStretch(this.downtimes[mode.machine], start, end - start);
      if (next === start || next >= FAR) return Math.min(FAR, Math.max(next, end)) - now;
      start = mode.firstStart(next);
    }
  }

  /** The plan that has the order and the modes of a solution, with places in its list for starts. */
  planOf({ start, mode }: Solution, list: TaskList): ShopPlan {
    const { firstMode, taskOf, modes, size } = this;
    const chosen = firstMode.slice(0, size).map((first, node) => {
      for (let other = first; other < firstMode[node + 1]; other++)
        if (modes[other] === mode[taskOf[node]]) return other;
      return first;
    });
    list.sortBy(start);
    return { modes: chosen, starts: Int32Array.from(taskOf, (task) => list.position[task]), length: Infinity };
  }

  solutionOf({ starts, modes }: ShopPlan): Solution {
    const start = this.nodeOf.map((node) => Math.min(FAR - 1, this.now + starts[node]));
    return { start, end: start, mode: Array.from(this.nodeOf, (node) => this.modes[modes[node]] as Mode) };
  }
}

/** A schedule of a shop: the mode and the start of each node. */
export interface ShopPlan {
  readonly modes: Int32Array;
  readonly starts: Int32Array;
  length: number;
}

export function emptyPlan({ size }: Shop): ShopPlan {
  return { modes: new Int32Array(size), starts: new Int32Array(size), length: Infinity };
}
