import { FAR } from '@panfloor/constraints';
import type { Problem } from '../../problem/problem';
import type { Baseline } from '../../problem/schedule';

/**
 * A time by which some best schedule has ended. After the last date that the problem names, any stretch in which
 * nothing runs or must wait can be cut to a minute at no loss, so the tasks need no more than their lengths and waits.
 */
export function horizonOf(problem: Problem, baseline: Baseline | undefined): number {
  let lastDate = problem.now;
  let longestChangeover = 0;
  let upkeepInAll = 0;
  let work = 0;
  const note = (date: number | undefined): void => {
    if (date !== undefined && date > lastDate && date < FAR) lastDate = date;
  };
  for (const calendar of problem.calendars ?? []) note(calendar.at(-1));
  for (const { deliveries = [] } of problem.tanks ?? []) for (const { at } of deliveries) note(at);
  for (const { scope } of problem.rules ?? []) if (scope.per === 'period') scope.bounds.slice(-2).forEach(note);
  for (const { outages = [], changeovers = [], last, upkeep = [] } of problem.resources) {
    note(last?.end);
    for (const { duration } of upkeep) upkeepInAll += duration;
    for (const { to } of outages) note(Math.min(to, FAR - 1));
    for (const { duration } of changeovers) longestChangeover = Math.max(longestChangeover, duration);
  }
  const needsOwnInstants = problem.tanks !== undefined || problem.rules !== undefined;
  for (const { id, tasks, lags = [], due, earlyWeight } of problem.batches) {
    if (earlyWeight) note(due);
    const longestLags = tasks.map(() => 0);
    for (const { from, length } of lags) longestLags[from] = Math.max(longestLags[from], length);
    tasks.forEach(({ id: task, started, release, pin, options }, index) => {
      [started?.end, release, pin?.start, baseline?.get(id)?.get(task)?.start].forEach(note);
      const longest = started
        ? 0
        : Math.max(...options.map(({ duration, minWait = 0, startsAfter = 0 }) => duration + minWait + startsAfter));
      work += longest + longestLags[index] + longestChangeover + upkeepInAll + (needsOwnInstants ? 1 : 0);
    });
  }
  return Math.min(FAR, lastDate + work);
}
