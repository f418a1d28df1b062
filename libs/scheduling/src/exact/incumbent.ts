import type { Scored } from '../cost/scored';
import type { Score } from '../problem/limits';
import type { Problem } from '../problem/problem';
import type { Baseline, Schedule } from '../problem/schedule';

/** What is known of the best that a problem allows. */
export interface Knowledge {
  /** No schedule that keeps the limits as well as the best one costs less. */
  readonly bound: number;
  /** Nothing beats the best schedule; or there is none, and can be none. */
  readonly proved: boolean;
}

/** Holds the best schedule and bound for all the searches of a thread. */
export interface Incumbent extends Knowledge {
  readonly problem: Problem;
  readonly baseline: Baseline | undefined;
  readonly best: Scored | undefined;
  isBeatenBy(score: Score): boolean;
  /** Takes a valid schedule for the best. */
  adopt(schedule: Schedule): void;
  learn(knowledge: Knowledge): void;
}
