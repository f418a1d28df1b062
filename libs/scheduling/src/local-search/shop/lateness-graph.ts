import { FAR } from '../../problem/calendar';
import { Graph } from './graph';
import type { Shop } from './shop';

/** What a unit of time costs: past a deadline, and at the last end. */
export interface Rates {
  readonly deadline: number;
  readonly makespan: number;
}

/**
 * A graph that prices the ends of its batches. Each node is held up by one critical arc, and its weight is what a unit
 * of delay costs along all the critical paths through it. A move then costs the weight of each node times the time that
 * it now waits beyond its old critical arc, plus what the batches that pass a date add. Past the moved nodes that sum
 * can only grow, so timing stops as soon as it is too large (after Mati, Dauzère-Pérès and Lahlou 2011).
 */
export class LatenessGraph extends Graph {
  readonly weight: Float64Array;
  /** The nodes with a machine and a weight whose critical arc is on that machine. */
  readonly waiting: Int32Array;
  waitingCount = 0;
  cost = 0.5;
  readonly critical: Int32Array;
  /** From the end of its critical predecessor to its own. */
  private readonly span: Int32Array;
  /** By node: how far its end is from its due date, and the weight of that. */
  private readonly slack: Int32Array;
  private readonly dueWeight: Float64Array;
  private readonly keptEnd: Int32Array;
  /** By node: its place in `shop.lasts`, or -1. By that place: the dates, and the cost and slope as they stand. */
  private readonly batchAt: Int32Array;
  private readonly dues: Int32Array;
  private readonly deadlines: Int32Array;
  private readonly weights: Float64Array;
  private readonly costs: Float64Array;
  private readonly slopes: Float64Array;
  private readonly breaks: Uint8Array | undefined;
  private readonly fresh: Int32Array;
  /** The rise in cost so far, in the move that is being timed. */
  private rise = 0.5;
  private latest = 0;

  constructor(
    shop: Shop,
    private readonly rates: Rates,
  ) {
    super(shop);
    const { nodes, lasts, dates } = shop;
    this.weight = new Float64Array(nodes);
    [this.waiting, this.critical, this.span, this.batchAt, this.fresh] = [0, 1, 2, 3, 4].map(
      () => new Int32Array(nodes),
    );
    this.keptEnd = this.end.slice();
    this.batchAt.fill(-1);
    this.slack = new Int32Array(nodes);
    this.dueWeight = new Float64Array(nodes);
    lasts.forEach((node, batch) => (this.dueWeight[node] = dates[batch].weight));
    lasts.forEach((node, batch) => (this.batchAt[node] = batch));
    this.dues = Int32Array.from(dates, ({ due }) => due);
    this.deadlines = Int32Array.from(dates, ({ deadline }) => deadline);
    this.weights = Float64Array.from(dates, ({ weight }) => weight);
    [this.costs, this.slopes] = [0, 1].map(() => new Float64Array(lasts.length));
    this.breaks = shop.modeHasBreaks.includes(1) ? shop.modeHasBreaks : undefined;
  }

  /** The usual weight of a node that a move could bring forward. */
  meanWeight(): number {
    let sum = 0;
    for (let at = 0; at < this.waitingCount; at++) sum += this.weight[this.waiting[at]];
    return sum / Math.max(1, this.waitingCount);
  }

  /** Whether `tryExchange` is worth calling, by how far each run would shift and the weight that leaves through it. */
  mayPay(machine: number, first: number, middle: number, stop: number, most: number): boolean {
    const { line, end, duration, family, weight, critical, setupBefore, shop } = this;
    const before = line[first - 1];
    const a = line[first];
    const lastA = line[middle - 1];
    const b = line[middle];
    const lastB = line[stop - 1];
    const after = line[stop];
    const startB = Math.max(
      end[shop.jobPrevious[b]],
      end[before] + this.changeover(machine, family[before], family[b]),
    );
    const shiftB = startB + duration[b] - end[b];
    const shiftA = end[lastB] + shiftB + this.changeover(machine, family[lastB], family[a]) + duration[a] - end[a];
    const shiftRest =
      end[lastA] + shiftA + this.changeover(machine, family[lastA], family[after]) - end[lastB] - setupBefore[after];
    const intoB = critical[b] === lastA ? weight[b] : 0;
    const intoRest = after < shop.size && critical[after] === lastB ? weight[after] : 0;
    let left = most - shiftA * (weight[a] - intoB) - shiftB * (weight[b] - intoRest) - shiftRest * intoRest;
    if (left < 0 || shop.changeovers[machine] === undefined) return left >= 0;
    left = this.afterDates(first, middle, shiftA, left);
    left = this.afterDates(middle, stop, shiftB, left);
    return this.afterDates(stop, critical[after] === lastB ? this.to[machine] : stop, shiftRest, left) >= 0;
  }

  /** What is left of `left` once the batches that a shift of some slots takes across their due date are paid for. */
  private afterDates(first: number, stop: number, shift: number, left: number): number {
    const { line, slack, dueWeight, critical } = this;
    let slot = first;
    for (; slot < stop && left >= 0; slot++) {
      const node = line[slot];
      if (slot > first && critical[node] !== line[slot - 1]) break;
      const past = slack[node] >= 0 ? shift - slack[node] : slack[node] - shift;
      if (past > 0) left -= dueWeight[node] * past;
    }
    this.effort += slot - first;
    return left;
  }

  /** Exchanges the runs from slot `first` up to `middle` and from there up to `stop`, if the cost rises by at most `most`. */
  tryExchange(first: number, middle: number, stop: number, most: number): boolean {
    const { line, order, rank, marked, carried, fresh, previous, shop } = this;
    const { jobPrevious } = shop;
    const head = line[first];
    const tail = line[stop - 1];
    const machine = shop.modeMachine[this.mode[head]];
    this.link(machine, line[first - 1], line[middle]);
    this.link(machine, tail, head);
    this.link(machine, line[middle - 1], line[stop]);
    const from = rank[head];
    const to = rank[tail] + 1;
    let [write, count] = [from, 1];
    marked[(carried[0] = head)] = 1;
    for (let read = from + 1; read < to; read++) {
      const node = order[read];
      if ((marked[jobPrevious[node]] | marked[previous[node]]) === 0) fresh[write++] = node;
      else marked[(carried[count++] = node)] = 1;
    }
    const closesCycle = marked[tail] === 1;
    for (let at = 0; at < count; at++) marked[(fresh[write++] = carried[at])] = 0;
    this.effort += 12 + to - from;
    if (!closesCycle) {
      this.rise = 0;
      this.time(fresh, from, to, to, most);
      // The second run's first node was timed before the node that used to hold it up.
      const held = this.critical[line[middle]];
      if (held === line[middle - 1]) this.rise -= this.weight[line[middle]] * (this.end[held] - this.keptEnd[held]);
    }
    const isKept = !closesCycle && this.timeRest(from, to, line[stop] < shop.size ? rank[line[stop]] : 0, most);
    if (isKept) {
      for (let at = from; at < to; at++) rank[(order[at] = fresh[at])] = at;
      for (let slot = first, node = line[middle]; slot < stop; slot++, node = this.next[node]) this.put(node, slot);
      this.keep(from);
    } else {
      this.link(machine, line[first - 1], head);
      this.link(machine, line[middle - 1], line[middle]);
      this.link(machine, tail, line[stop]);
    }
    return isKept;
  }

  /** Gives a node another mode, and a second node too unless that is `none`. Each keeps its place in the order of all. */
  tryModes(node: number, mode: number, other: number, otherMode: number, most: number): boolean {
    const { rank, shop } = this;
    const [old, otherOld] = [this.mode[node], this.mode[other]];
    const hasOther = other < shop.size;
    let settled = this.reassign(node, mode);
    if (hasOther) settled = Math.max(settled, this.reassign(other, otherMode));
    const from = hasOther ? Math.min(rank[node], rank[other]) : rank[node];
    this.rise = 0;
    if (this.timeRest(from, from, settled, most)) return this.keep(from);
    if (hasOther) this.reassign(other, otherOld);
    this.reassign(node, old);
    return false;
  }

  /** Brings the order of all nodes back to that of time, so that a node which changes machine meets the right others. */
  sortByTime(): void {
    const { order, rank, end, duration } = this;
    for (let at = 1; at < order.length; at++) {
      const node = order[at];
      let place = at;
      for (; place > 0 && end[order[place - 1]] - duration[order[place - 1]] > end[node] - duration[node]; place--)
        rank[(order[place] = order[place - 1])] = place;
      rank[(order[place] = node)] = place;
    }
  }

  /** The last node of a machine that comes before a rank in the order of all. */
  lastBefore(machine: number, rank: number): number {
    let slot = this.from[machine];
    for (let high = this.to[machine]; slot < high;) {
      const middle = (slot + high) >> 1;
      if (this.rank[this.line[middle]] < rank) slot = middle + 1;
      else high = middle;
    }
    return this.line[slot - 1];
  }

  protected override retime(): void {
    this.time(this.order, 0, this.shop.size, this.shop.size, Infinity);
    this.keep(0);
  }

  /** Returns the last rank whose arcs have changed. */
  private reassign(node: number, mode: number): number {
    const { rank, shop } = this;
    const left = this.next[node];
    const before = this.lastBefore(shop.modeMachine[mode], rank[node]);
    const after = this.relocate(node, mode, before);
    this.effort += 30;
    return Math.max(rank[node], left < shop.size ? rank[left] : 0, after < shop.size ? rank[after] : 0);
  }

  /** Times the nodes from rank `to` on, or else puts back all from `from` on. Up to the rank `settled` the rise may fall. */
  private timeRest(from: number, to: number, settled: number, most: number): boolean {
    const { end, keptEnd, order, shop, rates } = this;
    const reached = this.time(order, to, shop.size, settled, most);
    if (reached === shop.size && this.rise <= most && rates.makespan > 0) {
      let length = 0;
      for (let batch = 0; batch < shop.lasts.length; batch++) length = Math.max(length, end[shop.lasts[batch]]);
      this.rise += rates.makespan * (length - end[this.latest]);
    }
    if (reached === shop.size && this.rise <= most) return true;
    for (let at = from; at < reached; at++) end[order[at]] = keptEnd[order[at]];
    return false;
  }

  /** Returns the rank up to which it has timed. */
  private time(order: Int32Array, from: number, to: number, settled: number, most: number): number {
    const { end, duration, previous, setupBefore, weight, critical, span, batchAt, breaks } = this;
    const { jobPrevious } = this.shop;
    let { rise } = this;
    let at = from;
    while (at < to) {
      const node = order[at++];
      const byJob = end[jobPrevious[node]];
      const lead = (byJob - end[previous[node]] - setupBefore[node]) | 0;
      let time = (byJob - (lead & (lead >> 31))) | 0;
      if (breaks !== undefined && breaks[this.mode[node]] === 1) time = this.shop.endWithBreaks(this.mode[node], time);
      else time = (time + duration[node]) | 0;
      end[node] = time;
      const batch = batchAt[node];
      if (batch >= 0)
        rise += this.costAt(batch, time) - this.costs[batch] - this.slopes[batch] * (time - this.keptEnd[node]);
      rise += weight[node] * (time - end[critical[node]] - span[node]);
      if (at > settled && rise > most) break;
    }
    this.effort += at - from;
    this.rise = rise;
    return at;
  }

  private costAt(batch: number, end: number): number {
    const { rates } = this;
    const late = end - this.dues[batch];
    const overdue = end - this.deadlines[batch];
    return (late > 0 ? this.weights[batch] * late : 0) + (overdue > 0 ? rates.deadline * overdue : 0);
  }

  /** Lets the times stand, of which those from a rank on are new, and finds the critical arcs and the weights. */
  private keep(from: number): true {
    const { order, end, keptEnd, previous, setupBefore, critical, span, weight, waiting, rates, shop } = this;
    const { jobPrevious, lasts, size, modeMachine } = shop;
    for (let at = from; at < size; at++) {
      const node = order[at];
      const byJob = jobPrevious[node];
      const lead = (end[byJob] - end[previous[node]] - setupBefore[node]) >> 31;
      const held = (critical[node] = byJob ^ ((byJob ^ previous[node]) & lead));
      span[node] = (keptEnd[node] = end[node]) - end[held];
    }
    weight.fill(0);
    let [cost, latest] = [0, lasts[0]];
    for (let batch = 0; batch < lasts.length; batch++) {
      const time = end[lasts[batch]];
      this.slack[lasts[batch]] = this.dues[batch] - time;
      cost += this.costs[batch] = this.costAt(batch, time);
      weight[lasts[batch]] = this.slopes[batch] = this.costs[batch] - this.costAt(batch, time - 1);
      if (time > end[latest]) latest = lasts[batch];
    }
    weight[(this.latest = latest)] += rates.makespan;
    this.length = Math.min(FAR, end[latest]);
    this.cost = cost + rates.makespan * this.length;
    let count = 0;
    for (let at = size - 1; at >= 0; at--) {
      const node = order[at];
      const held = critical[node];
      weight[held] += weight[node];
      waiting[count] = node;
      count +=
        +(weight[node] > 0) & +(held !== jobPrevious[node]) & +(held < size) & +(modeMachine[this.mode[node]] >= 0);
    }
    this.waitingCount = count;
    this.effort += 2 * size - from + 3 * lasts.length;
    return true;
  }
}
