import type { Site } from '../site/site';
import { offShift, timeIn, type Calendar, type Hours } from '../time/calendar';
import { WEEK } from '../time/duration';
import { gaps, type Span } from '../time/spans';
import { Zone } from '../time/zone';

const ONE_WEEK = { from: 0, to: WEEK };

const weeks = new WeakMap<Site['resources'], Map<string, Week>>();

/**
 * An ordinary week of some resources, which comes round for ever: no closed days and no clock change, since neither
 * recurs weekly. It answers whether work can ever be done, not when.
 */
export class Week {
  private readonly working: number[] = [];
  /** For each minute, how many before it are worked, and how many lack the capacity. */
  private readonly workedBefore = new Int32Array(WEEK + 1);
  private readonly shortBefore = new Int32Array(WEEK + 1);

  private constructor(calendars: readonly Calendar[], short: readonly Hours[]) {
    const isWorked = minutesOf(gaps(offShift(calendars, Zone.utc, ONE_WEEK), ONE_WEEK));
    const isShort = minutesOf(timeIn(short, Zone.utc, ONE_WEEK));
    for (let minute = 0; minute < WEEK; minute++) {
      if (isWorked[minute]) this.working.push(minute);
      this.workedBefore[minute + 1] = this.working.length;
      this.shortBefore[minute + 1] = this.shortBefore[minute] + isShort[minute];
    }
  }

  /** Nothing where the units are to be had at every hour. Work that is pausable pauses for a shift that lacks them. */
  static of(uses: ReadonlyMap<string, number>, { resources, shifts }: Site, pausable = false): Week | undefined {
    const calendars = new Map<string, Calendar>();
    const short = new Map<string, Hours>();
    for (const [name, units] of uses) {
      const { calendar, byShift = [] } = resources.get(name) ?? {};
      if (calendar?.weekly) calendars.set(calendar.id, { weekly: calendar.weekly, closed: [] });
      for (const [shift, capacity] of byShift) if (capacity < units) short.set(shift, shifts.get(shift) as Hours);
    }
    if (calendars.size + short.size === 0) return undefined;
    const known = weeks.get(resources) ?? new Map<string, Week>();
    const key = JSON.stringify([[...calendars.keys()].sort(), [...short.keys()].sort(), pausable]);
    const [hours, lean] = [[...calendars.values()], [...short.values()]];
    const week =
      known.get(key) ?? (pausable ? new Week([...hours, { closed: [], breaks: lean }], []) : new Week(hours, lean));
    weeks.set(resources, known.set(key, week));
    return week;
  }

  get isEverWorked(): boolean {
    return this.working.length > 0;
  }

  /** The end of work that starts at this minute of the week, or -1 if it cannot. */
  endFrom(start: number, duration: number, pausable: boolean): number {
    if (duration === 0) return start;
    if (this.workedBefore[start + 1] === this.workedBefore[start]) return -1;
    const last = this.workedBefore[start] + duration - 1;
    const end = Math.floor(last / this.working.length) * WEEK + this.working[last % this.working.length] + 1;
    const short = Math.floor(end / WEEK) * this.shortBefore[WEEK] + this.shortBefore[end % WEEK];
    return (pausable || end === start + duration) && short === this.shortBefore[start] ? end : -1;
  }

  allows(duration: number, pausable: boolean): boolean {
    return duration === 0 || this.working.some((start) => this.endFrom(start, duration, pausable) >= 0);
  }

  /** The longest work under `tooLong` that it allows. */
  longest(tooLong: number, pausable: boolean): number {
    let [low, high] = [0, tooLong];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.allows(middle, pausable)) low = middle;
      else high = middle;
    }
    return low;
  }
}

function minutesOf(spans: readonly Span[]): Uint8Array {
  const minutes = new Uint8Array(WEEK);
  for (const { from, to } of spans) minutes.fill(1, from, to);
  return minutes;
}
