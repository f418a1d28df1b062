import { refuse } from '../input/findings';
import { LIMITS } from '../input/limits';
import { DAY } from '../time/duration';
import { TOO_FAR, utcText } from '../time/instant';
import type { Event } from './schema';

const FAR = LIMITS.yearsAhead * 366 * DAY;

const OBSERVED = new Set([
  'task.started',
  'task.finished',
  'task.progressed',
  'task.aborted',
  'vessel.emptied',
  'changeover.started',
  'changeover.finished',
  'upkeep.started',
  'upkeep.finished',
  'reading',
  'tank.measured',
  'resource.up',
]);

/**
 * Refuses times that can only be slips. These tests depend on when the event is heard, so the log is never put through
 * them again. `wall` is the wall clock of a plant that runs by it, and `latest` the latest time of any event so far.
 */
export function refuseImplausible(event: Event, latest: number | undefined, wall: number | undefined): void {
  if (event.type === 'event.voided') return;
  const now = wall ?? latest ?? event.at;
  const far = (key: string): never =>
    refuse(
      key,
      `this is over ${LIMITS.yearsAhead} years from the plant's time, ${utcText(Math.floor(now))}. Check the year.`,
    );
  if (event.at >= TOO_FAR) refuse('at', `this is after the year ${LIMITS.lastYear}. Check the year.`);
  if (Math.abs(event.at - now) > FAR) far('at');
  if (wall !== undefined && OBSERVED.has(event.type) && event.at > wall + LIMITS.clockSkewMinutes) {
    const remedy = 'Check the date and the time zone; for a rehearsal, give the plant "clock: events".';
    refuse('at', `this has not happened yet: it is now ${utcText(Math.floor(wall))}. ${remedy}`);
  }
  const times = event as Partial<Record<string, unknown>>;
  for (const key of ['release', 'until', 'start', 'arrives']) {
    if (typeof times[key] === 'number' && times[key] > Math.max(now, event.at) + FAR) far(key);
  }
  if (typeof times.start === 'number' && times.start < now - FAR) far('start');
}
