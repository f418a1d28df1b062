import { isSame } from '../primitives/equality';
import type { Problem, Usage } from './problem';
import { type Run, runningOrders } from './running-orders';
import type { Placement, PlannedUpkeep, Schedule } from './schedule';

/** Of one machine. A set of them then fits in a byte. */
export const MOST_UPKEEPS = 8;

export function hasUpkeep({ resources }: Problem): boolean {
  return resources.some(({ upkeep }) => upkeep?.length);
}

export function usageOf({ resources, now }: Problem, resource: number, upkeep: number): Usage {
  return resources[resource].usage?.[upkeep] ?? { tasks: 0, work: 0, since: now };
}

export function upkeepIn(schedule: Schedule): PlannedUpkeep[] {
  const all: PlannedUpkeep[] = [];
  for (const placements of schedule.values())
    for (const placement of placements) if (placement?.upkeep) all.push(...placement.upkeep);
  return all;
}

/** A bit for the index of each. */
export function kindsOf(planned: readonly PlannedUpkeep[] = []): number {
  return planned.reduce((kinds, { upkeep }) => kinds | (1 << upkeep), 0);
}

/**
 * The schedule with these upkeeps in place of its own, less those that no task needs. A batch whose upkeeps stay the
 * same keeps its array.
 */
export function withUpkeep(problem: Problem, schedule: Schedule, planned: readonly PlannedUpkeep[]): Schedule {
  const wanted = problem.resources.map(({ upkeep = [] }) => upkeep.length > 0);
  const before = new Map<Placement, PlannedUpkeep[]>();
  runningOrders(problem, schedule, wanted).forEach((order, resource) => {
    problem.resources[resource].upkeep?.forEach((_, upkeep) => {
      const own = planned.filter((each) => each.resource === resource && each.upkeep === upkeep);
      for (const [each, next] of needed(problem, order, own.sort(byStart)))
        before.set(next, [...(before.get(next) ?? []), each].sort(byStart));
    });
  });
  const revised = new Map(schedule);
  const isStale = (placement: Placement | null): boolean =>
    placement !== null &&
    (placement.upkeep !== undefined || before.has(placement)) &&
    !isSame(placement.upkeep, before.get(placement));
  const renewed = ({ upkeep, ...rest }: Placement, own: PlannedUpkeep[] | undefined): Placement =>
    own ? { ...rest, upkeep: own } : rest;
  for (const [id, placements] of schedule) {
    if (placements.some(isStale))
      revised.set(
        id,
        placements.map((each) => (each && isStale(each) ? renewed(each, before.get(each)) : each)),
      );
  }
  return revised;
}

/** Of some upkeeps of one kind in the order of time: those that cannot be spared, each with the task that comes next. */
function needed(problem: Problem, order: readonly Run[], all: readonly PlannedUpkeep[]): [PlannedUpkeep, Placement][] {
  if (all.length === 0) return [];
  const [{ resource, upkeep }] = all;
  const { duration, every } = problem.resources[resource].upkeep?.[upkeep] ?? { duration: 0, every: {} };
  const kept: [PlannedUpkeep, Placement][] = [];
  let { tasks, work, since } = usageOf(problem, resource, upkeep);
  let place = 0;
  const passTo = (time: number): void => {
    for (; place < order.length && order[place].placement.start < time; place++) {
      tasks++;
      work += order[place].option.duration;
    }
  };
  passTo(all[0].start);
  all.forEach((each, index) => {
    const [first, tasksBefore, workBefore] = [place, tasks, work];
    passTo(all.at(index + 1)?.start ?? Infinity);
    if (place === first) return;
    const { option, placement } = order[place - 1];
    const time = (option.holds === resource ? placement.freed : placement.end) - since;
    if (tasks <= (every.tasks ?? tasks) && work <= (every.work ?? work) && time <= (every.time ?? time)) return;
    kept.push([each, order[first].placement]);
    [tasks, work, since] = [tasks - tasksBefore, work - workBefore, each.start + duration];
  });
  return kept;
}

function byStart(a: PlannedUpkeep, b: PlannedUpkeep): number {
  return a.start - b.start;
}
