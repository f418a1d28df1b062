import { DAY, WEEK } from './duration';
import { weekdayOf } from './instant';
import { clipped, gaps, lengthOf, type Span } from './spans';
import type { Zone } from './zone';

/** Wall-clock hours on some days of the week. `to` is over a day where they pass midnight. */
export interface Hours extends Span {
  /** From 0 for Monday. */
  readonly days: readonly number[];
}

export interface Calendar {
  /** Without this, every hour of the week is worked. */
  readonly weekly?: readonly Hours[];
  readonly closed: readonly Span[];
  /** Worked, whatever the others say. */
  readonly open?: readonly Span[];
  /** Hours of each week that are not worked. */
  readonly breaks?: readonly Hours[];
}

/** The wall times of each time that the hours come round and touch `wall`. */
export function occurrences(hours: Hours, wall: Span): Span[] {
  const spans: Span[] = [];
  for (let day = Math.floor(wall.from / DAY) - 1; day * DAY < wall.to; day++) {
    if (hours.days.includes(weekdayOf(day))) spans.push({ from: day * DAY + hours.from, to: day * DAY + hours.to });
  }
  return spans;
}

/** The time in `within` at which the zone's clocks show one of these hours. */
export function timeIn(weekly: readonly Hours[], zone: Zone, within: Span): Span[] {
  const spans = zone.steadyWithin(within.from, within.to).flatMap(({ from, to, offset }) => {
    const wall = { from: from + offset, to: to + offset };
    const shown = weekly.flatMap((hours) => occurrences(hours, wall));
    return clipped(shown, wall).map((span) => ({ from: span.from - offset, to: span.to - offset }));
  });
  return clipped(spans, within);
}

/** The time in `within` at which any of the calendars is off shift. */
export function offShift(calendars: readonly Calendar[], zone: Zone, within: Span): Span[] {
  const off = ({ weekly, closed, open = [], breaks }: Calendar): readonly Span[] => {
    const usual = weekly ? gaps(timeIn(weekly, zone, within), within) : [];
    const all = [...closed, ...usual, ...(breaks ? timeIn(breaks, zone, within) : [])];
    return open.length > 0 ? gaps([...gaps(all, within), ...open], within) : all;
  };
  return clipped(calendars.flatMap(off), within);
}

/** When work that pauses off shift is done. Where the calendars share no hour at all, it is taken not to pause. */
export function pausedEnd(calendars: readonly Calendar[], zone: Zone, start: number, duration: number): number {
  const lastClosed = Math.max(start, ...calendars.flatMap(({ closed }) => closed.map(({ to }) => to)));
  let left = duration;
  for (let from = start; left > 0; from += 2 * WEEK) {
    const within = { from, to: from + 2 * WEEK };
    const working = gaps(offShift(calendars, zone, within), within);
    if (lengthOf(working) === 0 && from >= lastClosed) break;
    for (const span of working) {
      if (span.to - span.from >= left) return span.from + left;
      left -= span.to - span.from;
    }
  }
  return start + duration;
}

/** The minutes of a span in which all the calendars are on shift. */
export function workedIn(calendars: readonly Calendar[], zone: Zone, span: Span): number {
  return Math.max(0, span.to - span.from) - (calendars.length > 0 ? lengthOf(offShift(calendars, zone, span)) : 0);
}
