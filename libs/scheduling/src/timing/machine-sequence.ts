import { FAR, firstStretch, instantsUpTo } from '../problem/calendar';
import type { ChangeoverTable, Crew } from '../problem/compiled/changeover-table';
import type { Calendar } from '../problem/problem';
import { doubled } from './profile';

// An entry's end is when its task frees the machine. The first entry stands for the work that has started.
const enum Entry {
  End = 0,
  Family = 1,
  Task = 2,
  Start = 3,
  Size = 4,
}

/** The running order of one machine. Entries are known by their offset, and changes are undone last first. */
export class MachineSequence {
  /** The last entry. */
  last = 0;
  /** The entry after which `earliest` found room. */
  found = 0;
  /** A task needs no more than the end of the last, and the duration of a changeover. */
  readonly isPlain: boolean;
  private entries = new Int32Array(16 * Entry.Size);
  /** Two numbers for each change: the entry, and its end before a hold, or `FAR` if it was inserted. */
  private readonly changes: number[] = [];
  private changed = 0;
  private readonly startedEnd: number;
  /** A changeover may pause, or be left out. */
  private readonly isIrregular: boolean;

  /**
   * It is busy until `ready`. `downtime` lists from and to of each outage after that. `stays` says whether a task, by
   * default the one that is being placed, finds its own product in the machine after another.
   */
  constructor(
    readonly ready: number,
    readonly downtime: Calendar,
    readonly changeovers: ChangeoverTable | undefined,
    started: { readonly family: number; readonly end: number } | undefined,
    private readonly stays?: (before: number, after?: number) => boolean,
  ) {
    this.startedEnd = started?.end ?? -FAR;
    this.entries.set([this.startedEnd, changeovers?.numberOf(started?.family) ?? 0, -1, -FAR]);
    this.isIrregular = changeovers !== undefined && (changeovers.pauses || stays !== undefined);
    this.isPlain = downtime.length === 0 && !this.isIrregular && !changeovers?.hasCrews && !changeovers?.isPriced;
  }

  get lastFamily(): number {
    return this.entries[this.last + Entry.Family];
  }

  /** When a task of this family could start after an entry, on a plain machine. */
  readyAfter(entry: number, family: number): number {
    const { entries, changeovers, ready } = this;
    const end = entries[entry];
    const free = changeovers === undefined ? end : end + changeovers.duration(entries[entry + Entry.Family], family);
    return free > ready ? free : ready;
  }

  /** The first start from `from` on with room for `length`: behind all other tasks, or else in a gap between two. */
  earliest(from: number, length: number, family: number, fillsGaps: boolean): number {
    const { entries, last, downtime } = this;
    let entry = last;
    if (fillsGaps) while (entries[entry + Entry.Start] >= from + length) entry -= Entry.Size;
    for (; ; entry += Entry.Size) {
      let start = Math.max(from, this.isIrregular ? this.changedOverAt(entry, family) : this.readyAfter(entry, family));
      if (downtime.length > 0) start = firstStretch(downtime, start, length);
      this.found = entry;
      if (entry === last) return start;
      if (start + length <= entries[entry + Entry.Size + Entry.Start] && this.fitsAfter(entry, start + length, family))
        return start;
    }
  }

  /** Takes no note for `undo`: `dropLast` takes it back. */
  append(task: number, start: number, end: number, family: number): void {
    const entry = (this.last += Entry.Size);
    if (entry === this.entries.length) this.entries = doubled(this.entries);
    const { entries } = this;
    entries[entry + Entry.End] = end;
    entries[entry + Entry.Family] = family;
    entries[entry + Entry.Task] = task;
    entries[entry + Entry.Start] = start;
  }

  dropLast(): void {
    this.last -= Entry.Size;
  }

  /** Puts a task where `earliest` found room. */
  insert(task: number, start: number, end: number, family: number): void {
    const { found, last } = this;
    if (last + Entry.Size === this.entries.length) this.entries = doubled(this.entries);
    const { entries } = this;
    for (let at = last + Entry.Size - 1; at >= found + Entry.Size; at--) entries[at + Entry.Size] = entries[at];
    this.last = found;
    this.append(task, start, end, family);
    this.last = last + Entry.Size;
    this.note(found + Entry.Size, FAR);
  }

  /** Lets the task of an entry keep the machine until later. */
  hold(entry: number, until: number): void {
    this.note(entry, this.entries[entry]);
    if (until > this.entries[entry]) this.entries[entry] = until;
  }

  undo(): void {
    const { entries, changes } = this;
    const end = changes[--this.changed];
    const entry = changes[--this.changed];
    if (end < FAR) entries[entry] = end;
    else
      for (let at = entry, stop = (this.last -= Entry.Size) + Entry.Size; at < stop; at++)
        entries[at] = entries[at + Entry.Size];
  }

  clear(): void {
    this.last = this.changed = 0;
    this.entries[Entry.End] = this.startedEnd;
  }

  /** The entry of the task that starts then. */
  entryAt(start: number): number {
    const { entries, last } = this;
    if (entries[last + Entry.Start] === start) return last;
    let [low, high] = [0, last / Entry.Size];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (entries[middle * Entry.Size + Entry.Start] < start) low = middle + 1;
      else high = middle;
    }
    return low * Entry.Size;
  }

  /** The task of the next entry, or -1. */
  taskAfter(entry: number): number {
    return entry < this.last ? this.entries[entry + Entry.Size + Entry.Task] : -1;
  }

  /** When the changeover to the next entry must begin. */
  wantedAt(entry: number): number {
    const { entries, changeovers } = this;
    if (entry === this.last) return FAR;
    const next = entry + Entry.Size;
    const start = entries[next + Entry.Start];
    const from = this.familyAt(entry, entries[next + Entry.Task]);
    return changeovers?.beginFor(from, entries[next + Entry.Family], start) ?? start;
  }

  /** How many tasks come before the place that `earliest` found. */
  get place(): number {
    return this.found / Entry.Size;
  }

  /** The last of so many tasks, or -1 for the work that has started. */
  taskBefore(place: number): number {
    return this.entries[place * Entry.Size + Entry.Task];
  }

  /** When the machine is free after so many tasks. */
  freeAt(place: number): number {
    return Math.max(this.ready, this.entries[place * Entry.Size + Entry.End]);
  }

  /** The outage that begins next from `time` on, as from and to. */
  outageFrom(time: number): readonly number[] | undefined {
    const passed = instantsUpTo(this.downtime, time - 1);
    return passed < this.downtime.length ? this.downtime.slice(passed, passed + 2) : undefined;
  }

  /** The family from which it must change over, at the place that `earliest` found. */
  get foundFamily(): number {
    return this.familyAt(this.found);
  }

  crewFor(family: number): Crew | undefined {
    return this.changeovers?.hasCrews ? this.changeovers.crew(this.foundFamily, family) : undefined;
  }

  /** What a task at the place that `earliest` found adds to the cost of changeovers. */
  costOf(family: number, start: number, now: number): number {
    const { entries, changeovers, found } = this;
    if (!changeovers?.isPriced) return 0;
    const own = changeovers.cost(this.foundFamily, family, start - now);
    if (found === this.last) return own;
    const next = found + Entry.Size;
    const [to, left] = [entries[next + Entry.Family], entries[next + Entry.Start] - now];
    return (
      own +
      changeovers.cost(family, to, left) -
      changeovers.cost(this.familyAt(found, entries[next + Entry.Task]), to, left)
    );
  }

  private familyAt(entry: number, next?: number): number {
    return this.stays?.(this.entries[entry + Entry.Task], next) ? 0 : this.entries[entry + Entry.Family];
  }

  private changedOverAt(entry: number, family: number): number {
    const free = (this.changeovers as ChangeoverTable).endFrom(this.familyAt(entry), family, this.entries[entry]);
    return Math.max(this.ready, free);
  }

  private note(entry: number, end: number): void {
    this.changes[this.changed++] = entry;
    this.changes[this.changed++] = end;
  }

  /** The next task's crew is booked, or not, for the task that it follows now. So a gap is no use where either has one. */
  private fitsAfter(entry: number, end: number, family: number): boolean {
    const { entries, changeovers } = this;
    if (!changeovers) return true;
    const next = entries[entry + Entry.Size + Entry.Family];
    return (
      changeovers.endFrom(family, next, end) <= entries[entry + Entry.Size + Entry.Start] &&
      !changeovers.crew(family, next) &&
      !changeovers.crew(entries[entry + Entry.Family], next)
    );
  }
}
