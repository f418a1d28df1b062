import { changeoverCostOf, scoreOf } from '../cost/score';
import type { Scored } from '../cost/scored';
import { type FullScore, Tally } from '../cost/tally';
import { compareCosts } from '../cost/totals';
import { Random } from '../primitives/random';
import { Compiled } from '../problem/compiled/compiled';
import { Compiler } from '../problem/compiled/compiler';
import { compareScores } from '../problem/limits';
import type { Problem } from '../problem/problem';
import type { Baseline, Schedule } from '../problem/schedule';
import { type Candidate, scheduleOf, solutionOf } from '../repair/candidate';
import { Repair } from '../repair/repair';
import { WorkingSolution } from '../repair/working-solution';
import { EXACT_SIZE } from './annealing/trial';
import { type Outlook, Portfolio } from './portfolio';

/** What a repair spends on moves, in about nanoseconds: after a change, and where a limit is broken. */
const MENDING = { aChange: 1e6, aTask: 2e4, forLimits: 6e6 };
/** For each task, the work between two schedules that are handed on, each of which takes some itself. */
const BETWEEN_SCHEDULES = 4000;

/** A schedule, and what search weighs beside its cost. That is 0 unless a floor follows the plans. */
export interface Hedged extends Scored {
  readonly hedge: number;
}

/** Finds good schedules without proving anything: at once after a change, and better ones given time. */
export class LocalSearch {
  private readonly random: Random;
  private compiler: Compiler | undefined;
  private state: { readonly working: WorkingSolution; readonly portfolio: Portfolio } | undefined;
  /** For schedules from elsewhere, so that the search under way is not disturbed. */
  private spare: WorkingSolution | undefined;
  private handedOn: { readonly candidate: Candidate; readonly effort: number } | undefined;
  private last: Schedule | undefined;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  /** A valid schedule, as like the last plan as pays. Nothing where lags, or a crew too small for a changeover, defeat it. */
  repair(problem: Problem, baseline: Baseline | undefined): Hedged | undefined {
    if (!this.compiler?.equipment.suits(problem)) this.compiler = new Compiler(problem);
    const working = new WorkingSolution(new Compiled(problem, baseline, this.compiler));
    const repair = new Repair(working, this.random);
    const portfolio = new Portfolio(working, repair, this.random, repair.run());
    const { size } = working.compiled;
    const isShort = size <= EXACT_SIZE;
    const isRelaxed = (): boolean => size > 0 && portfolio.best.totals.isRelaxed;
    const forLimits = Math.min(MENDING.forLimits, 4 * MENDING.aTask * size);
    this.state = { working, portfolio };
    this.spare = undefined;
    if (isRelaxed()) portfolio.mend('tasks', forLimits);
    else if (repair.hasRoomToGain && isShort && size > 0)
      portfolio.mend('tasks', Math.min(MENDING.aChange, MENDING.aTask * size));
    // It times the whole list several times before it first looks at its budget.
    if (isRelaxed() && isShort && repair.passEffort < forLimits / 4) portfolio.mend('genetic', forLimits);
    return this.handOn(portfolio.best);
  }

  /** Searches on; 1,000 units of work take about a millisecond. Returns the best schedule if that has got better. */
  improve(work: number, outlook: Outlook): Hedged | undefined {
    if (!this.state || this.state.working.compiled.size === 0) return undefined;
    const { working, portfolio } = this.state;
    const effort = 1000 * work;
    portfolio.run(effort, { left: outlook.left, rate: 1000 * outlook.rate });
    const isNearEnd = outlook.left * outlook.rate < 4 * work;
    const isDue =
      isNearEnd || working.effort > (this.handedOn?.effort ?? 0) + BETWEEN_SCHEDULES * working.compiled.size;
    return isDue && portfolio.best !== this.handedOn?.candidate ? this.handOn(portfolio.best) : undefined;
  }

  /** Keeps to schedules that cost no more than this, whatever their hedge. */
  limitTo(cost: number): void {
    if (this.state) this.state.working.ceiling = cost;
  }

  /** Learns of a valid schedule from elsewhere. Returns it, with its work brought forward where that costs nothing. */
  adopt(schedule: Schedule): Hedged {
    const { working, portfolio } = this.state as NonNullable<typeof this.state>;
    const { compiled } = working;
    const spare = (this.spare ??= new WorkingSolution(compiled, true));
    const solution = solutionOf(compiled, schedule);
    const given = spare.price(solution).copy();
    given.cost += changeoverCostOf(compiled.problem, schedule);
    const isAsGood = compareCosts(spare.load(solution, given), given) <= 0;
    const candidate = spare.better(undefined);
    portfolio.offer(candidate);
    const own = this.scored(schedule, given.hedge);
    const forward =
      isAsGood && candidate.freed && this.scored(scheduleOf(compiled, candidate, schedule), candidate.totals.hedge);
    if (portfolio.best === candidate) this.handedOn = { candidate, effort: working.effort };
    return forward && compareScores(forward.score, own.score) <= 0 ? forward : own;
  }

  private handOn(candidate: Candidate): Hedged | undefined {
    const { working } = this.state as NonNullable<typeof this.state>;
    this.handedOn = { candidate, effort: working.effort };
    if (!candidate.freed) return undefined;
    const { totals, freed } = candidate;
    const schedule = scheduleOf(working.compiled, candidate, this.last);
    // Search names no limit, only estimates a hold's excess, and may price a rule's own measure only in part.
    const { problem } = working.compiled;
    if (totals.isRelaxed || !freed.areWhole || problem.rules?.some(({ spec }) => spec.soft))
      return this.scored(schedule, totals.hedge);
    return this.scored(schedule, totals.hedge, Object.assign(new Tally(), { cost: totals.cost }));
  }

  private scored(schedule: Schedule, hedge: number, known?: FullScore): Hedged {
    const { compiled, cost } = (this.state as NonNullable<typeof this.state>).working;
    this.last = schedule;
    return {
      schedule,
      score: known ?? scoreOf(compiled.problem, compiled.baseline, schedule),
      hedge: cost.hedge.counts ? hedge : 0,
    };
  }
}
