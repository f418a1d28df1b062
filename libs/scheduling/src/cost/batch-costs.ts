import { FAR } from '../problem/calendar';
import type { Compiled } from '../problem/compiled/compiled';
import { ABSENT } from '../problem/compiled/mode';
import { costOfSpan, gainsByWaiting } from '../problem/dates';
import type { Times } from '../timing/times';
import { changeOf, distanceFrom, isFrozen } from './batch';
import type { Hedge } from './hedge';
import { INVALID, KIND, KINDS, type Totals } from './totals';

const { hold: HOLD, maxWait: MAX_WAIT, pin: PIN, deadline: DEADLINE, freeze: FREEZE } = KIND;

/** What each batch costs and breaks by itself, and the last end of all. */
export class BatchCosts {
  readonly end: Int32Array;
  /** By batch: the sum of its excess, and what it costs beyond lateness. */
  readonly trouble: Float64Array;
  lastEnd: number;
  effort = 0;
  private readonly cost: Float64Array;
  private readonly hedge: Float64Array;
  private readonly due: Int32Array;
  private readonly weight: Float64Array;
  private readonly excess: Float64Array;
  private readonly broken = new Float64Array(KINDS);
  /** 0 where only the end of a batch's last task matters, 2 where it has several last tasks, 1 where more does. */
  private readonly isDetailed: Uint8Array;
  /** By task: its batch, or -1 if its times matter only through other tasks. */
  private readonly bearsOn: Int32Array;
  /** By task: the other batches that have a longest wait after it. */
  private waitingOn: Map<number, number[]> | undefined;
  private readonly isStale: Uint8Array;
  private readonly stale: Int32Array;
  private staleCount = 0;

  constructor(
    private readonly compiled: Compiled,
    private readonly times: Times,
    private readonly hedging: Hedge,
    private readonly totals: Totals,
  ) {
    const { size, problem, batchOf, ties, formers, modeSets } = compiled;
    const { length } = problem.batches;
    const weighsMoves = Boolean(problem.changeWeight) || Boolean(problem.freeze);
    this.lastEnd = problem.now;
    this.end = new Int32Array(length).fill(problem.now);
    [this.trouble, this.cost, this.hedge, this.weight] = [0, 1, 2, 3].map(() => new Float64Array(length));
    this.excess = new Float64Array(length * KINDS);
    this.due = new Int32Array(length);
    this.isDetailed = new Uint8Array(length);
    this.isStale = new Uint8Array(length);
    this.stale = new Int32Array(length);
    problem.batches.forEach((given, batch) => {
      const { due = FAR, weight = 1, deadline } = given;
      this.due[batch] = due;
      this.weight[batch] = weight;
      const hasMore = deadline !== undefined || gainsByWaiting(given) || times.changeoverCost.length > 0;
      if (hasMore || compiled.members[batch].hasTerms) this.isDetailed[batch] = 1;
      this.mark(batch);
    });
    for (let task = 0; task < size; task++) {
      if (this.isDetailed[batchOf[task]] === 1) continue;
      const isLimited = ties[task] ?? (weighsMoves ? formers[task] : undefined);
      const isOtherLast = compiled.isLast(task) && batchOf[task + 1] === batchOf[task];
      if (isLimited !== undefined || modeSets[task].hasMaxWait) this.isDetailed[batchOf[task]] = 1;
      else if (isOtherLast) this.isDetailed[batchOf[task]] ||= 2;
    }
    this.bearsOn = batchOf.slice();
    for (let task = 0; task < size; task++)
      if (this.isDetailed[batchOf[task]] !== 1 && !compiled.isLast(task)) this.bearsOn[task] = -1;
    ties.forEach((tie, task) => {
      if (tie)
        for (const { other } of tie.waits)
          if (other >= 0)
            (this.waitingOn ??= new Map()).set(other, [...(this.waitingOn.get(other) ?? []), batchOf[task]]);
    });
  }

  /** Prices the batches of the tasks in `times.changed`, from an index on. */
  update(from: number): void {
    const { bearsOn, stale, isStale, totals, end } = this;
    const { changed, count } = this.times;
    const { now, makespanWeight } = this.compiled.problem;
    for (let at = from; at < count; at++) {
      const batch = bearsOn[changed[at]];
      if (batch >= 0 && isStale[batch] === 0) this.mark(batch);
    }
    for (let at = from; this.waitingOn && at < count; at++) {
      const waiting = this.waitingOn.get(changed[at]);
      if (waiting) for (const batch of waiting) if (isStale[batch] === 0) this.mark(batch);
    }
    let { lastEnd } = this;
    let mayBeSooner = false;
    this.effort += 2 * (count - from) + 15 * this.staleCount;
    while (this.staleCount > 0) {
      const batch = stale[--this.staleCount];
      isStale[batch] = 0;
      mayBeSooner ||= end[batch] === this.lastEnd;
      this.price(batch);
      if (end[batch] > lastEnd) lastEnd = end[batch];
    }
    if (mayBeSooner && lastEnd === this.lastEnd && makespanWeight > 0) {
      lastEnd = now;
      for (let batch = 0; batch < end.length; batch++) if (end[batch] > lastEnd) lastEnd = end[batch];
      this.effort += end.length;
    }
    totals.cost += makespanWeight * (lastEnd - this.lastEnd);
    this.lastEnd = lastEnd;
  }

  /** Adds up afresh what `update` keeps by differences, since sums with fractions drift. */
  addTo(totals: Totals): void {
    const { now, makespanWeight } = this.compiled.problem;
    totals.cost += makespanWeight * (this.lastEnd - now);
    for (let batch = 0; batch < this.end.length; batch++) {
      totals.cost += this.cost[batch];
      totals.hedge += this.hedge[batch];
    }
  }

  /** Whether it would pay if the batch ended sooner. */
  isPressed(batch: number): boolean {
    const end = this.end[batch];
    const isLast = end === this.lastEnd && this.compiled.problem.makespanWeight > 0;
    return isLast || (end > this.due[batch] && this.weight[batch] > 0) || this.hedging.counts;
  }

  private mark(batch: number): void {
    this.isStale[batch] = 1;
    this.stale[this.staleCount++] = batch;
  }

  private price(batch: number): void {
    const { compiled, totals, broken } = this;
    const { end: ends } = this.times;
    const first = compiled.firstTask[batch];
    const stop = compiled.firstTask[batch + 1];
    const kind = this.isDetailed[batch];
    let planned = -FAR;
    for (let task = kind === 0 ? Math.max(first, stop - 1) : first; task < stop; task++)
      if (ends[task] > planned) planned = ends[task];
    const last = Math.max(planned, compiled.members[batch].startedEnd);
    const end = Math.max(last, compiled.problem.now);
    let cost = last > this.due[batch] ? this.weight[batch] * (last - this.due[batch]) : 0;
    let hedge = this.hedging.ofEnd(batch, end);
    if (kind === 1 || end >= FAR || this.end[batch] >= FAR) {
      const given = compiled.problem.batches[batch];
      const { deadline = FAR } = given;
      const { changeoverCost } = this.times;
      broken[INVALID] = end >= FAR ? 1 : 0;
      broken[DEADLINE] = Math.max(0, Math.max(planned, compiled.members[batch].runningEnd) - deadline);
      const { hasTerms } = compiled.members[batch];
      let moved = 0;
      let changeovers = 0;
      let { firstStart } = compiled.members[batch];
      for (let task = first; task < stop; task++) {
        const former = compiled.formers[task];
        const mode = this.times.mode[task];
        if (mode === ABSENT) continue;
        if (hasTerms || mode.maxWait < FAR || compiled.ties[task] !== undefined) this.addLimits(task);
        const start = this.times.start[task];
        if (start < firstStart) firstStart = start;
        if (changeoverCost.length > 0) changeovers += changeoverCost[task];
        if (former === undefined) continue;
        moved += changeOf(former, start, mode.index, mode.option.machine);
        hedge += this.hedging.ofMove(former, start, mode);
        if (isFrozen(compiled.problem, former)) broken[FREEZE] += distanceFrom(former, start, mode.option.machine);
      }
      moved *= compiled.problem.changeWeight ?? 0;
      if (last > -FAR && firstStart < FAR && gainsByWaiting(given)) cost = costOfSpan(given, firstStart, last);
      const forTime = gainsByWaiting(given) ? cost : 0;
      cost += moved + changeovers;
      this.trouble[batch] = moved + forTime + Math.max(0, changeovers) + this.takeBroken(batch);
      this.effort += 12 * (stop - first) + 20;
    }
    totals.cost += cost - this.cost[batch];
    totals.hedge += hedge - this.hedge[batch];
    this.cost[batch] = cost;
    this.hedge[batch] = hedge;
    this.end[batch] = end;
  }

  private addLimits(task: number): void {
    const { compiled, broken, times } = this;
    const { pin, startBy, after } = compiled.tasks[task];
    const { maxWait, option } = times.mode[task];
    const start = times.start[task];
    if (startBy !== undefined && start > startBy) broken[MAX_WAIT] += start - startBy;
    if (pin) broken[PIN] += distanceFrom(pin, start, option.machine);
    if (maxWait < FAR) {
      const { first, items } = compiled.before;
      for (let at = first[task]; at < first[task + 1]; at++)
        if (times.mode[items[at]] !== ABSENT) broken[MAX_WAIT] += Math.max(0, start - maxWait - times.end[items[at]]);
      const { tasks } = compiled.problem.batches[compiled.batchOf[task]];
      for (let at = 0; at < after.length && compiled.followedEnd[task] > -FAR; at++)
        broken[MAX_WAIT] += Math.max(0, start - maxWait - (tasks[after[at]].started?.end ?? start));
    }
    const ties = compiled.ties[task];
    if (ties === undefined) return;
    broken[HOLD] += times.unheld[task];
    for (const { other, length } of ties.waits)
      if (other < 0 || times.mode[other] !== ABSENT)
        broken[MAX_WAIT] += Math.max(0, start - length - (other < 0 ? 0 : times.end[other]));
    for (const { other, length } of ties.lagsIn)
      if (times.mode[other] !== ABSENT) broken[INVALID] += Math.max(0, times.start[other] + length - start);
  }

  /** Moves the excess that has been gathered into the batch's account, and returns its sum. */
  private takeBroken(batch: number): number {
    const { broken, excess, totals } = this;
    let sum = 0;
    for (let kind = 0, at = batch * KINDS; kind < KINDS; kind++, at++) {
      sum += broken[kind];
      totals.excess[kind] += broken[kind] - excess[at];
      excess[at] = broken[kind];
      broken[kind] = 0;
    }
    return sum;
  }
}
