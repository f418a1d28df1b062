import type { Problem } from '../problem/problem';
import type { Baseline } from '../problem/schedule';
import { tasksOf } from './edits';

/**
 * From `quietFrom` on, nothing is tied to the clock that makes later better. So where all tasks pause after it for more
 * than `longestPause`, those that follow can be brought forward together at no loss.
 */
export function horizonOf(
  problem: Problem,
  baseline: Baseline | undefined,
): { quietFrom: number; longestPause: number } {
  const { now, resources, batches, calendars = [], tanks = [], rules = [] } = problem;
  const tasks = tasksOf(problem);
  const instants = [
    ...calendars.flat(),
    ...resources.flatMap(({ outages = [], last }) => [last?.end, ...outages.map(({ to }) => to)]),
    ...tanks.flatMap(({ deliveries = [] }) => deliveries.map(({ at }) => at)),
    ...rules.flatMap(({ scope }) => (scope.per === 'period' ? scope.bounds : [])),
    ...batches.map(({ due, earlyWeight }) => (earlyWeight ? due : now)),
    ...tasks.flatMap(({ task }) => [task.release, task.pin?.start, task.started?.end]),
    ...tasks.map(({ batch, task }) => baseline?.get(batch.id)?.get(task.id)?.start),
  ];
  const pauses = [
    ...resources.flatMap(({ changeovers = [] }) => changeovers.map(({ duration }) => duration)),
    ...batches.flatMap(({ lags = [] }) => lags.map(({ length }) => length)),
    ...tasks.flatMap(({ task }) => task.options.map(({ minWait = 0, startsAfter = 0 }) => minWait + startsAfter)),
    // Upkeeps and a changeover may all wait for one crew.
    resources.flatMap(({ upkeep = [] }) => upkeep).reduce((sum, { duration }) => sum + duration, 0) +
      Math.max(0, ...resources.flatMap(({ changeovers = [] }) => changeovers.map(({ duration }) => duration))),
  ];
  // A pause of 1 keeps apart the flows of a tank, which would otherwise net out.
  return {
    quietFrom: Math.max(now, ...instants.map((instant) => instant ?? now)),
    longestPause: Math.max(1, ...pauses),
  };
}
