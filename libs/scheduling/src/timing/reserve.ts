import { instantsUpTo, later, startWithPauses, workBetween } from '../problem/calendar';
import type { Transfer } from '../problem/compiled/mode';
import type { TankFlow } from '../problem/flows';
import type { Calendar } from '../problem/problem';
import { doubled } from './profile';

/** A task that takes more than the reserve has so far. */
export interface Pending {
  readonly task: number;
  readonly start: number;
  readonly end: number;
  readonly transfer: Transfer;
}

/** Beside the indices of added points, what the notes for `undo` can say. `FLOW` comes before each flow's points. */
const [FLOW, QUEUED, SERVED] = [-1, -2, -3];
/** Rates are not whole, so levels drift by less than this. */
const DRIFT = 1e-4;
export const NO_BREAKS: Calendar = [];

/**
 * What a tank has to give over time: its stock, or its free room. It must not fall below zero. A task that takes more
 * than there is waits in a queue for one that comes later in the list. Changes are undone last first.
 */
export class Reserve {
  /** After all flows. */
  level = 0;
  /** For each point, by its time: the jump in the level, and the change in its rate. */
  private times = new Int32Array(16);
  private jumps = new Float64Array(16);
  private rates = new Float64Array(16);
  private count = 0;
  private readonly queue: Pending[] = [];
  private served = 0;
  /** Each flow also notes the level before it. */
  private readonly changes: number[] = [];

  constructor(
    /** 1 for the stock, and -1 for the room. */
    readonly sign: number,
    private readonly first: number,
    private readonly known: readonly TankFlow[],
    /** All the tasks together take more than it will ever have. */
    readonly isOverdrawn: boolean,
  ) {
    this.clear();
  }

  /** Undoes everything at once. */
  clear(): void {
    this.count = this.queue.length = this.changes.length = this.served = 0;
    this.level = this.first;
    for (const flow of this.known) this.add(flow);
  }

  /**
   * For something that takes `amount` at an instant: the first time from `from` on after which the reserve always has
   * that much. If it never will, the time after which waiting gains nothing more.
   */
  firstTime(from: number, amount: number): number {
    const { times, jumps, rates } = this;
    let { level } = this;
    let rate = 0;
    for (let at = this.count - 1; at >= 0 && times[at] > from;) {
      const time = times[at];
      let gained = 0;
      for (; at >= 0 && times[at] === time; at--) {
        level -= jumps[at];
        rate -= rates[at];
        if (jumps[at] > 0) gained += jumps[at];
      }
      if (level < amount - DRIFT && gained > 0 && level + gained > DRIFT) return time;
      if (at < 0) break;
      const before = level - rate * (time - times[at]);
      if (before < Math.min(amount, level) - DRIFT && level > DRIFT)
        return later(from, (times[at] + Math.ceil((Math.min(amount, level) - before - DRIFT) / rate)) | 0);
      level = before;
    }
    return from;
  }

  /** The same for `work` that takes evenly, and pauses for a calendar. Returns its first start. */
  firstStart(from: number, amount: number, work: number, calendar: Calendar): number {
    const { times, jumps, rates } = this;
    const ample = this.firstTime(from, amount);
    if (ample === from) return from;
    let start = later(from, startWithPauses(calendar, ample, work));
    let stop = instantsUpTo(calendar, ample) - 1;
    let { level } = this;
    let rate = 0;
    for (let at = this.count - 1; at >= 0 && times[at] > start;) {
      const time = times[at];
      for (; at >= 0 && times[at] === time; at--) {
        level -= jumps[at];
        rate -= rates[at];
      }
      if (time <= ample && level < amount - DRIFT)
        start = later(start, startBearing(calendar, time, ((level + DRIFT) * work) / amount));
      if (at < 0) break;
      // The level is lowest where a rise begins, or where the work itself pauses during one.
      for (; stop >= 0 && calendar[stop] > times[at]; stop--) {
        const then = level - rate * (time - calendar[stop]);
        if (then < amount - DRIFT)
          start = later(start, startBearing(calendar, calendar[stop], ((then + DRIFT) * work) / amount));
      }
      level -= rate * (time - times[at]);
    }
    return start;
  }

  /** The amount is a tank's, whichever side of it this is. */
  add(flow: TankFlow): void {
    const { from, to, calendar = NO_BREAKS } = flow;
    const amount = this.sign * flow.amount;
    this.changes.push(this.level, FLOW);
    this.level += amount;
    if (from === to) return this.insert(from, amount, 0);
    const rate = amount / workBetween(calendar, from, to);
    let next = instantsUpTo(calendar, from);
    if (next % 2 === 0) this.insert(from, 0, rate);
    for (; next < calendar.length && calendar[next] < to; next++)
      this.insert(calendar[next], 0, next % 2 ? rate : -rate);
    if (next % 2 === 0) this.insert(to, 0, -rate);
  }

  enqueue(pending: Pending): void {
    this.queue.push(pending);
    this.changes.push(QUEUED);
  }

  get firstPending(): Pending | undefined {
    return this.served < this.queue.length ? this.queue[this.served] : undefined;
  }

  dequeue(): void {
    this.served++;
    this.changes.push(SERVED);
  }

  undo(): void {
    const { times, jumps, rates, changes } = this;
    let change = changes.pop() as number;
    if (change === SERVED) this.served--;
    else if (change === QUEUED) this.queue.pop();
    else {
      for (; change !== FLOW; change = changes.pop() as number) {
        for (let at = change, last = --this.count; at < last; at++) {
          times[at] = times[at + 1];
          jumps[at] = jumps[at + 1];
          rates[at] = rates[at + 1];
        }
      }
      this.level = changes.pop() as number;
    }
  }

  private insert(time: number, jump: number, rate: number): void {
    if (this.count === this.times.length) this.grow();
    const { times, jumps, rates } = this;
    let at = this.count++;
    for (; at > 0 && times[at - 1] > time; at--) {
      times[at] = times[at - 1];
      jumps[at] = jumps[at - 1];
      rates[at] = rates[at - 1];
    }
    times[at] = time;
    jumps[at] = jump;
    rates[at] = rate;
    this.changes.push(at);
  }

  private grow(): void {
    const { jumps, rates, count } = this;
    this.times = doubled(this.times);
    (this.jumps = new Float64Array(2 * count)).set(jumps);
    (this.rates = new Float64Array(2 * count)).set(rates);
  }
}

/** The first start from which no more than so much work is done by `time`. */
function startBearing(calendar: Calendar, time: number, work: number): number {
  return startWithPauses(calendar, time + 1, (Math.max(0, work) | 0) + 1);
}
