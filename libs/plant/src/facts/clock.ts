import type { Event } from '../events/schema';

/** How far the events have taken the plant's time. */
export interface Clock {
  readonly first: number;
  readonly latest: number;
  /** The latest report of work, which `now` can never be before. */
  readonly latestWork: number;
}

const WORK = new Set<Event['type']>([
  'task.started',
  'task.progressed',
  'task.finished',
  'task.aborted',
  'changeover.started',
  'changeover.finished',
  'upkeep.started',
  'upkeep.finished',
]);

/** A void does not move the clock, since it may be there to take back a wrong date. */
export function clockAfter(clock: Clock | undefined, { type, at }: Event): Clock | undefined {
  if (type === 'event.voided') return clock;
  const work = WORK.has(type) ? at : -Infinity;
  if (!clock) return { first: at, latest: at, latestWork: work };
  return {
    first: Math.min(clock.first, at),
    latest: Math.max(clock.latest, at),
    latestWork: Math.max(clock.latestWork, work),
  };
}
