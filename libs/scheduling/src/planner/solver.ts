import { ExactSearch } from '../exact/exact-search';
import type { Incumbent, Knowledge } from '../exact/incumbent';
import { type Hedged, LocalSearch } from '../local-search/local-search';
import type { Outlook } from '../local-search/portfolio';
import { compareScores, costTolerance, type Score } from '../problem/limits';
import type { Problem } from '../problem/problem';
import type { Baseline, Schedule } from '../problem/schedule';

export const METHODS = ['prove', 'improve', 'explore', 'replan'] as const;

export type Method = (typeof METHODS)[number];

const ENDLESS: Outlook = { left: Infinity, rate: 1 };

/** The best schedules and the bound of one thread, which local search and the engine share. */
export class Solver implements Incumbent {
  /** The one that costs least. */
  best: Hedged | undefined;
  /** The one that is best with its hedge. */
  safest: Hedged | undefined;
  bound = 0;
  baseline: Baseline | undefined;
  readonly exact: ExactSearch;
  private isExhausted = false;
  private handedOut: Score | undefined;
  private readonly local: LocalSearch;

  constructor(
    public problem: Problem,
    seed: number,
    drifts = false,
  ) {
    this.local = new LocalSearch(seed);
    this.exact = new ExactSearch(this, seed, drifts);
  }

  get proved(): boolean {
    const score = this.best?.score;
    const meetsBound = score?.breaches.length === 0 && score.cost <= this.bound + costTolerance(score.cost);
    return this.isExhausted || meetsBound;
  }

  /** The schedule to hand out: the safest, until the one that costs least is proved to. */
  get chosen(): Hedged | undefined {
    return this.proved ? this.best : this.safest;
  }

  can(method: Method): boolean {
    return method === 'improve' || (method === 'replan' ? this.exact.canReplan : this.exact.canProve);
  }

  run(method: Method, work: number, outlook = ENDLESS): void {
    if (method === 'improve') this.take(this.local.improve(work, outlook));
    else this.exact[method](work);
  }

  repair(problem: Problem, baseline: Baseline | undefined): void {
    this.exact.reset();
    this.problem = problem;
    this.baseline = baseline;
    this.bound = 0;
    this.isExhausted = false;
    this.handedOut = undefined;
    this.best = this.safest = this.local.repair(problem, baseline);
  }

  /** Takes note that people have seen a score. No later schedule of this problem costs more, whatever its hedge. */
  commitTo(score: Score): void {
    this.handedOut = score;
    this.local.limitTo(score.excess.some((amount) => amount > 0) ? Infinity : score.cost);
  }

  isBeatenBy(score: Score): boolean {
    return !this.best || compareScores(score, this.best.score) < 0;
  }

  /** Whether a schedule with this score and hedge would be the best or the safest. */
  wants(score: Score, hedge: number): boolean {
    return this.isBeatenBy(score) || this.againstSafest(score, hedge) < 0;
  }

  adopt(schedule: Schedule): void {
    this.take(this.local.adopt(schedule));
  }

  learn({ bound, proved }: Knowledge): void {
    this.bound = Math.max(this.bound, bound);
    this.isExhausted ||= proved;
  }

  private take(found: Hedged | undefined): void {
    if (!found) return;
    const isAsSafe = this.againstSafest(found.score, found.hedge) <= 0;
    const order = this.best ? compareScores(found.score, this.best.score) : -1;
    if (isAsSafe) this.safest = found;
    if (order < 0 || (order === 0 && isAsSafe)) this.best = found;
  }

  private againstSafest({ excess, cost }: Score, hedge: number): number {
    const { safest } = this;
    if (!safest) return -1;
    if (this.handedOut && compareScores({ excess, cost }, this.handedOut) > 0) return 1;
    return compareScores({ excess, cost: cost + hedge }, { ...safest.score, cost: safest.score.cost + safest.hedge });
  }
}
