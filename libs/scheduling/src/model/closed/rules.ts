import { type Cost, type Future, meaningOf, openRule, type Term, TRUE, violationOf } from '@panfloor/constraints';
import { nearPeriods, type Periods } from '../../problem/rule-price';
import { at, excessOf } from '../conditions';
import { limitOf, type Sequence, sequencesOf, termOf } from '../open/sequences';
import type { Context } from './context';
import { inRunningOrder } from './running-order';

/** Adds every rule's limits and costs. Of the periods beyond the look-ahead, only those that begin before `reach`. */
export function addRules(context: Context, reach: number): void {
  const { problem, batches, softRules } = context.model;
  const { rules = [] } = problem;
  softRules.update(rules.filter(({ softWeight = 0 }) => softWeight > 0));
  for (const rule of rules) {
    const periods = rule.scope.per === 'period' ? periodsUpTo(rule.scope, reach) : 0;
    for (const sequence of sequencesOf(rule, batches, periods)) addSequence(context, sequence);
  }
}

export function periodsUpTo(periods: Periods, reach: number): number {
  let count = nearPeriods(periods);
  while (periods.bounds[2 * count] < reach) count++;
  return count;
}

function termsOf(context: Context, sequence: Sequence): Term[] {
  const { engine, model } = context;
  const { scope, spec, series, history = [] } = sequence.rule;
  if (scope.per === 'resource' && meaningOf(spec).dependsOnOrder) {
    const past = history.map((value) => termOf(engine, sequence, value));
    return [...past, ...inRunningOrder(context, model.resources.all[scope.resource], series)];
  }
  const terms = sequence.sources.map((source) => termOf(engine, sequence, source));
  return terms.filter(({ presence }) => !engine.isFalse(presence));
}

function addSequence(context: Context, sequence: Sequence): void {
  const { engine, model, costs, limits } = context;
  const { spec, scope, future, softWeight, shortfallWeight, excessWeight = 1 } = sequence.rule;
  if (softWeight === 0) return;
  const open = softWeight && model.softRules.find(sequence);
  if (open) return void costs.push({ variable: open.violation, threshold: 0, weight: softWeight });
  const terms = termsOf(context, sequence);
  // A period beyond the look-ahead is judged only if it has a task, and has no shortfall.
  const isFar = scope.per === 'period' && (sequence.period ?? 0) >= nearPeriods(scope);
  const counts = isFar ? engine.anyOf(terms.map(({ presence }) => presence)) : TRUE;
  if (engine.isFalse(counts)) return;
  const priced = (weight: number, rest?: Future): Cost[] => {
    const early = { variable: violationOf(engine, spec, terms, rest), offset: 0 };
    return excessOf(engine, [[{ early, late: at(0), given: [counts] }]], weight);
  };
  if (softWeight !== undefined) return void costs.push(...priced(softWeight, future));
  if (future && shortfallWeight && !isFar) costs.push(...priced(shortfallWeight));
  limits.push({
    limit: limitOf(sequence),
    enforce: (guard) => {
      const binds = engine.allOf([guard, counts]);
      const constraint = openRule(engine, spec, { terms, future: future ?? { values: [], count: 0 }, guard: binds });
      if (!future) constraint.close();
    },
    excess: () => priced(excessWeight, future),
  });
}
