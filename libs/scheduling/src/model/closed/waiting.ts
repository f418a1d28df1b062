import { atLeast, FAR, minus, not, TRUE } from '@panfloor/constraints';
import { at, excessOf, type NoLater } from '../conditions';
import type { BatchModel } from '../open/batch-model';
import { firstStartOf, leastLengthOf } from '../spans';
import { isPlanned, startOf } from '../task-limits';
import type { Moment, TaskNode } from '../task-node';
import type { Context } from './context';

// The costs that a later start can lower. `last` are the nodes that may end last, and `startedEnd` is the last end of
// the tasks that have started.

/** The batch is as early as the least early of its ends, so search picks the one that counts. */
export function addEarliness(
  context: Context,
  { batch }: BatchModel,
  last: readonly TaskNode[],
  startedEnd: number,
): void {
  const { engine, costs, guard } = context;
  const { due, earlyWeight: weight = 0 } = batch;
  if (due === undefined || weight === 0 || startedEnd >= due || batch.tasks.length === 0) return;
  const early = engine.newVar(0, FAR);
  const picks = last.map((node) => {
    const pick = last.length === 1 && startedEnd === -Infinity ? guard : engine.newBool();
    for (const given of isPlanned(node)) if (pick !== guard) engine.addClause([not(pick), given]);
    engine.addDifference(minus(node.end.variable), due - node.end.offset, early, pick);
    return pick;
  });
  engine.addClause([not(guard), ...picks, ...(startedEnd > -Infinity ? [atLeast(early, due - startedEnd)] : [])]);
  costs.push({ variable: early, threshold: 0, weight });
}

export function addFlow(
  { engine, costs }: Context,
  { batch, nodes }: BatchModel,
  last: readonly TaskNode[],
  startedEnd: number,
): void {
  const { flowWeight = 0 } = batch;
  if (flowWeight === 0) return;
  const begun = firstStartOf(batch);
  const mayBeFirst = (node: TaskNode | undefined): node is TaskNode =>
    node !== undefined && node.task.after.every((before) => nodes[before]?.present !== TRUE);
  const firsts: { late: Moment; given: NoLater['given'] }[] =
    begun < Infinity
      ? [{ late: at(begun), given: [] }]
      : nodes.filter(mayBeFirst).map((node) => ({ late: startOf(node), given: isPlanned(node) }));
  const spans = last.flatMap((node) =>
    firsts.map(({ late, given }): NoLater => {
      const all = [...given, ...isPlanned(node)];
      const isOneTask = late.variable === node.end.variable;
      return isOneTask
        ? { early: at(node.end.offset), late: at(0), given: all }
        : { early: node.end, late, given: all };
    }),
  );
  const least = { early: at(Math.max(leastLengthOf(batch), startedEnd - begun)), late: at(0), given: [] };
  costs.push(...excessOf(engine, [[least, ...spans]], flowWeight));
}
