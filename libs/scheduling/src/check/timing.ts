import type { Batch, Option, Started } from '../problem/problem';
import type { Placement, Placements } from '../problem/schedule';
import { type Audit, heldBy } from './audit';
import { endOfWork } from './calendar';

export function checkStarted(audit: Audit, batch: Batch, index: number, fact: Started, placement: Placement): void {
  if (placement.start !== fact.start || placement.end !== fact.end) {
    audit.taskFault(batch, index, `runs from ${fact.start} to ${fact.end}, not ${placement.start} to ${placement.end}`);
  }
}

/** The times of a task that has not started: the clock, its release, its calendar and its length. */
export function checkTimes(audit: Audit, batch: Batch, index: number, option: Option, placement: Placement): void {
  const { now, calendars } = audit.problem;
  const { start, end } = placement;
  const { release } = batch.tasks[index];
  if (start < now) audit.taskFault(batch, index, `starts at ${start}, before now (${now})`);
  if (release !== undefined && start < release) {
    audit.taskFault(batch, index, `starts at ${start}, before its release (${release})`);
  }
  const { duration } = option;
  const calendar = calendars && duration > 0 && option.calendar !== undefined ? calendars[option.calendar] : undefined;
  const trueEnd = calendar ? endOfWork(calendar, start, duration) : start + duration;
  if (trueEnd === undefined) {
    audit.taskFault(batch, index, `starts at ${start}, outside working time`);
  } else if (trueEnd !== start + duration && !option.pausable) {
    audit.taskFault(batch, index, `starts at ${start} and does not fit in one stretch of working time`);
  } else if (end !== trueEnd) {
    audit.taskFault(batch, index, `starts at ${start} and so ends at ${trueEnd}, not ${end}`);
  }
}

/** The order and waits between a task that has not started and those that it follows. */
export function checkWaits(audit: Audit, batch: Batch, placements: Placements, index: number, option: Option): void {
  const { start, end } = placements[index] as Placement;
  const { minWait = 0, maxWait, startsAfter } = option;
  for (const before of batch.tasks[index].after) {
    const earlier = placements[before];
    if (!earlier) continue;
    const wait = start - earlier.end;
    if (startsAfter !== undefined) {
      if (start >= earlier.start + startsAfter && end >= earlier.end) continue;
      audit.taskFault(
        batch,
        index,
        `starts too soon after ${JSON.stringify(batch.tasks[before].id)}, or ends before it`,
      );
    } else if (wait < minWait) {
      const followed = JSON.stringify(batch.tasks[before].id);
      audit.taskFault(batch, index, `starts ${wait} after the end of ${followed}, but must wait ${minWait}`);
    }
    if (maxWait !== undefined) audit.exceed('maxWait', wait - maxWait);
  }
}

export function checkSameMachines(audit: Audit, batch: Batch, placements: Placements): void {
  let machines: Map<number, number | undefined> | undefined;
  for (let index = 0; index < placements.length; index++) {
    const { sameMachine, started, options } = batch.tasks[index];
    const placement = placements[index];
    if (sameMachine === undefined || started || !placement) continue;
    const { machine } = options[placement.option];
    if (machines?.has(sameMachine) && machines.get(sameMachine) !== machine)
      audit.taskFault(batch, index, 'is not on the machine of those that it must share one with');
    (machines ??= new Map()).set(sameMachine, machine);
  }
}

export function checkLags(audit: Audit, batch: Batch, placements: Placements): void {
  if (!batch.lags) return;
  for (const { from, to, length } of batch.lags) {
    const first = placements[from];
    const second = placements[to];
    if (!first || !second || batch.tasks[to].started || second.start >= first.start + length) continue;
    audit.taskFault(batch, to, `breaks its lag of ${length} from ${JSON.stringify(batch.tasks[from].id)}`);
  }
}

/** Prices each vessel of the batch that is freed before all that follows has taken the product out. */
export function scoreHolds(audit: Audit, { tasks }: Batch, placements: Placements): void {
  const vessels = placements.map((placement, index) =>
    placement ? heldBy(tasks[index].options[placement.option]) : undefined,
  );
  const emptied = tasks.map(() => -Infinity);
  for (let index = 0; index < tasks.length; index++) {
    const placement = placements[index];
    if (!placement || tasks[index].started) continue;
    const { empties, uses } = tasks[index].options[placement.option];
    for (const before of tasks[index].after) {
      const isElsewhere = empties && uses.every(({ resource, units }) => resource !== vessels[before] || units === 0);
      emptied[before] = Math.max(emptied[before], isElsewhere ? placement.end : placement.start);
    }
  }
  vessels.forEach((vessel, index) => {
    if (vessel !== undefined) audit.exceed('hold', emptied[index] - (placements[index] as Placement).freed);
  });
}
