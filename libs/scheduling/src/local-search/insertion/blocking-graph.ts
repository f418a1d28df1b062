import { FAR } from '../../problem/calendar';
import type { Compiled } from '../../problem/compiled/compiled';
import type { Mode } from '../../problem/compiled/mode';
import { emptiesSlowly } from '../../problem/order';
import type { WorkingSolution } from '../../repair/working-solution';

/** How far the timing has come with a task. */
const [NEW, OPEN, DONE] = [0, 1, 2];

/**
 * Machine orders in which a task may keep its machine until the next task of its batch starts. Each batch is taken as a
 * chain, and some may be out. Products can change places in a ring, which is a cycle of no length, and so no fault.
 * Whatever else can delay a task is left to the timing.
 */
export class BlockingGraph {
  readonly compiled: Compiled;
  /** By machine. */
  readonly lines: number[][];
  readonly mode: Mode[];
  readonly isIn: Uint8Array;
  /** The earliest start, and the longest path from the start on. */
  readonly head: Int32Array;
  readonly tail: Int32Array;
  /** By batch: what its date adds to a path that ends with it. */
  readonly lead: Int32Array;
  readonly release: Int32Array;
  effort = 0;
  /** By machine: when it is first free, and the family that it has then. */
  readonly firstFree: number[];
  readonly firstFamily: number[];
  /** By task: the one whose start frees its machine for it, or -1, and the time from that start. */
  private readonly freer: Int32Array;
  private readonly lag: Int32Array;
  /** For each task, a bit for each one from which a path of some length leads to it. */
  private readonly ancestors: Int32Array;
  private readonly words: number;
  private readonly marks: Uint8Array;
  private readonly order: Int32Array;
  /** By task: the size of its ring, if it is the last of one in `order`. */
  private readonly ring: Int32Array;
  private readonly stack: Int32Array;
  private depth = 0;
  private count = 0;

  constructor(working: WorkingSolution, modes: readonly Mode[]) {
    const { size, problem, release, followedEnd } = (this.compiled = working.compiled);
    working.timing.rewind(0);
    const { machines } = working.timing.timetable;
    this.firstFree = machines.map((machine) => machine.readyAfter(0, 0));
    this.firstFamily = machines.map(({ lastFamily }) => lastFamily);
    this.lines = machines.map(() => []);
    this.mode = [...modes];
    this.release = release.map((time, task) => Math.max(time, followedEnd[task], working.askedStart(task)));
    [this.head, this.tail, this.freer, this.lag, this.order, this.ring, this.stack] = [0, 1, 2, 3, 4, 5, 6].map(
      () => new Int32Array(size),
    );
    this.isIn = new Uint8Array(problem.batches.length);
    this.lead = new Int32Array(problem.batches.length);
    this.marks = new Uint8Array(size);
    this.words = (size + 31) >> 5;
    this.ancestors = new Int32Array(size * this.words);
  }

  holds(task: number): boolean {
    const { batchOf, size } = this.compiled;
    return this.mode[task].vessel >= 0 && task + 1 < size && batchOf[task + 1] === batchOf[task];
  }

  changeover(machine: number, from: number, to: number): number {
    return this.compiled.equipment.changeovers[machine]?.duration(from, to) ?? 0;
  }

  leadsTo(from: number, to: number): boolean {
    return (this.ancestors[to * this.words + (from >> 5)] & (1 << from)) !== 0;
  }

  remove(batch: number): void {
    const { firstTask } = this.compiled;
    this.isIn[batch] = 0;
    for (let task = firstTask[batch]; task < firstTask[batch + 1]; task++) {
      const line = this.lines[this.mode[task].machine] as number[] | undefined;
      line?.splice(line.indexOf(task), 1);
    }
  }

  /** Finds the heads. Returns false if the orders contradict each other. */
  time(): boolean {
    const { lines, mode, freer, lag, head, marks, isIn } = this;
    const { size, batchOf } = this.compiled;
    head.set(this.release);
    freer.fill(-1);
    for (let machine = 0; machine < lines.length; machine++) {
      const line = lines[machine];
      for (let at = 0; at < line.length; at++) {
        const task = line[at];
        const last = at > 0 ? line[at - 1] : -1;
        const setup = this.changeover(
          machine,
          last < 0 ? this.firstFamily[machine] : mode[last].family,
          mode[task].family,
        );
        if (last < 0) head[task] = Math.max(head[task], this.firstFree[machine] + setup);
        else if (!this.holds(last) || last + 1 === task) {
          freer[task] = last;
          lag[task] = mode[last].duration + setup;
        } else {
          freer[task] = last + 1;
          lag[task] = setup + emptyingTime(mode[last + 1], machine);
        }
      }
    }
    marks.fill(NEW);
    this.count = this.depth = 0;
    this.effort += 30 * size;
    for (let task = 0; task < size; task++)
      if (isIn[batchOf[task]] === 1 && marks[task] === NEW && !this.visit(task)) return false;
    return true;
  }

  /** After `time`: finds the tails and the ancestors. */
  trace(): void {
    const { order, count, tail, mode, freer, lag, ring, ancestors, words } = this;
    const { batchOf } = this.compiled;
    for (let at = 0; at < count; at++) tail[order[at]] = mode[order[at]].duration + this.lead[batchOf[order[at]]];
    for (let at = count - 1; at >= 0; at--) {
      const task = order[at];
      for (let member = 1; member < ring[task]; member++) tail[task] = Math.max(tail[task], tail[order[at - member]]);
      if (task > 0 && batchOf[task - 1] === batchOf[task])
        tail[task - 1] = Math.max(tail[task - 1], tail[task] + mode[task].minWait + mode[task - 1].duration);
      if (freer[task] >= 0) tail[freer[task]] = Math.max(tail[freer[task]], tail[task] + lag[task]);
    }
    ancestors.fill(0);
    for (let at = 0; at < count; at++) {
      const task = order[at];
      if (task > 0 && batchOf[task - 1] === batchOf[task]) this.inherit(task, task - 1, true);
      if (freer[task] >= 0) this.inherit(task, freer[task], lag[task] > 0);
      for (let member = 1; member < ring[task]; member++) this.inherit(order[at - member], task, false);
    }
    this.effort += (20 + 3 * words) * count;
  }

  private inherit(task: number, from: number, isLater: boolean): void {
    const { ancestors, words } = this;
    for (let to = task * words, at = from * words, stop = at + words; at < stop; at++, to++)
      ancestors[to] |= ancestors[at];
    if (isLater) ancestors[task * words + (from >> 5)] |= 1 << from;
  }

  /** Times a task after all that it waits for. Those that free each other's machines at one instant are timed together. */
  private visit(first: number): boolean {
    const { marks, freer, lag, head, stack, mode } = this;
    const { batchOf } = this.compiled;
    const bottom = this.depth;
    let source = first;
    for (let task = first; ; task = source) {
      marks[task] = OPEN;
      stack[this.depth++] = task;
      if (task > 0 && batchOf[task - 1] === batchOf[task]) {
        if (marks[task - 1] === OPEN || (marks[task - 1] === NEW && !this.visit(task - 1))) return false;
        head[task] = Math.max(head[task], head[task - 1] + mode[task - 1].duration + mode[task].minWait);
      }
      source = freer[task];
      if (source < 0 || marks[source] === DONE) break;
      if (marks[source] === OPEN && (source !== first || lag[task] > 0)) return false;
      if (source === first) break;
      if (lag[task] === 0) continue;
      if (!this.visit(source)) return false;
      break;
    }
    const isRing = source === first && this.depth > bottom + 1;
    let time = source >= 0 && !isRing ? head[source] + lag[stack[this.depth - 1]] : 0;
    for (let at = bottom; isRing && at < this.depth; at++) time = Math.max(time, head[stack[at]]);
    const members = this.depth - bottom;
    while (this.depth > bottom) {
      const task = stack[--this.depth];
      time = head[task] = Math.min(FAR, Math.max(head[task], time));
      marks[task] = DONE;
      this.ring[task] = isRing && task === first ? members : 0;
      this.order[this.count++] = task;
    }
    return true;
  }
}

/** How long after its start a task frees the vessel that was held for it. */
export function emptyingTime({ option, duration }: Mode, vessel: number): number {
  return emptiesSlowly(option, vessel) ? duration : 0;
}
