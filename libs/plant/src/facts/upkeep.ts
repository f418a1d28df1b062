import type { EventOf } from '../events/schema';
import { refuse } from '../input/findings';
import { quoted, suggestion, unknownName } from '../input/spelling';
import type { Site, Upkeep } from '../site/site';
import { pausedEnd, workedIn } from '../time/calendar';
import { spokenDuration } from '../time/duration';
import { endOf, type Run } from './batch';
import type { Floor } from './equipment-notices';
import { pausesOf } from './progress';
import type { Ran } from './running-order';

export type UpkeepEvent = EventOf<'upkeep.started' | 'upkeep.finished'>;

/** An upkeep that has started. Times are whole minutes. */
export interface UpkeepRun {
  readonly start: number;
  /** For one that overruns, now. */
  readonly end: number;
  readonly isDone: boolean;
}

/** The use of a machine since its last upkeep of one kind. */
export interface Usage {
  readonly tasks: number;
  readonly work: number;
  readonly since: number;
}

export function checkUpkeepEvent({ resource, upkeep }: UpkeepEvent, { plant }: Floor): void {
  const machine =
    plant.resources.get(resource) ?? refuse('resource', unknownName('resource', resource, plant.resources.keys()));
  const known = machine.upkeep.map(({ id }) => id);
  if (!known.includes(upkeep))
    refuse(
      'upkeep',
      `${quoted(resource)} has no upkeep ${quoted(upkeep)}. ${suggestion(upkeep, known, 'Add it to the plant first.')}`,
    );
}

/**
 * Those of one kind that were reported up to `until`, the last first. A second start or finish within its duration
 * corrects the first. One that has no finish ends when a task starts there.
 */
export function* upkeepRunsOf(
  floor: Floor,
  machine: string,
  { id, duration }: Upkeep,
  now: number,
  until = Infinity,
): Generator<UpkeepRun, void> {
  const events = floor.upkeeps.get(machine) ?? [];
  const before = (index: number): number =>
    events.findLastIndex((event, at) => at < index && event.upkeep === id && event.at <= until);
  for (let index = before(events.length); index >= 0;) {
    const last = events[index];
    index = before(index);
    while (index >= 0 && events[index].type === last.type && events[index].at > last.at - duration)
      index = before(index);
    if (last.type === 'upkeep.started') {
      const start = Math.floor(last.at);
      const { runs } = floor.batches.orderOn(machine);
      const next = runs.at(runs.findLastIndex(({ run }) => run.start <= last.at) + 1)?.run.start ?? Infinity;
      yield next <= until && next < Infinity
        ? { start, end: Math.floor(next), isDone: true }
        : { start, end: Math.max(start + duration, now), isDone: false };
      continue;
    }
    const begun = index >= 0 && events[index].type === 'upkeep.started' ? events[index] : undefined;
    while (begun && index >= 0 && events[index].type === begun.type && events[index].at > begun.at - duration)
      index = before(index);
    yield { start: Math.floor(begun?.at ?? last.at - duration), end: Math.floor(last.at), isDone: true };
  }
}

/**
 * Running tasks count in full. With `place` and `until`, only the runs before that place in the machine's order, and the
 * upkeeps up to that time. Counting stops once it is beyond a limit.
 */
export function usageOf(
  floor: Floor,
  machine: string,
  upkeep: Upkeep,
  now: number,
  place = Infinity,
  until = Infinity,
): Usage {
  const [last] = upkeepRunsOf(floor, machine, upkeep, now, until);
  const { runs } = floor.batches.orderOn(machine);
  const { every } = upkeep;
  const since = last?.end ?? Math.floor(floor.clock?.first ?? now);
  let [tasks, work] = [0, 0];
  for (let at = Math.min(place, runs.length) - 1; at >= 0 && (every.tasks ?? every.work) !== undefined; at--) {
    const isBefore = last && Math.floor(runs[at].run.start) < (last.isDone ? last.end : last.start + 1);
    if (isBefore || tasks > (every.tasks ?? tasks) || work > (every.work ?? work)) break;
    tasks++;
    if (every.work !== undefined) work += workOf(floor, runs[at], now).work;
  }
  return { tasks, work, since };
}

/** The minutes that a run works, and its end. */
export function workOf(
  { batches, plant }: Floor,
  { batch, key, run }: Ran,
  now: number,
): { work: number; end: number } {
  const isOver = run.aborted !== undefined || run.end !== undefined;
  const task = isOver ? undefined : batches.named(batch).tasks.find((each) => each.key === key);
  const end = run.aborted ? Math.floor(run.aborted.at) : endOf(task ?? {}, run, now);
  return { work: workedIn(pausesOf(plant, run), plant.zone, { from: Math.floor(run.start), to: end }), end };
}

/** The same, as they were to be when it started. */
export function plannedWorkOf(site: Site, { way, start, dueEnd, stops }: Run): { work: number; end: number } {
  const work = workedIn(pausesOf(site, { way, stops }), site.zone, { from: Math.floor(start), to: dueEnd });
  return { work, end: stops ? pausedEnd(pausesOf(site, { way }), site.zone, Math.floor(start), work) : dueEnd };
}

/** The limit that one more task goes beyond, in words; nothing if it keeps them all. */
export function limitPassed(
  { every }: Upkeep,
  { tasks, work, since }: Usage,
  task: { work: number; end: number },
): string | undefined {
  if (tasks >= (every.tasks ?? Infinity)) return `${every.tasks} task${every.tasks === 1 ? '' : 's'}`;
  if (work + task.work > (every.work ?? Infinity)) return `${spokenDuration(every.work ?? 0)} of work`;
  return task.end - since > (every.time ?? Infinity) ? spokenDuration(every.time ?? 0) : undefined;
}
