import type { Least } from '../languages/machine';
import { type Gauge, TERMS } from '../rules/definition';
import { NO_FUTURE } from '../rules/future';
import { BEYOND_REPAIR } from '../rules/limits';
import type { Future } from '../rules/spec';
import { QUICK } from './edit-budget';
import { editDistance, type Target } from './edit-distance';
import { EDITS, type EditWeights } from './edit-weights';

/**
 * Closed, the distance to the language. Open, the least over all continuations: the paper's m* (Proposition 24).
 * `canHold` keeps a search that ran out of budget from passing a broken word as whole.
 */
export function editGauge(
  target: Target,
  weights: EditWeights,
  canHold: (word: readonly number[], future: Future) => boolean,
): Gauge {
  const distance = editDistance(target, weights);
  const quick = editDistance(target, weights, QUICK);
  const { machine } = distance;
  const cheapestEdit = Math.min(...EDITS.map((edit) => weights[edit]));
  const ofWord = (word: readonly number[], future: Future, by = distance): Least => {
    const least = by.ofWord(word, future);
    return least.exact || least.cost > 0 || canHold(word, future) ? least : { cost: cheapestEdit, exact: false };
  };
  const certainViolation: Gauge['certainViolation'] = (word, future) =>
    Math.min(ofWord(word, future, quick).cost, BEYOND_REPAIR);
  return {
    unit: TERMS,
    violation: (word) => certainViolation(word, NO_FUTURE),
    certainViolation,
    mayFallShort: (word, future = NO_FUTURE) => !quick.ofWord(word, future).exact,
    effortOf: (length) => quick.effortOf(length),
    least: (domains, future) =>
      domains.every((values) => values.length === 1)
        ? ofWord(domains.flat(), future)
        : distance.ofDomains(domains, future),
    machine: machine && (() => machine),
  };
}
