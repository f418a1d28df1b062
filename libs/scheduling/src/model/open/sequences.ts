import { type Engine, type Lit, not, type Term, TRUE } from '@panfloor/constraints';
import { periodOf } from '../../problem/rule-price';
import type { Limit } from '../../problem/limits';
import type { Rule } from '../../problem/problem';
import type { TaskNode } from '../task-node';
import type { BatchModel } from './batch-model';
import { unitsOf } from './resource-model';

/** Where a term of a rule's sequence comes from: a value that is known, or a task that is still to be planned. */
export type Source = number | TaskNode;

/** What a rule judges, or one period of it. For a resource, the tasks are in no order. */
export interface Sequence {
  readonly rule: Rule;
  readonly period?: number;
  readonly sources: readonly Source[];
}

export function limitOf({ rule, period }: Sequence): Limit {
  return { kind: 'rule', rule: rule.id, ...(period !== undefined && { period }) };
}

export function valuesOf({ task }: TaskNode, series: number): number[] {
  return task.options.flatMap(({ values }) => values?.[series] ?? []);
}

/** The one sequence of a rule, or those of its first `periods` periods. */
export function sequencesOf(rule: Rule, batches: ReadonlyMap<string, BatchModel>, periods: number): Sequence[] {
  const { scope, series, history = [] } = rule;
  const members: { readonly source: Source; readonly end?: number }[] = [];
  for (const id of scope.per === 'batches' ? scope.batches : batches.keys()) {
    const { batch, nodes = [] } = batches.get(id) ?? {};
    batch?.tasks.slice(0, scope.per === 'batches' ? scope.firstTasks : undefined).forEach((task, index) => {
      const options =
        scope.per === 'resource'
          ? task.options.filter((way) => !task.started && unitsOf(way, scope.resource) > 0)
          : task.options;
      const value = options.find(({ values }) => values?.[series] !== undefined)?.values?.[series];
      if (value !== undefined) members.push({ source: nodes[index] ?? value, end: task.started?.end });
    });
  }
  if (scope.per !== 'period') return [{ rule, sources: [...history, ...members.map(({ source }) => source)] }];
  return Array.from({ length: periods }, (_, period) => {
    const inside = members.filter(({ end }) => end === undefined || periodOf(scope, end) === period);
    return { rule, period, sources: [...(period === 0 ? history : []), ...inside.map(({ source }) => source)] };
  });
}

/** A task's term counts only where the task comes, and ends in the period or runs on the resource. */
export function termOf(engine: Engine, { rule: { series, scope }, period = 0 }: Sequence, source: Source): Term {
  if (typeof source === 'number') return { variable: engine.newVar(source, source), presence: TRUE };
  const { variable, presence } = source.termOf(series) as Term;
  const needs: Lit[] = [presence, source.comes];
  if (scope.per === 'resource') needs.push(source.options.where((option) => unitsOf(option, scope.resource) > 0));
  if (scope.per === 'period')
    needs.push(not(source.endsBy(scope.bounds[2 * period])), source.endsBy(scope.bounds[2 * period + 1]));
  return { variable, presence: engine.allOf(needs) };
}
