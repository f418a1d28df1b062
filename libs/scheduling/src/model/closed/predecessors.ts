import { awaitedBy, isFirst } from '../../problem/order';
import { at, type Conditions, enforce } from '../conditions';
import type { BatchModel } from '../open/batch-model';
import { isPlanned, startOf } from '../task-limits';
import type { TaskNode } from '../task-node';
import type { Context } from './context';

/**
 * Puts a first task behind the work of other batches that it follows, and returns its longest waits after that work.
 * The order is left out of the open model, where a batch can be retired only because no other follows it.
 */
export function addPredecessors({ engine, model, guard }: Context, { batch }: BatchModel, node: TaskNode): Conditions {
  if (!batch.after || !isFirst(node.task)) return [];
  return awaitedBy(batch, model.problem.batches).flatMap(({ batch: { id, tasks }, task, maxWait }) => {
    const earlier = model.batches.get(id)?.nodes[task];
    const end = earlier?.end ?? at(tasks[task].started?.end ?? 0);
    const given = [...isPlanned(node), ...(earlier ? isPlanned(earlier) : [])];
    enforce(engine, [[{ early: end, late: startOf(node), given }]], guard);
    if (maxWait === undefined) return [];
    return [[{ early: startOf(node), late: { variable: end.variable, offset: end.offset + maxWait }, given }]];
  });
}
