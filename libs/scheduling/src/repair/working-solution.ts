import { isFrozen } from '../cost/batch';
import { IncrementalCost } from '../cost/incremental-cost';
import { compareCosts, compareExcess, compareTotals, INVALID, type Totals } from '../cost/totals';
import { FAR } from '../problem/calendar';
import type { Compiled } from '../problem/compiled/compiled';
import { ABSENT } from '../problem/compiled/mode';
import { gainsByWaiting } from '../problem/dates';
import { costTolerance } from '../problem/limits';
import { IdleTime } from '../timing/idle-time';
import type { Solution } from '../timing/times';
import { Timing } from '../timing/timing';
import { type Candidate, freedTimesOf } from './candidate';

/** How often a task may put others off before its limit gives way: behind them, and where it must look for gaps. */
export const PATIENCE = { appending: 12, inGaps: 300 };

/** A list that is being worked on, with its times and their cost. */
export class WorkingSolution {
  readonly timing: Timing;
  readonly cost: IncrementalCost;
  /** No hedge makes up for a cost above this. */
  ceiling = Infinity;
  /** Present where waiting can pay. The cost is then that of the list with idle time, and its times are without. */
  readonly idle: IdleTime | undefined;
  private withIdleTime: WorkingSolution | undefined;

  /** With `isLiteral`, the cost is always that of the times as they are. */
  constructor(
    readonly compiled: Compiled,
    isLiteral = false,
  ) {
    this.timing = new Timing(compiled);
    this.idle = !isLiteral && compiled.problem.batches.some(gainsByWaiting) ? new IdleTime(this.timing) : undefined;
    this.cost = new IncrementalCost(compiled, this.timing.times, this.timing.tanks, this.idle);
  }

  /** The work done so far, in about nanoseconds. */
  get effort(): number {
    return this.timing.effort + this.cost.batches.effort;
  }

  /** Unbooks everything, and says how it is to be booked from now on. */
  begin(fillsGaps: boolean, loyalty = 0): void {
    const { timing } = this;
    timing.rewind(0);
    timing.times.changeAll();
    timing.fillsGaps = fillsGaps;
    timing.loyalty = loyalty;
    timing.delays.patience = fillsGaps ? PATIENCE.inGaps : PATIENCE.appending;
  }

  /** Books the rest of the list, and lets the result stand. */
  finish(): Totals {
    this.timing.runTo(this.compiled.size);
    this.cost.commit();
    this.cost.recount();
    return this.cost.totals;
  }

  /** What a solution costs as it is but for its changeovers, whether or not timing would give it these times. */
  price({ start, end, mode }: Solution): Totals {
    const { times } = this.timing;
    this.timing.rewind(0);
    for (let task = 0; task < start.length; task++) {
      times.set(task, start[task], end[task], mode[task]);
      times.setUnheld(task, 0);
      times.setChangeoverCost(task, 0);
    }
    this.cost.commit();
    this.cost.recount();
    return this.cost.totals;
  }

  compare(a: Totals, b: Totals): number {
    const hedges = this.cost.hedge.counts && Math.max(a.cost, b.cost) <= this.ceiling + costTolerance(this.ceiling);
    return compareTotals(a, b, hedges);
  }

  /** The finished solution if it is better than `best`, and otherwise `best`. */
  better(best: Candidate | undefined): Candidate {
    const { timing, cost } = this;
    if (best && this.compare(cost.totals, best.totals) >= 0) return best;
    if (this.idle) return this.betterWithIdleTime(this.idle, best);
    cost.recount();
    timing.spend(200 + 6 * this.compiled.size);
    const freed = cost.totals.excess[INVALID] === 0 ? freedTimesOf(timing) : undefined;
    const upkeep = timing.upkeep.any ? timing.upkeep.planned() : undefined;
    const upkeepFirst = upkeep && timing.list.upkeepFirst.slice();
    return { ...timing.times.copy(), upkeepFirst, upkeep, freed, totals: cost.totals.copy() };
  }

  /** The start that a pin or the freeze asks for, unless a longest wait, which ranks higher, is over by then. */
  askedStart(task: number): number {
    const { tasks, formers, problem, followedEnd } = this.compiled;
    const { pin, startBy = FAR } = tasks[task];
    const former = formers[task];
    const asked = pin?.start ?? (former && isFrozen(problem, former) ? former.start : -FAR);
    const { maxWait } = this.timing.list.mode[task];
    return Math.min(asked, startBy, followedEnd[task] > -FAR ? followedEnd[task] + maxWait : FAR);
  }

  /** Whether a pin or the freeze asks for its machine. */
  isBoundToMachine(task: number): boolean {
    const { formers, problem } = this.compiled;
    if (this.compiled.pinnedMachine(task) !== undefined) return true;
    return Boolean(problem.freeze) && formers[task] !== undefined && isFrozen(problem, formers[task]);
  }

  /**
   * Takes the order and the modes of a solution, with every task as early as that allows. Some tasks wait for a
   * reason that timing does not find by itself. If the result is worse than `bar`, these keep their starts.
   */
  load({ start, mode, upkeepFirst }: Solution, bar?: Totals): Totals {
    const { list } = this.timing;
    const { size, ties, modeSets, after, problem, batchOf } = this.compiled;
    const isTied = (task: number): boolean => {
      for (let at = after.first[task]; at < after.first[task + 1]; at++) if (ties[after.items[at]]) return true;
      const isAtEnd = this.compiled.isLast(task) || this.compiled.tasks[task].after.length === 0;
      if (isAtEnd && !this.idle && gainsByWaiting(problem.batches[batchOf[task]])) return true;
      return ties[task] !== undefined || modeSets[task].hasTransfers || modeSets[task].hasValues;
    };
    this.begin(false);
    list.sortBy(start);
    for (let task = 0; task < size; task++) {
      list.mode[task] = mode[task] === ABSENT && start[task] === FAR ? modeSets[task].quickest : mode[task];
      list.isFree[task] = 0;
      const asked = this.askedStart(task);
      list.notBefore[task] = asked > -FAR ? Math.min(asked, start[task]) : -FAR;
    }
    this.timing.spend(40 * size);
    list.upkeepFirst.fill(0);
    // Where idle time is still to be placed, the cost is only an estimate, and starts that are kept would hamper that.
    const isWorse = (): boolean =>
      (this.idle ? compareExcess : compareCosts)(this.finish(), bar ?? this.cost.totals) > 0;
    if (upkeepFirst?.some(Boolean) && compareCosts(this.finish(), bar ?? this.cost.totals) > 0) {
      this.begin(false);
      list.upkeepFirst.set(upkeepFirst);
    }
    for (const waits of [isTied, (): boolean => true]) {
      if (!isWorse()) break;
      this.begin(false);
      for (let task = 0; task < size; task++) if (start[task] < FAR && waits(task)) list.notBefore[task] = start[task];
    }
    return this.finish();
  }

  /** Times the list again with waits where they pay: first only at the ends of batches, then everywhere, then nowhere. */
  private betterWithIdleTime(idle: IdleTime, best: Candidate | undefined): Candidate {
    const { compiled, timing } = this;
    const { size, batchOf, problem } = compiled;
    const literal = (this.withIdleTime ??= new WorkingSolution(compiled, true));
    const { list } = literal.timing;
    const began = literal.effort + idle.effort;
    const pays = idle.place(true) > 0;
    const atEnds = (task: number): number => {
      const batch = batchOf[task];
      const { due, earlyWeight, flowWeight } = problem.batches[batch];
      if (earlyWeight && due !== undefined && idle.end[task] === idle.lastEnd[batch]) return idle.start[task];
      return flowWeight ? idle.firstStart[batch] : -FAR;
    };
    literal.ceiling = this.ceiling;
    for (const waitOf of [...(pays ? [atEnds, (task: number): number => idle.start[task]] : []), undefined]) {
      literal.begin(!waitOf && timing.fillsGaps, waitOf ? 0 : timing.loyalty);
      if (waitOf) list.sortBy(idle.start.map((start, task) => (timing.times.mode[task] === ABSENT ? -FAR : start)));
      else timing.list.tasks.forEach((task, position) => list.put(task, position));
      list.upkeepFirst.set(timing.list.upkeepFirst);
      for (let task = 0; task < size; task++) {
        list.mode[task] = waitOf ? timing.times.mode[task] : timing.list.mode[task];
        list.isFree[task] = waitOf ? 0 : timing.list.isFree[task];
        list.notBefore[task] = Math.max(timing.list.notBefore[task], waitOf?.(task) ?? -FAR);
      }
      const isAsHoped = compareCosts(literal.finish(), this.cost.totals) <= 0;
      best = literal.better(best);
      if (isAsHoped) break;
    }
    timing.spend(literal.effort + idle.effort - began);
    return best as Candidate;
  }
}
