import { OpenModel } from '../model/open/open-model';
import type { Problem } from '../problem/problem';
import type { Baseline, Schedule } from '../problem/schedule';
import { type Survey, surveyOf } from './pools/detection';
import { Pooling } from './pools/pooling';

/** Variables of tasks and closed models that have gone are never reused. This many times the live ones are worth a rebuild. */
const CLUTTER = 8;
const FEW_VARIABLES = 20_000;
/** A smaller problem gains too little from pools to give up what its model has learned. */
const FEW_BATCHES = 8;

/** One model that follows a problem's successors, and is built anew only where it cannot. */
export class WarmModel {
  model: OpenModel;
  private survey: Survey;
  private pooling: Pooling;
  /** The most variables that one problem has needed. */
  private footprint = 0;
  private countBefore = 0;
  private batchesWhenBuilt = 0;

  constructor(
    public problem: Problem,
    private readonly mayPool = true,
  ) {
    this.survey = surveyOf(problem);
    [this.pooling, this.model] = this.build();
  }

  get hasPools(): boolean {
    return this.pooling.pools.length > 0;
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

  /** A baseline of the problem, as one of the model. */
  restated(baseline: Baseline | undefined): Baseline | undefined {
    return baseline && this.pooling.baselineOf(this.problem, baseline);
  }

  /** A schedule of the model as one of the problem, as like `last` as it can be. */
  outOf(schedule: Schedule, last: Schedule | undefined, baseline: Baseline | undefined): Schedule {
    return this.pooling.outOf(this.problem, this.survey, schedule, last, baseline);
  }

  private build(): [Pooling, OpenModel] {
    const { problem, survey } = this;
    const pooling = new Pooling(survey.candidates.filter((pool) => this.mayPool && survey.holds(pool)));
    this.footprint = this.countBefore = 0;
    this.batchesWhenBuilt = problem.batches.length;
    return [pooling, new OpenModel(pooling.restate(problem, survey))];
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
    const hasDoubled = this.mayPool && this.problem.batches.length >= Math.max(FEW_BATCHES, 2 * this.batchesWhenBuilt);
    if (hasDoubled && survey.candidates.some((pool) => !isKnown(pool[0]) && survey.holds(pool))) return false;
    return pooling.pools.every((pool) => survey.holds(pool));
  }
}
