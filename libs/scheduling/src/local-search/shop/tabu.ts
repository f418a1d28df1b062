import type { Random } from '../../primitives/random';
import type { Graph } from './graph';
import { emptyPlan, type ShopPlan } from './shop';
import type { ShopSearch } from './shop-search';

/** The steps without a gain after which the shortest search ends. */
const PATIENCE = 2000;
const COPIED_SIZE = 5000;
const ARC_SLOTS = 1 << 16;
/** The furthest that an operation moves within a block. Weighing a move takes as many steps. */
const LONGEST_MOVE = 40;
/** For how many steps a move may not be undone: at least this, and up to the spread more. */
const TENURE = 4;
const TENURE_SPREAD = 6;
const MACHINE_TENURE = 10;
/** What a unit of added work weighs against a unit of the longest path. */
const WORK_WEIGHT = 0.01;

/**
 * Tabu search on the blocks of one critical path. An operation moves to either end of its block, an end moves into the
 * block (together the neighbourhood N7), or an operation goes to the best place on another machine.
 */
export class Tabu implements ShopSearch {
  readonly stepEffort = 2.5;
  readonly weighsBatches = false;
  found: ShopPlan;
  /** The steps since that was found, and how many end the search. */
  private idle = 0;
  private patience = 0;
  private iteration = 0;
  /** Until when it is forbidden to put one operation ahead of another again, by a hash of the pair. */
  private readonly arcBan = new Int32Array(ARC_SLOTS);
  private readonly modeBan: Int32Array;
  private readonly path: Int32Array;
  private readonly ends = new Int32Array(LONGEST_MOVE + 2);
  private readonly stretch = new Int32Array(LONGEST_MOVE + 2);
  private record = 0;
  private bestValue = 0.5;
  private ties = 0;
  private banned = 0;
  private operation = 0;
  private mode = 0;
  private before = 0;

  constructor(
    readonly graph: Graph,
    private readonly random: Random,
  ) {
    this.found = emptyPlan(graph.shop);
    this.modeBan = new Int32Array(graph.shop.modeMachine.length);
    this.path = new Int32Array(graph.shop.size + 1);
  }

  begin(modes: Int32Array, keys: ArrayLike<number>, _isRough: boolean, scale: number): void {
    const { graph } = this;
    graph.load(modes, keys);
    graph.saveTo((this.found = emptyPlan(graph.shop)));
    this.patience = scale * Math.max(PATIENCE, 2 * graph.shop.size);
    this.iteration = this.idle = 0;
    this.record = graph.length;
    this.arcBan.fill(0);
    this.modeBan.fill(0);
  }

  runTo(effort: number): boolean {
    const { graph, found } = this;
    while (graph.effort < effort) {
      if (++this.idle > this.patience || !this.step()) return false;
      if (graph.length >= this.record) continue;
      this.record = graph.length;
      this.idle = 0;
      // Early in a large shop nearly every step gains, and a copy takes as long as a step.
      if (graph.shop.size < COPIED_SIZE || this.iteration % 8 === 0) graph.saveTo(found);
    }
    if (graph.length < found.length) graph.saveTo(found);
    return true;
  }

  /** Makes the best move that is allowed, or that promises to beat the record. Returns false if there is no move. */
  private step(): boolean {
    const { graph, path } = this;
    this.bestValue = Infinity;
    this.ties = this.banned = 0;
    this.iteration++;
    const length = this.tracePath();
    for (let first = 0, last = 0; first < length; first = ++last) {
      if (graph.shop.modeMachine[graph.mode[path[first]]] < 0) continue;
      while (last + 1 < length && graph.previous[path[last]] === path[last + 1]) last++;
      // The path is traced from its end.
      if (last > first)
        this.weighBlock(graph.slot[path[last]], graph.slot[path[first]], last + 1 === length, first === 0);
    }
    if (graph.shop.isFlexible) for (let index = 0; index < length; index++) this.weighMachines(path[index]);
    graph.effort += 40 + 6 * length;
    if (this.ties + this.banned === 0) return false;
    this.ban();
    graph.move(this.operation, this.mode, this.before);
    return true;
  }

  private tracePath(): number {
    const { graph, random, path } = this;
    const { end, tail, duration, previous, setupBefore } = graph;
    const { lasts, jobPrevious, jobNext, size } = graph.shop;
    let node = 0;
    for (let job = 0, found = 0; job < lasts.length; job++) {
      const isLongest = end[lasts[job]] + tail[jobNext[lasts[job]]] === graph.length;
      if (isLongest && (++found === 1 || random.below(found) === 0)) node = lasts[job];
    }
    let length = 0;
    while (node < size) {
      path[length++] = node;
      const start = end[node] - duration[node];
      const byMachine =
        end[previous[node]] + setupBefore[node] === start && (end[jobPrevious[node]] !== start || random.chance(0.5));
      node = byMachine ? previous[node] : jobPrevious[node];
    }
    return length;
  }

  /** Nothing is gained at the front of a block that opens the schedule, nor at the back of one that closes it. */
  private weighBlock(first: number, last: number, opens: boolean, isLast: boolean): void {
    const { end, duration, line, tail, shop, mode } = this.graph;
    const machine = shop.modeMachine[mode[line[first]]];
    const hasSetups = shop.changeovers[machine] !== undefined;
    const front = !opens || hasSetups || end[line[first]] - duration[line[first]] > end[shop.none + 1 + machine];
    const closes = isLast && !hasSetups && tail[line[last]] === duration[line[last]];
    // Changeovers make the order inside a block matter too.
    for (let slot = first + 1; hasSetups && slot < last - 1; slot++) this.weighShift(slot, slot + 1);
    if (!closes) {
      for (let slot = Math.max(first, last - LONGEST_MOVE); slot < last; slot++) this.weighShift(slot, last);
      for (let slot = Math.max(first + (front ? 1 : 0), last - LONGEST_MOVE); slot < last - 1; slot++)
        this.weighShift(last, slot);
    }
    if (!front || (!closes && last === first + 1)) return;
    const furthest = Math.min(last, first + LONGEST_MOVE);
    for (let slot = first + 1; slot <= furthest; slot++) this.weighShift(slot, first);
    for (let slot = first + 2; slot <= furthest - (closes ? 0 : 1); slot++) this.weighShift(first, slot);
  }

  /** Weighs moving the operation in one slot to another, by the longest path through those that it passes. */
  private weighShift(from: number, to: number): void {
    const { graph, stretch, ends, arcBan, iteration } = this;
    const { line, end, tail, duration, family } = graph;
    const { jobPrevious, jobNext, changeovers, modeMachine } = graph.shop;
    const moved = line[from];
    const target = line[to];
    const forward = from < to;
    const mate = forward ? jobNext[moved] : jobPrevious[moved];
    // A path between the target and the moved operation's neighbour in its job would close a cycle.
    if (
      mate === target ||
      (mate < graph.shop.size && (forward ? this.mayLead(mate, target) : this.mayLead(target, mate)))
    )
      return;
    const low = forward ? from : to;
    const count = Math.abs(to - from) + 1;
    let forbidden = false;
    let time = end[line[low - 1]];
    const table = changeovers[modeMachine[graph.mode[moved]]];
    for (let index = 0; index < count; index++) {
      const passed = forward ? index < count - 1 : index > 0;
      const node = passed ? line[low + index + (forward ? 1 : -1)] : moved;
      if (passed && node === mate) return;
      if (passed && arcBan[forward ? arc(node, moved) : arc(moved, node)] > iteration) forbidden = true;
      if (table) time += table.duration(family[index > 0 ? stretch[index - 1] : line[low - 1]], family[node]);
      stretch[index] = node;
      ends[index] = time = Math.max(time, end[jobPrevious[node]]) + duration[node];
    }
    if (table) time += table.duration(family[stretch[count - 1]], family[line[low + count]]);
    let longest = time + tail[line[low + count]];
    for (let index = 0; index < count; index++)
      longest = Math.max(longest, ends[index] + tail[jobNext[stretch[index]]]);
    graph.effort += 6 + 3 * count;
    this.offer(longest, 0, forbidden, moved, graph.mode[moved], forward ? target : line[to - 1]);
  }

  /** False only if no path leads from one operation to the other. */
  private mayLead(from: number, to: number): boolean {
    const { end, tail, duration } = this.graph;
    return end[from] <= end[to] - duration[to] && tail[from] - duration[from] >= tail[to];
  }

  /** The places tried lie after all that ends before the operation is ready, and before all that is less pressed than its job. */
  private weighMachines(operation: number): void {
    const { graph } = this;
    const { line, end, tail, shop } = graph;
    const ready = end[shop.jobPrevious[operation]];
    const rest = tail[shop.jobNext[operation]];
    const own = shop.modeMachine[graph.mode[operation]];
    for (let mode = shop.firstMode[operation]; mode < shop.firstMode[operation + 1]; mode++) {
      const machine = shop.modeMachine[mode];
      const duration = shop.modeDuration[mode];
      if (machine === own || ready + duration + rest > this.bestValue + 1) continue;
      let slot = graph.from[machine];
      for (let high = graph.to[machine]; slot < high;) {
        const middle = (slot + high) >> 1;
        if (end[line[middle]] <= ready) slot = middle + 1;
        else high = middle;
      }
      const [table, family] = [shop.changeovers[machine], shop.modeFamily[mode]];
      let least = 0x7fffffff;
      let before = 0;
      for (; ; slot++) {
        const after = tail[line[slot]];
        const free = end[line[slot - 1]] + (table ? table.duration(graph.family[line[slot - 1]], family) : 0);
        const onward = after + (table ? table.duration(family, graph.family[line[slot]]) : 0);
        const longest = Math.max(ready, free) + duration + Math.max(rest, onward);
        graph.effort += 3;
        if (longest < least) {
          least = longest;
          before = line[slot - 1];
        }
        if (after <= rest) break;
      }
      graph.effort += 16;
      this.offer(
        least,
        duration - graph.duration[operation],
        this.modeBan[mode] > this.iteration,
        operation,
        mode,
        before,
      );
    }
  }

  /** Until a move is allowed, one of the forbidden is kept at random. */
  private offer(
    longest: number,
    addedWork: number,
    forbidden: boolean,
    operation: number,
    mode: number,
    before: number,
  ): void {
    const value = longest + WORK_WEIGHT * addedWork;
    if (forbidden && longest >= this.record) {
      if (this.ties > 0 || this.random.below(++this.banned) > 0) return;
    } else if (value < this.bestValue) {
      this.bestValue = value;
      this.ties = 1;
    } else if (value > this.bestValue || this.random.below(++this.ties) > 0) return;
    this.operation = operation;
    this.mode = mode;
    this.before = before;
  }

  private ban(): void {
    const { graph, operation, before, arcBan, random } = this;
    const { line, slot } = graph;
    const old = graph.mode[operation];
    if (this.mode !== old) {
      this.modeBan[old] = this.iteration + MACHINE_TENURE + random.below(MACHINE_TENURE);
      return;
    }
    const until = this.iteration + TENURE + random.below(TENURE_SPREAD);
    const own = slot[operation];
    const target = slot[before] + 1;
    for (let passed = own + 1; passed < target; passed++) arcBan[arc(operation, line[passed])] = until;
    for (let passed = target; passed < own; passed++) arcBan[arc(line[passed], operation)] = until;
  }
}

function arc(first: number, second: number): number {
  return (Math.imul(first, 40_503) + second) & (ARC_SLOTS - 1);
}
