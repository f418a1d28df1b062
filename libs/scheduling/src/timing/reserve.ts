import { instantsUpTo, startWithPauses, workBetween } from '../problem/calendar';
import type { Transfer } from '../problem/compiled/mode';
import type { TankFlow } from '../problem/flows';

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

/**
 * What a tank has to give over time: its stock, or its free room. It must not fall below zero. A task that takes more
 * than there is waits in a queue for one that comes later in the list. Changes are undone last first.
 */
export class Reserve {
  /** Three numbers for each point in time, ascending: the time, the jump in the level, and the change in its rate. */
  private readonly points: number[] = [];
  private readonly queue: Pending[] = [];
  private served = 0;
  /** Each flow also notes the level before it. */
  private readonly changes: number[] = [];

  constructor(
    /** 1 for the stock, and -1 for the room. */
    readonly sign: number,
    /** After all flows. */
    public level: number,
    /** All the tasks together take more than it will ever have. */
    readonly isOverdrawn: boolean,
  ) {}

  /**
   * For something that takes `amount` at an instant: the first time from `from` on after which the reserve always has
   * that much. If it never will, the time after which waiting gains nothing more.
   */
  firstTime(from: number, amount: number): number {
    const { points } = this;
    let { level } = this;
    let rate = 0;
    for (let at = points.length - 3; at >= 0 && points[at] > from;) {
      const time = points[at];
      let gained = 0;
      for (; at >= 0 && points[at] === time; at -= 3) {
        level -= points[at + 1];
        rate -= points[at + 2];
        if (points[at + 1] > 0) gained += points[at + 1];
      }
      if (level < amount - DRIFT && gained > 0 && level + gained > DRIFT) return time;
      if (at < 0 || rate === 0) continue;
      const before = level - rate * (time - points[at]);
      if (before < Math.min(amount, level) - DRIFT && level > DRIFT)
        return Math.max(from, points[at] + Math.ceil((Math.min(amount, level) - before - DRIFT) / rate));
      level = before;
    }
    return from;
  }

  /** The same for a flow that takes evenly, as its first start. */
  firstStart({ from, to, calendar }: TankFlow, amount: number): number {
    const { points } = this;
    const ample = this.firstTime(from, amount);
    if (ample === from) return from;
    const work = workBetween(calendar, from, to);
    const startFor = (end: number, length: number): number =>
      calendar ? startWithPauses(calendar, end, length) : end - length;
    let start = Math.max(from, startFor(ample, work));
    const keep = (time: number, level: number): void => {
      const done = Math.floor(((Math.max(0, level) + DRIFT) * work) / amount);
      if (done < work && time <= ample) start = Math.max(start, startFor(time + 1, done + 1));
    };
    let { level } = this;
    let rate = 0;
    for (let at = points.length - 3; at >= 0 && points[at] > start;) {
      const time = points[at];
      for (; at >= 0 && points[at] === time; at -= 3) [level, rate] = [level - points[at + 1], rate - points[at + 2]];
      keep(time, level);
      if (at < 0) break;
      // The level is lowest where a rise begins, or where the flow itself pauses during one.
      for (
        let stop = calendar && rate > 0 ? instantsUpTo(calendar, time) - 1 : -1;
        calendar && calendar[stop] > points[at];
        stop--
      )
        keep(calendar[stop], level - rate * (time - calendar[stop]));
      level -= rate * (time - points[at]);
    }
    return start;
  }

  /** The amount is a tank's, whichever side of it this is. */
  add(flow: TankFlow): void {
    const { from, to, calendar = [] } = flow;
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
    const { points, changes } = this;
    let change = changes.pop() as number;
    if (change === SERVED) this.served--;
    else if (change === QUEUED) this.queue.pop();
    else {
      for (; change !== FLOW; change = changes.pop() as number) {
        for (let at = change + 3; at < points.length; at++) points[at - 3] = points[at];
        for (let count = 0; count < 3; count++) points.pop();
      }
      this.level = changes.pop() as number;
    }
  }

  private insert(time: number, jump: number, rate: number): void {
    const { points } = this;
    let at = points.length;
    points.push(time, jump, rate);
    for (; at > 0 && points[at - 3] > time; at -= 3)
      for (let part = 0; part < 3; part++) points[at + part] = points[at + part - 3];
    points[at] = time;
    points[at + 1] = jump;
    points[at + 2] = rate;
    this.changes.push(at);
  }
}
