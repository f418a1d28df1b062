import type { Machine, Move } from '../languages/machine';
import { type Definition, type Gauge, TERMS, VALUE } from '../rules/definition';
import { gapTally } from '../rules/kinds/contiguity';
import { gccTally } from '../rules/kinds/counts';
import { pairTally } from '../rules/kinds/distinct';
import { peakTally } from '../rules/kinds/peaks';
import { precedenceTally } from '../rules/kinds/precedence';
import { stretchTally } from '../rules/kinds/stretch';
import { windowTally } from '../rules/kinds/windows';
import { leastOf } from '../rules/least';
import type { Unit } from '../rules/meaning';
import { shaped, type Tariff } from '../rules/penalty';
import type { Combine, DecompositionMeasure, RuleKind, RuleSpec } from '../rules/spec';
import { type Tally, tallyGauge } from '../rules/tally';

/** The kinds that have many elementary constraints, by what their weights go by. Any other kind is one constraint. */
export const WEIGHTED_BY: Partial<Record<RuleKind, 'valueWeights' | 'positionWeights'>> = {
  allDifferent: 'valueWeights',
  gcc: 'valueWeights',
  stretch: 'valueWeights',
  interDistance: 'positionWeights',
  sequence: 'positionWeights',
  slidingSum: 'positionWeights',
  contiguity: 'positionWeights',
  noPeak: 'positionWeights',
  precedence: 'positionWeights',
};

export function decompositionGauge(spec: RuleSpec, rule: Definition, measure: DecompositionMeasure): Gauge {
  const tariff = tariffOf(measure);
  const unit = unitOf(spec.kind === 'interDistance' ? VALUE : rule.unit, tariff.combine);
  const tally = decompositionOf(spec);
  return tally ? tallyGauge(tally, tariff, unit) : singleConstraint(rule, tariff.combine, unit);
}

function decompositionOf(spec: RuleSpec): Tally | undefined {
  switch (spec.kind) {
    case 'allDifferent':
      return pairTally(1);
    case 'interDistance':
      return pairTally(spec.gap);
    case 'gcc':
      return gccTally(spec.counts);
    case 'stretch':
      return stretchTally(spec.spans);
    case 'sequence':
    case 'slidingSum':
      return windowTally(spec);
    case 'contiguity':
      return gapTally(spec.values);
    case 'noPeak':
      return peakTally({ max: 0 });
    case 'precedence':
      return precedenceTally(spec.first, spec.then);
    default:
      return undefined;
  }
}

function tariffOf({ combine = 'sum', valueWeights = [], positionWeights = [] }: DecompositionMeasure): Tariff {
  const byValue = new Map<number | undefined, number>(valueWeights.map(({ value, weight }) => [value, weight]));
  const lastPosition = Math.max(0, positionWeights.length - 1);
  return {
    combine,
    lastPosition,
    weightOf: (position, value) => byValue.get(value) ?? positionWeights[Math.min(position, lastPosition)] ?? 1,
  };
}

function unitOf(unit: Unit, combine: Combine): Unit {
  if (combine === 'count') return TERMS;
  return combine === 'squares' ? { of: unit.of, size: unit.size ** 2, power: 2 } : unit;
}

/** Every way of combining keeps the order of errors, so the least error still gives the least violation. */
function singleConstraint(rule: Definition, combine: Combine, unit: Unit): Gauge {
  const { machine } = rule;
  return {
    unit,
    violation: (word) => shaped(rule.violation(word), combine),
    certainViolation: (word, future) => shaped(rule.certainViolation(word, future), combine),
    mayFallShort: rule.mayFallShort,
    effortOf: rule.effortOf,
    least(domains, future) {
      const { cost, exact } = leastOf(rule, domains, future);
      return { cost: shaped(cost, combine), exact };
    },
    machine: machine && ((alphabet) => reshaped(machine(alphabet), combine)),
  };
}

/** The state carries the error so far, since that decides what more of it costs. */
function reshaped<State>(machine: Machine<State>, combine: Combine): Machine {
  if (combine === 'sum' || combine === 'maximum') return machine;
  type Erring = readonly [state: State, error: number];
  const price = (error: number, more: number): number => shaped(error + more, combine) - shaped(error, combine);
  const follow = (moves: readonly Move<State>[], error: number): Move<Erring>[] =>
    moves.map(([next, more]) => [
      [next, combine === 'count' ? Math.sign(error + more) : error + more],
      price(error, more),
    ]);
  const erring: Machine<Erring> = {
    start: [machine.start, 0],
    step: ([state, error], value) => follow(machine.step(state, value), error),
    silent: machine.silent && (([state, error]) => follow(machine.silent?.(state) ?? [], error)),
    finish: ([state, error]) => price(error, machine.finish(state)),
    key: ([state, error]) => `${error}:${machine.key(state)}`,
  };
  return erring;
}
