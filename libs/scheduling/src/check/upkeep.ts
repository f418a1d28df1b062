import type { Upkeep, Usage } from '../problem/problem';
import type { PlannedUpkeep } from '../problem/schedule';
import { type Audit, heldBy } from './audit';
import { fitsOneStretch } from './calendar';
import type { Loads } from './capacity';
import type { RunningOrder } from './running-order';

/** A task on a machine with upkeep. */
interface Work {
  readonly start: number;
  readonly duration: number;
  readonly freed: number;
}

/** Checks that each upkeep can be done and is needed, and that no task goes beyond a limit. Adds them to `loads`. */
export function checkUpkeep(audit: Audit, planned: readonly PlannedUpkeep[], order: RunningOrder, loads: Loads): void {
  const { resources, now } = audit.problem;
  for (const each of planned) checkOne(audit, each, loads);
  if (!resources.some(({ upkeep }) => upkeep?.length)) return;
  const work = resources.map((): Work[] => []);
  order.forEachTurn((resource, option, { start, end, freed }) =>
    work[resource].push({ start, duration: option.duration, freed: heldBy(option) === resource ? freed : end }),
  );
  resources.forEach(({ upkeep = [], usage = [] }, resource) => {
    upkeep.forEach((kind, index) => {
      const starts = planned.flatMap((each) => (each.resource === resource && each.upkeep === index ? each.start : []));
      const fault = faultOf(
        kind,
        usage.at(index) ?? { tasks: 0, work: 0, since: now },
        starts.sort((a, b) => a - b),
        work[resource],
      );
      if (fault) audit.faults.push(`upkeep ${index} of resource ${resource} ${fault}`);
    });
  });
}

function checkOne({ problem, faults }: Audit, { resource, upkeep, start }: PlannedUpkeep, loads: Loads): void {
  const name = `upkeep ${upkeep} of resource ${resource} at ${start}`;
  const kind = problem.resources[resource]?.upkeep?.[upkeep];
  if (!kind || !Number.isInteger(start) || start < problem.now) return void faults.push(`${name} is unknown, or past`);
  const { duration, calendar, crew = [] } = kind;
  const hours = calendar === undefined ? undefined : problem.calendars?.[calendar];
  if (hours && !fitsOneStretch(hours, start, duration)) faults.push(`${name} lies outside working time`);
  for (const use of [{ resource, units: 1 }, ...crew])
    loads.add(use.resource, use.units, start, start + duration, true);
}

function faultOf(
  { duration, every }: Upkeep,
  first: Usage,
  starts: readonly number[],
  all: readonly Work[],
): string | undefined {
  const isBeyond = ({ tasks, work, since }: Usage, freed: number): boolean =>
    tasks > (every.tasks ?? Infinity) || work > (every.work ?? Infinity) || freed - since > (every.time ?? Infinity);
  const after = ({ tasks, work, since }: Usage, task: Work): Usage => ({
    tasks: tasks + 1,
    work: work + task.duration,
    since,
  });
  // `without` is the use that there would be if the last upkeep were left out.
  let [usage, without, isNeeded, next] = [first, first, true, 0];
  for (const task of [...all, undefined]) {
    for (; next < starts.length && starts[next] < (task?.start ?? Infinity); next++) {
      if (!isNeeded) return `at ${starts[next - 1]} is needed by no task`;
      [without, usage, isNeeded] = [usage, { tasks: 0, work: 0, since: starts[next] + duration }, false];
    }
    if (!task) break;
    [usage, without] = [after(usage, task), after(without, task)];
    if (isBeyond(usage, task.freed)) return `is missing before the task at ${task.start}`;
    isNeeded ||= isBeyond(without, task.freed);
  }
  return isNeeded ? undefined : `at ${starts[next - 1]} is needed by no task`;
}
