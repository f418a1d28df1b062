import { FAR } from '../problem/calendar';
import { ABSENT, type Mode } from '../problem/compiled/mode';
import { doubled } from './profile';

/** Where each task lies. One that is left out starts and ends at `-FAR`, and one that has no place at `FAR`. */
export interface Solution {
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly mode: readonly Mode[];
  /** As in a task list. */
  readonly upkeepFirst?: Uint8Array;
}

/** What timing gives each task, with a note of all that has changed since the last commit. */
export class Times implements Solution {
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly mode: Mode[];
  /** How long before its start the vessels that are held for it have to be freed. */
  readonly unheld: Int32Array;
  /** What it added to the cost of changeovers when it was booked. Empty where those cost nothing. */
  readonly changeoverCost: Float64Array;
  /** The tasks that were written since the last commit. One may come several times. */
  changed: Int32Array;
  count = 0;
  /** The latest end, old or new, of a task whose times have changed, and of one that has left room behind it. */
  changedUntil = -FAR;
  earlierUntil = -FAR;
  /** Three numbers for each change: the start, end and `unheld` before it. */
  private old: Int32Array;
  private isNoting = true;
  private readonly oldModes: Mode[] = [];
  private readonly oldCosts: number[] | undefined;

  constructor(size: number, pricesChangeovers: boolean) {
    this.changeoverCost = new Float64Array(pricesChangeovers ? size : 0);
    this.oldCosts = pricesChangeovers ? [] : undefined;
    this.start = new Int32Array(size).fill(-FAR);
    this.end = this.start.slice();
    this.mode = new Array<Mode>(size).fill(ABSENT);
    this.unheld = new Int32Array(size);
    this.changed = new Int32Array(size + 1);
    this.old = new Int32Array(3 * (size + 1));
  }

  set(task: number, start: number, end: number, mode: Mode): void {
    if (this.isNoting) {
      const before = this.end[task];
      if (before === end && this.mode[task] === mode && this.start[task] === start) return;
      this.note(task);
      if (end < before && before > this.earlierUntil) this.earlierUntil = before;
      if (end !== before) this.changedUntil = Math.max(this.changedUntil, end, before);
    }
    this.start[task] = start;
    this.end[task] = end;
    this.mode[task] = mode;
  }

  setUnheld(task: number, time: number): void {
    if (time === this.unheld[task]) return;
    if (this.isNoting) this.note(task);
    this.unheld[task] = time;
  }

  setChangeoverCost(task: number, cost: number): void {
    if (this.oldCosts === undefined || cost === this.changeoverCost[task]) return;
    if (this.isNoting) this.note(task);
    this.changeoverCost[task] = cost;
  }

  /** Takes every task as changed. Until the next commit nothing is noted, and nothing can be put back. */
  changeAll(): void {
    for (this.count = 0; this.count < this.start.length; this.count++) this.changed[this.count] = this.count;
    this.isNoting = false;
  }

  commit(): void {
    this.isNoting = true;
    this.count = 0;
    this.changedUntil = this.earlierUntil = -FAR;
  }

  /** Puts back what has changed. `changed` still lists it until the next commit. */
  rollBack(): void {
    const { changed, old, oldModes, start, end, unheld, mode } = this;
    for (let at = this.count - 1; at >= 0; at--) {
      const task = changed[at];
      start[task] = old[3 * at];
      end[task] = old[3 * at + 1];
      unheld[task] = old[3 * at + 2];
      mode[task] = oldModes[at];
      if (this.oldCosts !== undefined) this.changeoverCost[task] = this.oldCosts[at];
    }
  }

  copy(): Solution {
    return { start: this.start.slice(), end: this.end.slice(), mode: this.mode.slice() };
  }

  private note(task: number): void {
    const at = this.count++;
    if (at === this.changed.length) this.grow();
    const { old } = this;
    this.changed[at] = task;
    old[3 * at] = this.start[task];
    old[3 * at + 1] = this.end[task];
    old[3 * at + 2] = this.unheld[task];
    this.oldModes[at] = this.mode[task];
    if (this.oldCosts !== undefined) this.oldCosts[at] = this.changeoverCost[task];
  }

  private grow(): void {
    this.changed = doubled(this.changed);
    this.old = doubled(this.old);
  }
}
