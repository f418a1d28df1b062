import { check } from '../check/check';
import { busiestEnd, leastCost } from '../model/bound';
import { isSearchable } from '../model/episode/size';
import type { Model } from '../model/model';
import { compareScores, costTolerance, type Score } from '../problem/limits';
import type { Problem } from '../problem/problem';
import { type Baseline, lastEndOf, type Schedule } from '../problem/schedule';
import { Random } from '../primitives/random';
import { Repairer } from '../repair/repairer';
import type { Scored } from '../cost/scored';
import { Excerpts } from '../exact/excerpts/excerpts';
import { Prover } from '../exact/prover';
import { WarmModel } from '../exact/warm-model';

export const METHODS = ['prove', 'improve', 'explore', 'replan'] as const;

export type Method = (typeof METHODS)[number];

/** What is known of the best that a problem allows. */
export interface Knowledge {
  /** No schedule that keeps the limits as well as the best one costs less. */
  readonly bound: number;
  /** Nothing beats the best schedule; or there is none, and can be none. */
  readonly proved: boolean;
}

/** All search on one thread: local search and complete search take turns, and share their best schedule. */
export class Solver implements Knowledge {
  best: Scored | undefined;
  bound = 0;
  private isExhausted = false;
  private readonly repairer: Repairer;
  private readonly random: Random;
  private excerpts: Excerpts | undefined;
  private warmModel: WarmModel | undefined;
  /** The best schedule that complete search has been told of. */
  private followed: Scored | undefined;
  private baseline: Baseline | undefined;
  /** Null where the problem is beyond complete search; undefined until that is asked. */
  private prover: Prover | null | undefined;
  private hasRootBound = false;

  constructor(
    public problem: Problem,
    seed: number,
    /** Complete search drifts from the best schedule. A thread does so in order not to repeat another's search. */
    private readonly drifts = false,
  ) {
    this.repairer = new Repairer(seed);
    this.random = new Random(seed);
  }

  get model(): Model {
    return this.warm.model;
  }

  private get warm(): WarmModel {
    return (this.warmModel ??= new WarmModel(this.problem)).follow(this.problem);
  }

  get hasSpecialist(): boolean {
    return this.repairer.hasSpecialist;
  }

  get proved(): boolean {
    const score = this.best?.score;
    const meetsBound = score?.breaches.length === 0 && score.cost <= this.bound + costTolerance(score.cost);
    return this.isExhausted || meetsBound;
  }

  /** Whether a method is worth a turn. Where a specialist searches, it does better than the engine's neighbourhoods. */
  can(method: Method): boolean {
    if (method === 'improve') return true;
    if (method !== 'prove' && this.hasSpecialist) return false;
    return method === 'replan' ? this.problem.batches.length > 2 : this.prover !== null;
  }

  repair(problem: Problem, baseline: Baseline | undefined): void {
    this.prover?.end();
    this.prover = this.excerpts = undefined;
    this.problem = problem;
    this.baseline = baseline;
    this.bound = 0;
    this.isExhausted = this.hasRootBound = false;
    this.best = this.repairer.repair(problem, baseline);
  }

  isBeatenBy(score: Score): boolean {
    return !this.best || compareScores(score, this.best.score) < 0;
  }

  /** Takes a valid schedule for the best. */
  adopt(schedule: Schedule): void {
    this.best = this.repairer.adopt(schedule);
  }

  learn({ bound, proved }: Knowledge): void {
    this.bound = Math.max(this.bound, bound);
    this.isExhausted ||= proved;
  }

  /** Does what search would begin with. */
  prepare(): void {
    if (!this.hasRootBound) {
      const { model } = this;
      this.hasRootBound = true;
      model.engine.propagate(model.asPlanned());
      this.bound = Math.max(this.bound, leastCost(model, this.baseline, busiestEnd(model)));
    }
    if (this.prover === undefined && !this.proved) this.startProver(this.best ? lastEndOf(this.best.schedule) : 0);
  }

  /** Local search. */
  improve(work: number): void {
    this.best = this.repairer.improve(work) ?? this.best;
  }

  /** Searches excerpts of the best schedule. */
  replan(work: number): void {
    const { best, problem, baseline } = this;
    if (!best) return;
    const excerpts = (this.excerpts ??= new Excerpts(problem, baseline, this.random));
    const moves = excerpts.advance(best, work);
    if (!moves) return;
    // The excerpt knew only some of the other work, and that may have moved since.
    const { faults, score } = check(problem, baseline, new Map([...best.schedule, ...moves]));
    if (faults.length === 0 && this.isBeatenBy(score)) this.best = this.repairer.propose(moves) ?? best;
    else excerpts.leave();
  }

  /** Searches neighbourhoods that keep most of the best schedule's order. */
  explore(work: number): void {
    this.prove(work, true);
  }

  /** Complete search. */
  prove(work: number, nearby = false): void {
    this.prepare();
    const { engine } = this.model;
    const until = engine.work + work;
    while (this.prover && !this.proved && engine.work < until) {
      const { prover, best, warm } = this;
      if (best && best !== this.followed) prover.follow({ ...best, schedule: warm.into(best.schedule) });
      this.followed = best;
      const found = prover.advance(until - engine.work, nearby);
      this.learn({ bound: prover.bound, proved: prover.state === 'proved' });
      if (found) this.takeSolution(warm.outOf(found, best?.schedule), prover);
      else if (prover.state === 'beyond') this.stopProver();
    }
  }

  private takeSolution(schedule: Schedule, { reach }: Prover): void {
    const { faults, score } = check(this.problem, this.baseline, schedule);
    if (faults.length === 0 && this.isBeatenBy(score)) return this.adopt(schedule);
    // The model leaves far periods free and rounds odd weights. If the first is why it erred, it can look further.
    this.stopProver();
    const lastEnd = lastEndOf(schedule);
    const hasPeriods = this.problem.rules?.some(({ scope }) => scope.per === 'period');
    if (hasPeriods && lastEnd > reach) this.startProver(Math.max(lastEnd, 2 * reach - this.problem.now));
  }

  private startProver(reach: number): void {
    const { model } = this;
    this.followed = undefined;
    model.engine.advice.drifts = this.drifts;
    this.prover = isSearchable(model, reach) ? new Prover(model, this.baseline, reach, this.random) : null;
  }

  private stopProver(): void {
    this.prover?.end();
    this.prover = null;
  }
}
