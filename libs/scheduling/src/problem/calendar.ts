import type { Calendar } from './problem';

/** Later than any plan. Two such times still add up to a 32-bit integer. */
export const FAR = 2 ** 30 - 1;

/** The larger of two times, without a branch that would be hard to predict. */
export function later(a: number, b: number): number {
  const lead = (a - b) | 0;
  return (a - (lead & (lead >> 31))) | 0;
}

/** How many of the ascending `instants` are at most `time`. */
export function instantsUpTo(instants: readonly number[], time: number): number {
  let count = 0;
  for (let span = instants.length; span > 0;) {
    const half = span >> 1;
    const passed = instants[count + half] <= time;
    if (passed) count += half + 1;
    span = passed ? span - half - 1 : half;
  }
  return count;
}

/** The first time from `time` on at which `length` of working time follows without a stop. */
export function firstStretch(calendar: Calendar, time: number, length: number): number {
  let stop = instantsUpTo(calendar, time);
  let start = time;
  if (stop % 2 === 1) start = calendar[stop++];
  for (; stop < calendar.length && start + length > calendar[stop]; stop += 2) start = calendar[stop + 1];
  return start;
}

/** When work that begins in working time ends, if it pauses at each stop. */
export function endWithPauses(calendar: Calendar, start: number, duration: number): number {
  let end = start + duration;
  for (let stop = instantsUpTo(calendar, start); stop < calendar.length && calendar[stop] < end; stop += 2) {
    end += calendar[stop + 1] - calendar[stop];
  }
  return end;
}

/** The least start from which work that pauses ends at `end` or later. */
export function startWithPauses(calendar: Calendar, end: number, duration: number): number {
  // One later than the last start that leaves room for all the work before `end` - 1.
  let passed = instantsUpTo(calendar, end - 1);
  let start = (passed % 2 === 1 ? calendar[--passed] : end - 1) - duration;
  for (; passed > 0 && calendar[passed - 1] > start; passed -= 2) start -= calendar[passed - 1] - calendar[passed - 2];
  return start + 1;
}

/** The working time from one instant to a later one. */
export function workBetween(calendar: Calendar | undefined, from: number, to: number): number {
  let work = to - from;
  if (!calendar) return work;
  for (let stop = instantsUpTo(calendar, from) & ~1; stop < calendar.length && calendar[stop] < to; stop += 2)
    work -= Math.min(to, calendar[stop + 1]) - Math.max(from, calendar[stop]);
  return work;
}

/** The last time up to `time` at which `length` of working time follows without a stop. */
export function lastStretch(calendar: Calendar, time: number, length: number): number {
  let start = time;
  for (let stop = (instantsUpTo(calendar, time + length - 1) - 1) & ~1; calendar[stop + 1] > start; stop -= 2)
    start = Math.min(start, calendar[stop] - length);
  return start;
}

/** The last start from which work that pauses ends by `end`. */
export function lastStartWithPauses(calendar: Calendar, end: number, duration: number): number {
  return startWithPauses(calendar, end + 1, duration) - 1;
}

/** From and to of each stretch of working time between two instants. */
export function stretchesBetween(calendar: Calendar | undefined, from: number, to: number): number[] {
  if (!calendar) return from < to ? [from, to] : [];
  const stretches: number[] = [];
  let stop = instantsUpTo(calendar, from);
  for (let begin = stop % 2 === 1 ? calendar[stop++] : from; begin < to; begin = calendar[stop + 1], stop += 2) {
    const end = stop < calendar.length ? Math.min(to, calendar[stop]) : to;
    if (end > begin) stretches.push(begin, end);
  }
  return stretches;
}
