import { type Engine, type Term, TRUE } from '@panfloor/constraints';
import type { Rule } from '../../problem/problem';
import type { BatchModel } from './batch-model';
import type { TaskNode } from '../task-node';

/** Where a term of a rule's sequence comes from: a value that is known, or a task that is still to be planned. */
export type Source = number | TaskNode;

export function valuesOf({ task }: TaskNode, series: number): number[] {
  return task.options.flatMap(({ values }) => values?.[series] ?? []);
}

/** The sequence of a rule on batches, in order. */
export function sourcesOf({ scope, series, history = [] }: Rule, batches: ReadonlyMap<string, BatchModel>): Source[] {
  const sources: Source[] = [...history];
  if (scope.per !== 'batches') return sources;
  for (const id of scope.batches) {
    const { batch, nodes = [] } = batches.get(id) ?? {};
    batch?.tasks.slice(0, scope.firstTasks).forEach(({ options }, index) => {
      const value = options.find(({ values }) => values?.[series] !== undefined)?.values?.[series];
      if (value !== undefined) sources.push(nodes[index] ?? value);
    });
  }
  return sources;
}

/** An expected task's term counts only where it comes. */
export function termOf(engine: Engine, source: Source, series: number): Term {
  if (typeof source === 'number') return { variable: engine.newVar(source, source), presence: TRUE };
  const { variable, presence } = source.termOf(series) as Term;
  return { variable, presence: engine.allOf([presence, source.comes]) };
}
