import type { Random } from '../../primitives/random';
import { later } from '../../problem/calendar';
import type { Compiled } from '../../problem/compiled/compiled';
import type { Direction, Individual } from './individual';

/** For each task, in a sort by time. */
const BUCKETS = 4;
/** How often two batches that are moved lie near each other, and how near in usual tasks. How often only a part moves. */
const NEAR = 0.65;
const REACH = 2.5;
const PART = 0.35;

/** Makes lists of tasks that respect the order of work. */
export class Lists {
  private readonly taken: Uint8Array;
  private readonly carried: Int32Array;
  private readonly keys: Int32Array;
  private readonly counts: Int32Array;

  constructor(
    private readonly compiled: Compiled,
    private readonly random: Random,
  ) {
    this.taken = new Uint8Array(compiled.size);
    this.carried = new Int32Array(compiled.size);
    this.keys = new Int32Array(compiled.size);
    this.counts = new Int32Array(BUCKETS * compiled.size + 2);
  }

  /** Makes the list for a direction from the times. Equals come in the reverse of the other list, which keeps their order. */
  sort(individual: Individual, direction: Direction): void {
    this.takeKeys(individual, direction);
    this.sortByKeys(individual.lists[direction], individual.lists[1 - direction], -1);
  }

  /** The child's list is the parent's, with two batches that lie near each other exchanged, or one moved to the other. */
  moveBatches(child: Individual, parent: Individual, direction: Direction): void {
    const { keys, random } = this;
    const { size, batchOf, firstTask, usualDuration } = this.compiled;
    const list = parent.lists[direction];
    const place = random.below(size);
    const reach = random.chance(NEAR)
      ? Math.min(size, Math.ceil((REACH * size * usualDuration) / (parent.lastEnd - this.compiled.problem.now + 1)))
      : size;
    const [task, rival] = [
      list[place],
      list[Math.max(0, Math.min(size - 1, place - reach + random.below(2 * reach + 1)))],
    ];
    const [own, other] = [batchOf[task], batchOf[rival]];
    const step = Math.min(task - firstTask[own], firstTask[other + 1] - firstTask[other] - 1);
    let [from, to] = [0, firstTask[own + 1] - firstTask[own]];
    if (random.chance(PART)) [from, to] = random.chance(0.5) ? [step, to] : [from, step + 1];
    const isExchange = random.chance(0.5);
    this.takeKeys(parent, direction);
    for (let index = from; index < to; index++) {
      const [a, b] = [firstTask[own] + index, Math.min(firstTask[other] + index, firstTask[other + 1] - 1)];
      const key = keys[a];
      keys[a] = isExchange ? keys[b] : Math.max(0, keys[b] + Math.sign(keys[b] - key));
      if (isExchange) keys[b] = key;
    }
    if (this.compiled.hasPredecessors) this.keepOrder(0, size, direction);
    else for (const batch of [own, other]) this.keepOrder(firstTask[batch], firstTask[batch + 1], direction);
    this.sortByKeys(child.lists[direction], list, 1);
    child.modes.set(parent.modes);
  }

  private takeKeys({ start, end, lastEnd }: Individual, direction: Direction): void {
    const { keys } = this;
    const { now } = this.compiled.problem;
    for (let task = 0; task < keys.length; task++)
      keys[task] = direction === 0 ? start[task] - now : lastEnd - end[task];
  }

  private keepOrder(from: number, to: number, direction: Direction): void {
    const { keys } = this;
    const { before, after } = this.compiled;
    const { first, items } = direction === 0 ? before : after;
    for (let index = from; index < to; index++) {
      const task = direction === 0 ? index : from + to - 1 - index;
      for (let at = first[task]; at < first[task + 1]; at++) keys[task] = Math.max(keys[task], keys[items[at]] + 1);
    }
  }

  /** Equals come as in `source`, read in the direction of `step`. */
  private sortByKeys(list: Int32Array, source: Int32Array, step: number): void {
    const { keys, counts } = this;
    const size = keys.length;
    let [span, shift] = [0, 0];
    for (let task = 0; task < size; task++) span = later(span, keys[task]);
    while (span >> shift > BUCKETS * size) shift++;
    counts.fill(0, 0, (span >> shift) + 2);
    for (let task = 0; task < size; task++) counts[(keys[task] >> shift) + 1]++;
    for (let bucket = 1; bucket <= span >> shift; bucket++) counts[bucket] += counts[bucket - 1];
    for (let at = step > 0 ? 0 : size - 1; at >= 0 && at < size; at += step)
      list[counts[keys[source[at]] >> shift]++] = source[at];
    for (let at = 1; at < size && shift > 0; at++) {
      const task = list[at];
      let place = at;
      for (; place > 0 && keys[list[place - 1]] > keys[task]; place--) list[place] = list[place - 1];
      list[place] = task;
    }
  }

  /** The child follows `outer`, but fills the places from `from` up to `to` as `inner` would. Modes go with their tasks. */
  cross(child: Individual, outer: Individual, inner: Individual, direction: Direction, from: number, to: number): void {
    const { taken } = this;
    const list = child.lists[direction];
    taken.fill(0);
    for (let part = 0, place = 0; part < 3; part++) {
      const parent = part === 1 ? inner : outer;
      const source = parent.lists[direction];
      const stop = part === 0 ? from : part === 1 ? to : list.length;
      for (let read = part === 2 ? from : 0; place < stop; read++) {
        const task = source[read];
        if (taken[task] === 1) continue;
        taken[task] = 1;
        list[place++] = task;
        child.modes[task] = parent.modes[task];
      }
    }
  }

  /** Moves a task up to `reach` places, with all that must stay on the far side of it. */
  shift(list: Int32Array, direction: Direction, own: number, reach: number): void {
    const { taken, carried, random } = this;
    const step = random.chance(0.5) ? 1 : -1;
    const goal = Math.max(0, Math.min(list.length - 1, own + step * (1 + random.below(reach))));
    const { first, items } = step > 0 === (direction === 0) ? this.compiled.before : this.compiled.after;
    let count = 0;
    let write = own;
    taken.fill(0);
    for (let read = own; read !== goal + step; read += step) {
      const task = list[read];
      let hangs = read === own ? 1 : 0;
      for (let at = first[task]; at < first[task + 1]; at++) hangs |= taken[items[at]];
      taken[task] = hangs;
      if (hangs === 1) carried[count++] = task;
      else list[(write += step) - step] = task;
    }
    for (let index = 0; index < count; index++, write += step) list[write] = carried[index];
  }
}
