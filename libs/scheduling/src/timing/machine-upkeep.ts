import { FAR, firstStretch, instantsUpTo } from '../problem/calendar';
import type { UpkeepKind } from '../problem/compiled/equipment';
import type { Usage } from '../problem/problem';
import type { MachineSequence } from './machine-sequence';
import type { Profile } from './profile';

export interface UpkeepBooking {
  readonly kind: UpkeepKind;
  readonly start: number;
  readonly end: number;
}

/** The upkeeps that are booked on one machine, and the use that its tasks make of it. Changes are undone last first. */
export class MachineUpkeep {
  /** In the order of time. */
  readonly bookings: UpkeepBooking[] = [];
  /** The starts of its tasks, and the work of those before each place. */
  readonly starts: number[] = [];
  private readonly work: number[] = [0];
  /** What `measure` found. */
  tasksSince = 0;
  workSince = 0;
  since = 0;
  /** For each change: the place of a task, or the complement of that of a booking. */
  private readonly changes: number[] = [];

  constructor(
    readonly kinds: readonly UpkeepKind[],
    private readonly usage: readonly Usage[],
    readonly sequence: MachineSequence,
    private readonly profiles: readonly Profile[],
  ) {}

  /** How many bookings end by a time. It is usually near the last. */
  endedBy(time: number): number {
    const { bookings } = this;
    let count = bookings.length;
    while (count > 0 && bookings[count - 1].end > time) count--;
    return count;
  }

  /** Finds the use since the last upkeep of a kind, for a task that has `place` tasks before it and starts at `start`. */
  measure(kind: UpkeepKind, place: number, start: number): void {
    const { bookings, work } = this;
    let last = this.endedBy(start) - 1;
    while (last >= 0 && bookings[last].kind !== kind) last--;
    const first = last < 0 ? 0 : instantsUpTo(this.starts, bookings[last].start);
    const usage = this.usage[kind.index];
    this.tasksSince = place - first + (last < 0 ? usage.tasks : 0);
    this.workSince = work[place] - work[first] + (last < 0 ? usage.work : 0);
    this.since = last < 0 ? usage.since : bookings[last].end;
  }

  /** Whether the tasks from a place up to the next upkeep of a kind keep its limits, after so much use. */
  restFits(kind: UpkeepKind, place: number, time: number, tasks: number, work: number): boolean {
    const { bookings, starts } = this;
    let next = this.endedBy(time);
    while (next < bookings.length && bookings[next].kind !== kind) next++;
    const stop = next < bookings.length ? instantsUpTo(starts, bookings[next].start) : starts.length;
    return tasks + stop - place <= kind.tasks && work + this.workBetween(place, stop) <= kind.work;
  }

  workBetween(first: number, stop: number): number {
    return this.work[stop] - this.work[first];
  }

  /** The first start from `from` on at which an upkeep has its crew and its hours, whatever tasks are in the way. */
  firstFit({ duration, crew }: UpkeepKind, from: number): number {
    const { bookings, sequence } = this;
    for (let start = crew.isTooLarge ? FAR : from; start + duration < FAR;) {
      let next = firstStretch(
        sequence.downtime,
        crew.calendar ? firstStretch(crew.calendar, start, duration) : start,
        duration,
      );
      const other = bookings.at(this.endedBy(next));
      if (other && other.start < next + duration) next = other.end;
      for (const { profile, need } of crew.demands)
        if (next + duration < FAR) next = this.profiles[profile].earliest(next, duration, need, false);
      if (next === start) return start;
      start = next;
    }
    return FAR;
  }

  /** The last start that lets it end by `end`, given that it fits at `known`. */
  lastFit(kind: UpkeepKind, known: number, end: number): number {
    let high = end - kind.duration;
    if (high <= known) return known;
    if (this.firstFit(kind, high) === high) return high;
    let low = known;
    while (high - low > 1) {
      const middle = low + ((high - low) >> 1);
      const fit = this.firstFit(kind, middle);
      if (fit < high) low = fit;
      else high = middle;
    }
    return low;
  }

  book(kind: UpkeepKind, start: number): void {
    const [place, end] = [this.endedBy(start), start + kind.duration];
    this.bookings.splice(place, 0, { kind, start, end });
    for (const { profile, need } of kind.crew.demands) this.profiles[profile].book(start, end, need);
    this.changes.push(~place);
  }

  addTask(place: number, start: number, duration: number): void {
    const { starts, work } = this;
    for (let at = starts.length; at > place; at--) starts[at] = starts[at - 1];
    for (let at = work.length; at > place; at--) work[at] = work[at - 1] + duration;
    starts[place] = start;
    this.changes.push(place);
  }

  undo(): void {
    const { starts, work } = this;
    const place = this.changes.pop() as number;
    if (place < 0) {
      const [{ kind }] = this.bookings.splice(~place, 1);
      for (const { profile } of kind.crew.demands) this.profiles[profile].undo();
      return;
    }
    const duration = work[place + 1] - work[place];
    for (let at = place; at + 1 < starts.length; at++) {
      starts[at] = starts[at + 1];
      work[at + 1] = work[at + 2] - duration;
    }
    starts.pop();
    work.pop();
  }

  /** The profiles are cleared by themselves. */
  clear(): void {
    this.bookings.length = this.starts.length = this.changes.length = 0;
    this.work.length = 1;
  }
}
