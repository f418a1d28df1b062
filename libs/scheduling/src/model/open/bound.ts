import type { Baseline } from '../../problem/schedule';
import { firstStartOf, leastLengthOf } from '../spans';
import type { OpenModel } from './open-model';
import { type ResourceModel, unitsOf } from './resource-model';

/** What the earliest times, as they stand in the engine, already cost. No plan ends before `leastEnd`. */
export function leastCost(
  { engine, batches, problem }: OpenModel,
  baseline?: Baseline,
  leastEnd = problem.now,
): number {
  const { now, makespanWeight, changeWeight = 0 } = problem;
  let lastEnd = leastEnd;
  let cost = 0;
  for (const { batch, nodes } of batches.values()) {
    const formers = changeWeight > 0 ? baseline?.get(batch.id) : undefined;
    let end = -Infinity;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      if (!node) end = Math.max(end, batch.tasks[index].started?.end ?? end);
      if (!node || !engine.isTrue(node.present)) continue;
      end = Math.max(end, engine.min(node.end.variable) + node.end.offset);
      const former = formers?.get(node.task.id);
      if (former) cost += changeWeight * Math.max(0, engine.min(node.start) - former.start);
    }
    if (batch.due !== undefined && end > batch.due) cost += (batch.weight ?? 1) * (end - batch.due);
    if (batch.flowWeight) cost += batch.flowWeight * Math.max(leastLengthOf(batch), end - firstStartOf(batch));
    lastEnd = Math.max(lastEnd, end);
  }
  return cost + makespanWeight * (lastEnd - now);
}

/** When the busiest resource can have done the work that is certain to come to it. */
export function busiestEnd(model: OpenModel): number {
  return model.resources.all.reduce((end, resource) => Math.max(end, endOfWork(model, resource)), model.problem.now);
}

function endOfWork({ engine }: OpenModel, { activities, index, resource }: ResourceModel): number {
  const certain = activities.filter(({ presence }) => engine.isTrue(presence));
  let energy = 0;
  let end = -Infinity;
  for (const { start, options } of certain.sort((a, b) => engine.min(b.start) - engine.min(a.start))) {
    energy += Math.min(...options.map((option) => option.duration * unitsOf(option, index)));
    end = Math.max(end, engine.min(start) + Math.ceil(energy / resource.capacity));
  }
  return end;
}
