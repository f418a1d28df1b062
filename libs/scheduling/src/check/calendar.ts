import type { Calendar } from '../problem/problem';
import { countUpTo } from './ascending';

/** When work that begins at `start` ends, pausing outside working time; undefined if `start` itself is outside it. */
export function endOfWork(calendar: Calendar, start: number, duration: number): number | undefined {
  let nextStop = countUpTo(calendar, start);
  if (nextStop % 2 === 1) return undefined;
  let end = start + duration;
  for (; nextStop < calendar.length && calendar[nextStop] < end; nextStop += 2) {
    end += calendar[nextStop + 1] - calendar[nextStop];
  }
  return end;
}

export function fitsOneStretch(calendar: Calendar, start: number, duration: number): boolean {
  return endOfWork(calendar, start, duration) === start + duration;
}

/** The instants strictly between two times at which work stops or resumes. */
export function breaksWithin(calendar: Calendar, from: number, to: number): number[] {
  return calendar.slice(countUpTo(calendar, from), countUpTo(calendar, to - 1));
}

export function workingTime(calendar: Calendar, from: number, to: number): number {
  let [work, last] = [0, from];
  let next = countUpTo(calendar, from);
  for (; next < calendar.length && calendar[next] < to; last = calendar[next++])
    if (next % 2 === 0) work += calendar[next] - last;
  return next % 2 === 0 ? work + to - last : work;
}
