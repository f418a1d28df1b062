import type { Limit } from '../../problem/limits';
import type { Batch, Outage, Problem, Rule } from '../../problem/problem';
import type { Schedule } from '../../problem/schedule';
import { takenBy } from '../../problem/uses';

/** A clash is sought among at most this many tasks. */
const MOST_TASKS = 80;

/** Whether the engine usually settles the whole problem within a few turns. */
export function isSmall({ batches }: Problem): boolean {
  return plannedTasks(batches) <= MOST_TASKS;
}

function plannedTasks(batches: readonly Batch[]): number {
  return batches.reduce((sum, { tasks }) => sum + tasks.filter(({ started }) => !started).length, 0);
}

/** The batches whose limit this is. A tank, a period and a machine's order belong to none. */
export function ownersOf(limit: Limit, { rules = [] }: Problem): readonly string[] {
  if ('batch' in limit) return [limit.batch];
  const scope = limit.kind === 'rule' ? rules.find(({ id }) => id === limit.rule)?.scope : undefined;
  return scope?.per === 'batches' ? scope.batches : [];
}

/**
 * A problem that is small enough to search: the limit's own batches, and those nearest in time that cannot just wait.
 * Nothing for a limit that has no batches of its own, or too many.
 */
export function neighbourhoodOf(limit: Limit, problem: Problem, schedule: Schedule): Problem | undefined {
  const owners = new Set(ownersOf(limit, problem));
  const kept = problem.batches.filter(({ id }) => owners.has(id));
  let room = MOST_TASKS - plannedTasks(kept);
  if (kept.length === 0 || room < 0) return undefined;
  const endOf = ({ id }: Batch): number =>
    Math.max(...(schedule.get(id) ?? []).map((placement) => placement?.end ?? 0));
  const end = endOf(kept[0]);
  const rivals = problem.batches
    .filter((batch) => !owners.has(batch.id) && isPressed(batch))
    .map((batch) => ({ batch, distance: Math.abs(endOf(batch) - end) }))
    .sort((a, b) => a.distance - b.distance);
  for (const { batch } of rivals) {
    room -= plannedTasks([batch]);
    if (room < 0) break;
    kept.push(batch);
  }
  return restricted(problem, kept);
}

function isPressed({ deadline, tasks }: Batch): boolean {
  return deadline !== undefined || tasks.some(({ pin, startBy, started }) => (pin ?? startBy ?? started) !== undefined);
}

/** Only these batches, and no limit that others could help to keep. Tasks that are running stay, as outages. */
export function restricted(problem: Problem, batches: readonly Batch[]): Problem {
  const ids = new Set(batches.map(({ id }) => id));
  const running = problem.resources.map((): Outage[] => []);
  for (const { id, tasks } of problem.batches) {
    for (const { started, options } of ids.has(id) ? [] : tasks) {
      if (!started || started.done || options[0].duration === 0) continue;
      for (const use of options[0].uses)
        running[use.resource].push(...takenBy(problem, use, started.start, started.end));
    }
  }
  const isInside = ({ scope }: Rule): boolean => scope.per === 'batches' && scope.batches.every((id) => ids.has(id));
  return {
    ...problem,
    batches,
    resources: problem.resources.map((given, index) => ({
      ...given,
      outages: running[index].concat(given.outages ?? []),
    })),
    rules: problem.rules?.filter(isInside),
    tanks: undefined,
  };
}

/** The problem as if these resources never ran short. */
export function withoutResources(problem: Problem, spare: ReadonlySet<number>): Problem {
  const batches = problem.batches.map((batch) => ({
    ...batch,
    tasks: batch.tasks.map((task) => ({
      ...task,
      options: task.options.map((option) => ({
        ...option,
        uses: option.uses.filter(({ resource }) => !spare.has(resource)),
        holds: spare.has(option.holds ?? -1) ? undefined : option.holds,
      })),
    })),
  }));
  return { ...problem, batches };
}
