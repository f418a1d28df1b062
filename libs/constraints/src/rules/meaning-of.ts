import { isPrefixClosed, neverFalls } from './contractibility';
import { definitionOf, perSpec } from './definition-of';
import { alphabetOf, FutureMemo } from './future';
import { leastOf } from './least';
import type { Meaning } from './meaning';
import type { RuleSpec } from './spec';
import { gaugeOf } from './views';

const CALL_EFFORT = 100;
const TERM_EFFORT = 20;

const remembered = perSpec((spec): Meaning => {
  const rule = definitionOf(spec);
  const gauge = gaugeOf(spec);
  const verdicts = new FutureMemo<null, boolean>();
  const isContractible = (alphabet: readonly number[]): boolean =>
    spec.soft ? neverFalls(spec, alphabet) : isPrefixClosed(spec, alphabet) === true;
  const positionWeights = spec.soft?.measure === 'decomposition' ? spec.soft.positionWeights : undefined;
  return {
    dependsOnOrder: rule.dependsOnOrder || (positionWeights?.length ?? 0) > 1,
    unit: gauge.unit,
    isContractible: (future) => verdicts.get(future, null, () => isContractible(alphabetOf(future))),
    holds: (word) => rule.violation(word) === 0,
    violation: gauge.violation,
    certainViolation: gauge.certainViolation,
    mayFallShort: gauge.mayFallShort ?? (() => false),
    effortOf: gauge.effortOf ?? ((length) => CALL_EFFORT + TERM_EFFORT * length),
    leastViolation: (domains, future) => leastOf(gauge, domains, future),
  };
});

/**
 * What a rule says of known sequences. The spec is taken to be valid (see `ruleProblems`). Answers are remembered by the
 * identity of the spec and of each future, so neither may change afterwards.
 */
export function meaningOf(spec: RuleSpec): Meaning {
  return remembered(spec);
}
