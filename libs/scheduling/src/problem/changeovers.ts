import { lastStartWithPauses } from './calendar';
import type { Batch, Calendar, Changeover, Problem, Resource, Task } from './problem';
import { type Run, runningOrders } from './running-orders';
import type { Schedule } from './schedule';

export function hasChangeovers({ changeovers }: Resource): boolean {
  return changeovers?.some(({ duration, cost = 0 }) => duration > 0 || cost > 0) ?? false;
}

export function isPriced({ changeoverWeight = 0 }: Problem, { duration, cost = 0 }: Changeover): boolean {
  return cost > 0 || (changeoverWeight > 0 && duration > 0);
}

/** What a changeover costs before a task that starts at `start`. */
export function priceOf(
  { now, changeoverWeight = 0 }: Problem,
  { duration, cost = 0 }: Changeover,
  start: number,
): number {
  return cost + changeoverWeight * Math.min(duration, start - now);
}

/** The calendar whose breaks a changeover pauses for, if any. */
export function breaksOf({ calendars }: Problem, { pausable, calendar, duration }: Changeover): Calendar | undefined {
  return pausable && duration > 0 && calendar !== undefined ? calendars?.[calendar] : undefined;
}

/** When a changeover begins that is done right before `start`. */
export function beginOf(problem: Problem, changeover: Changeover, start: number): number {
  const breaks = breaksOf(problem, changeover);
  return breaks ? lastStartWithPauses(breaks, start, changeover.duration) : start - changeover.duration;
}

/** Whether a task follows the one that started last on a machine, and that one holds it. */
export function followsLastHolder({ resources }: Problem, { tasks }: Batch, { after }: Task, machine: number): boolean {
  const { last } = resources[machine];
  return after.some((before) => {
    const { started, options } = tasks[before];
    const [{ holds, duration, family }] = options;
    return (
      started !== undefined && holds === machine && duration > 0 && last?.end === started.end && last.family === family
    );
  });
}

export interface PlannedChangeover {
  readonly resource: number;
  readonly changeover: Changeover;
  /** The task that it comes right before, and the one before that unless it has started. */
  readonly next: Run;
  readonly previous: Run | undefined;
}

const lookups = new WeakMap<readonly Changeover[], Map<number | undefined, Map<number | undefined, Changeover>>>();

export function changeoverBetween(
  { changeovers }: Resource,
  from: number | undefined,
  to: number | undefined,
): Changeover | undefined {
  let rows = changeovers && lookups.get(changeovers);
  if (changeovers && !rows) {
    lookups.set(changeovers, (rows = new Map<number | undefined, Map<number | undefined, Changeover>>()));
    for (const each of changeovers)
      rows.set(each.from, (rows.get(each.from) ?? new Map<number, Changeover>()).set(each.to, each));
  }
  return rows?.get(from)?.get(to);
}

/** The changeovers of a schedule, machine by machine and in the order of time. */
export function changeoversIn(problem: Problem, schedule: Schedule): PlannedChangeover[] {
  const { resources } = problem;
  const planned: PlannedChangeover[] = [];
  const wanted = resources.map(({ changeovers }) => changeovers !== undefined);
  runningOrders(problem, schedule, wanted).forEach((order, resource) => {
    const machine = resources[resource];
    order.forEach((next, place) => {
      const previous = place > 0 ? order[place - 1] : undefined;
      const changeover = changeoverBetween(machine, (previous?.option ?? machine.last)?.family, next.option.family);
      if (changeover && !(machine.holdsWithoutChangeover && staysIn(problem, resource, previous, next)))
        planned.push({ resource, changeover, next, previous });
    });
  });
  return planned;
}

function staysIn(problem: Problem, machine: number, previous: Run | undefined, { batch, task }: Run): boolean {
  if (!previous) return followsLastHolder(problem, batch, batch.tasks[task], machine);
  return (
    previous.batch === batch && previous.option.holds === machine && batch.tasks[task].after.includes(previous.task)
  );
}
