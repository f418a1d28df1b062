import type { Batch, Option, Problem } from './problem';
import type { Placement, Schedule } from './schedule';
import { runsOn } from './uses';

/** A task that has not started, in a machine's running order. */
export interface Run {
  readonly batch: Batch;
  readonly task: number;
  readonly option: Option;
  readonly placement: Placement;
}

/** By resource: the running order of each machine that is `wanted`. */
export function runningOrders(problem: Problem, schedule: Schedule, wanted: readonly boolean[]): Run[][] {
  const orders = problem.resources.map((): Run[] => []);
  for (const batch of wanted.includes(true) ? problem.batches : []) {
    const placements = schedule.get(batch.id) ?? [];
    for (let task = 0; task < placements.length; task++) {
      const placement = placements[task];
      if (!placement || batch.tasks[task].started) continue;
      const option = batch.tasks[task].options[placement.option];
      for (const { resource } of option.uses)
        if (wanted[resource] && runsOn(option, resource)) orders[resource].push({ batch, task, option, placement });
    }
  }
  return orders.map((order) => order.sort((a, b) => a.placement.start - b.placement.start));
}
