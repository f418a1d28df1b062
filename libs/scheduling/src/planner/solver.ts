import type { Scored } from '../cost/scored';
import { ExactSearch } from '../exact/exact-search';
import type { Incumbent, Knowledge } from '../exact/incumbent';
import { compareScores, costTolerance, type Score } from '../problem/limits';
import type { Problem } from '../problem/problem';
import type { Baseline, Schedule } from '../problem/schedule';
import { Repairer } from '../repair/repairer';

export const METHODS = ['prove', 'improve', 'explore', 'replan'] as const;

export type Method = (typeof METHODS)[number];

/** The best schedule and bound of one thread, which local search and the engine share. */
export class Solver implements Incumbent {
  best: Scored | undefined;
  bound = 0;
  baseline: Baseline | undefined;
  readonly exact: ExactSearch;
  private isExhausted = false;
  private readonly repairer: Repairer;

  constructor(
    public problem: Problem,
    seed: number,
    drifts = false,
  ) {
    this.repairer = new Repairer(seed);
    this.exact = new ExactSearch(this, seed, drifts);
  }

  get hasSpecialist(): boolean {
    return this.repairer.hasSpecialist;
  }

  get proved(): boolean {
    const score = this.best?.score;
    const meetsBound = score?.breaches.length === 0 && score.cost <= this.bound + costTolerance(score.cost);
    return this.isExhausted || meetsBound;
  }

  /** Whether a method is worth a time slice. Where a specialist searches, it does better than the engine's neighbourhoods. */
  can(method: Method): boolean {
    if (method === 'improve') return true;
    if (method !== 'prove' && this.hasSpecialist) return false;
    return method === 'replan' ? this.exact.canReplan : this.exact.canProve;
  }

  run(method: Method, work: number): void {
    if (method === 'improve') this.best = this.repairer.improve(work) ?? this.best;
    else this.exact[method](work);
  }

  repair(problem: Problem, baseline: Baseline | undefined): void {
    this.exact.reset();
    this.problem = problem;
    this.baseline = baseline;
    this.bound = 0;
    this.isExhausted = false;
    this.best = this.repairer.repair(problem, baseline);
  }

  isBeatenBy(score: Score): boolean {
    return !this.best || compareScores(score, this.best.score) < 0;
  }

  adopt(schedule: Schedule): void {
    this.best = this.repairer.adopt(schedule);
  }

  propose(moves: Schedule): void {
    this.best = this.repairer.propose(moves) ?? this.best;
  }

  learn({ bound, proved }: Knowledge): void {
    this.bound = Math.max(this.bound, bound);
    this.isExhausted ||= proved;
  }
}
