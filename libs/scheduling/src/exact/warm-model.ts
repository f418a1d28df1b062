import { Model } from '../model/model';
import type { Problem } from '../problem/problem';
import type { Schedule } from '../problem/schedule';
import { type Survey, surveyOf } from './pools/finding';
import { Pooling } from './pools/pooling';

/** Variables of tasks and episodes that have gone are never reused. This many times the live ones are worth a rebuild. */
const CLUTTER = 8;
const FEW_VARIABLES = 20_000;
/** A smaller problem gains too little from pools to give up what its model has learned. */
const FEW_BATCHES = 8;

/** One model that follows a problem's successors, and is built anew only where it cannot. */
export class WarmModel {
  model: Model;
  private survey: Survey;
  private pooling: Pooling;
  /** The most variables that one problem has needed. */
  private footprint = 0;
  private countBefore = 0;
  private batchesWhenBuilt = 0;

  constructor(private problem: Problem) {
    this.survey = surveyOf(problem);
    [this.pooling, this.model] = this.build();
  }

  follow(problem: Problem): this {
    if (problem === this.problem) return this;
    this.problem = problem;
    this.survey = surveyOf(problem);
    const pooled = this.isCluttered() || !this.keepsPools() ? undefined : this.pooling.restate(problem, this.survey);
    if (pooled && this.model.suits(pooled)) this.model.update(pooled);
    else [this.pooling, this.model] = this.build();
    return this;
  }

  /** A schedule of the problem, as one of the model. */
  into(schedule: Schedule): Schedule {
    return this.pooling.into(this.problem, schedule);
  }

  /** A schedule of the model as one of the problem, as like `last` as it can be. */
  outOf(schedule: Schedule, last: Schedule | undefined): Schedule {
    return this.pooling.outOf(this.problem, this.survey, schedule, last);
  }

  private build(): [Pooling, Model] {
    const { problem, survey } = this;
    const pooling = new Pooling(survey.candidates.filter((pool) => survey.holds(pool)));
    this.footprint = this.countBefore = 0;
    this.batchesWhenBuilt = problem.batches.length;
    return [pooling, new Model(pooling.restate(problem, survey))];
  }

  private isCluttered(): boolean {
    const count = this.model.engine.variableCount;
    this.footprint = Math.max(this.footprint, count - this.countBefore);
    this.countBefore = count;
    return count > FEW_VARIABLES + CLUTTER * this.footprint;
  }

  /** New pools are worth a rebuild only once the problem has doubled. */
  private keepsPools(): boolean {
    const { survey, pooling } = this;
    const isKnown = (machine: number): boolean => pooling.pools.some((pool) => pool.includes(machine));
    const hasDoubled = this.problem.batches.length >= Math.max(FEW_BATCHES, 2 * this.batchesWhenBuilt);
    if (hasDoubled && survey.candidates.some((pool) => !isKnown(pool[0]) && survey.holds(pool))) return false;
    return pooling.pools.every((pool) => survey.holds(pool));
  }
}
