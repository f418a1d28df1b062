import {
  atMost,
  type Cost,
  type Engine,
  type Future,
  type Lit,
  meaningOf,
  not,
  openRule,
  type Term,
  TRUE,
  violationOf,
} from '@panfloor/constraints';
import type { Rule } from '../../problem/problem';
import { nearPeriods, type Periods } from '../../cost/rule';
import { at, excessOf } from '../conditions';
import type { Moment } from '../task-node';
import { sourcesOf, termOf } from '../open/terms';
import type { Context } from './context';
import { inRunningOrder, valuedActivities } from './running-order';

/** One sequence of a rule. It is judged only where `counts` holds, and charged for shortfall only if it is near. */
interface Sequence {
  readonly terms: readonly Term[];
  readonly period?: number;
  readonly counts?: Lit;
}

/** Adds every rule's limits and costs. Of the periods beyond the look-ahead, only those that begin before `reach`. */
export function addRules(context: Context, reach: number): void {
  const { engine, model } = context;
  for (const rule of model.problem.rules ?? []) {
    const { scope, series, spec } = rule;
    const known = sourcesOf(rule, model.batches).map((source) => termOf(engine, source, series));
    if (scope.per === 'batches') addSequence(context, rule, { terms: known });
    else if (scope.per === 'period') addPeriods(context, rule, scope, known, reach);
    else {
      const members = valuedActivities(context, model.resources.all[scope.resource], series);
      const terms = meaningOf(spec).dependsOnOrder ? inRunningOrder(context, members, series) : members;
      addSequence(context, rule, { terms: [...known, ...terms] });
    }
  }
}

export function periodsUpTo(periods: Periods, reach: number): number {
  let count = nearPeriods(periods);
  while (periods.bounds[2 * count] < reach) count++;
  return count;
}

function addPeriods(context: Context, rule: Rule, periods: Periods, history: readonly Term[], reach: number): void {
  const { engine } = context;
  const { bounds } = periods;
  const members = endingTerms(context, rule.series).map((member) => ({
    ...member,
    endsBy: endLiterals(engine, member.end),
  }));
  for (let period = 0, count = periodsUpTo(periods, reach); period < count; period++) {
    const inside = members
      .map(({ variable, presence, endsBy }) => ({
        variable,
        presence: engine.allOf([presence, not(endsBy(bounds[2 * period])), endsBy(bounds[2 * period + 1])]),
      }))
      .filter(({ presence }) => !engine.isFalse(presence));
    const terms = period === 0 ? [...history, ...inside] : inside;
    const counts = period < nearPeriods(periods) ? undefined : engine.anyOf(terms.map(({ presence }) => presence));
    addSequence(context, rule, { terms, period, counts });
  }
}

function endingTerms({ engine, model }: Context, series: number): (Term & { readonly end: Moment })[] {
  return [...model.batches.values()].flatMap(({ batch, nodes }) =>
    batch.tasks.flatMap(({ started, options }, index) => {
      const node = nodes[index];
      const value = options[0].values?.[series];
      if (node) return node.termOf(series) ? [{ ...termOf(engine, node, series), end: node.end }] : [];
      return started && value !== undefined ? [{ ...termOf(engine, value, series), end: at(started.end) }] : [];
    }),
  );
}

function endLiterals(engine: Engine, { variable, offset }: Moment): (time: number) => Lit {
  const literals = new Map<number, Lit>();
  return (time) => {
    const literal = literals.get(time) ?? engine.literalOf(atMost(variable, time - offset));
    literals.set(time, literal);
    return literal;
  };
}

function addSequence({ engine, costs, limits }: Context, rule: Rule, { terms, period, counts }: Sequence): void {
  const { spec, future, softWeight, shortfallWeight, excessWeight = 1 } = rule;
  if (counts !== undefined && engine.isFalse(counts)) return;
  const priced = (weight: number, open?: Future): Cost[] => {
    const early = { variable: violationOf(engine, spec, terms, open), offset: 0 };
    return excessOf(engine, [[{ early, late: at(0), given: [counts ?? TRUE] }]], weight);
  };
  if (softWeight !== undefined) {
    if (softWeight > 0) costs.push(...priced(softWeight, future));
    return;
  }
  if (future && shortfallWeight && counts === undefined) costs.push(...priced(shortfallWeight));
  const enforce = (guard: Lit): void => {
    const binds = engine.allOf([guard, counts ?? TRUE]);
    const constraint = openRule(engine, spec, { terms, future: future ?? { values: [], count: 0 }, guard: binds });
    if (!future) constraint.close();
  };
  const limit = { kind: 'rule', rule: rule.id, ...(period !== undefined && { period }) } as const;
  limits.push({ limit, enforce, excess: () => priced(excessWeight, future) });
}
