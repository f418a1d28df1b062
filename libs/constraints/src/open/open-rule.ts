import type { Engine } from '../engine/engine';
import { FAR, TRUE, type Var } from '../engine/literal';
import { meaningOf } from '../rules/meaning-of';
import type { Future, RuleSpec } from '../rules/spec';
import { methodOf } from '../sequences/method-of';
import type { OpenConstraint, Term } from './open-constraint';
import { type OpenOptions, OpenSequence } from './open-sequence';
import { SequencePropagator } from './sequence-propagator';

/** A rule that may not be violated: while open, not for certain; once closed, not at all. */
export function openRule(engine: Engine, spec: RuleSpec, options: OpenOptions): OpenConstraint {
  const method = methodOf(spec, options.cost !== undefined);
  return new OpenSequence(engine, method, () => meaningOf(spec).isContractible(options.future), options);
}

/**
 * A new variable that is at least the violation of the present terms, or `FAR` if that is less. With a future, only the
 * violation that no further terms can take away. Once the terms are fixed, its least value is exactly that.
 */
export function violationOf(engine: Engine, spec: RuleSpec, terms: readonly Term[], future?: Future): Var {
  const cost = engine.newVar(0, FAR);
  const propagator = new SequencePropagator(engine, methodOf(spec), future, TRUE, cost);
  for (const term of terms) propagator.add(term);
  return cost;
}
