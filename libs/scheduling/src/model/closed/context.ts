import type { Cost, Engine, Lit } from '@panfloor/constraints';
import type { Limit } from '../../problem/limits';
import type { Baseline } from '../../problem/schedule';
import type { OpenModel } from '../open/open-model';

/** A limit in a closed model. Both forms are built on first use. */
export interface LimitModel {
  readonly limit: Limit;
  /** Makes the limit bind wherever the guard holds. */
  enforce(guard: Lit): void;
  /** Costs with whole weights, whose least total is the excess. */
  excess(): Cost[];
}

/** What the parts of a closed model are built from, and add to. */
export interface Context {
  readonly model: OpenModel;
  readonly engine: Engine;
  readonly baseline: Baseline | undefined;
  /** "Nothing more arrives." */
  readonly guard: Lit;
  readonly limits: LimitModel[];
  /** The objective. Weights are as the problem has them. */
  readonly costs: Cost[];
}
