import { acceptorOf, lettersOf, restricted, sizeOf } from '../languages/automaton';
import { type Acceptor, freeRuns, type Machine } from '../languages/machine';
import { decompositionGauge } from '../soft/decomposition';
import type { Target } from '../soft/edit-distance';
import { editGauge } from '../soft/edit-gauge';
import { weightsOf } from '../soft/edit-weights';
import type { Gauge } from './definition';
import { definitionOf, perSpec } from './definition-of';
import type { RuleSpec } from './spec';

/** Accepts the sequences over `alphabet` that hold. Only a grammar that is not right-linear has none. */
export function acceptorFor(spec: RuleSpec, alphabet: readonly number[]): Acceptor | undefined {
  const { automaton, machine } = definitionOf(spec);
  return automaton ? acceptorOf(restricted(automaton, alphabet)) : machine && freeRuns(machine(alphabet));
}

/** Under it a sequence over `alphabet` costs its violation, by the rule's own measure. Absent as `acceptorFor` is. */
export function machineFor(spec: RuleSpec, alphabet: readonly number[]): Machine | undefined {
  return gaugeOf(spec).machine?.(alphabet);
}

/** The rule's language, with the values that an edit may write. */
export function targetFor(spec: RuleSpec, alphabet: readonly number[] | undefined): Target {
  const { automaton, grammar } = definitionOf(spec);
  const letters = alphabet ?? (automaton && lettersOf(automaton));
  const acceptor = letters && acceptorFor(spec, letters);
  if (acceptor) return { acceptor, letters, size: automaton && sizeOf(automaton) };
  if (grammar) return { grammar, letters };
  throw new RangeError(`An edit measure on "${spec.kind}" must know what an edit may write. Give it an "alphabet".`);
}

/** The rule's `soft` measure, or else its default one. */
export const gaugeOf = perSpec((spec): Gauge => {
  const { soft } = spec;
  const rule = definitionOf(spec);
  if (!soft) return rule;
  if (soft.measure === 'decomposition') return decompositionGauge(spec, rule, soft);
  const { weights, scale } = weightsOf(soft);
  const useful = rule.dependsOnOrder ? weights : { ...weights, transpose: Infinity };
  const gauge = editGauge(
    targetFor(spec, soft.alphabet),
    useful,
    (word, future) => rule.certainViolation(word, future) === 0,
  );
  return { ...gauge, unit: { of: 'terms', size: 1 / scale } };
});
