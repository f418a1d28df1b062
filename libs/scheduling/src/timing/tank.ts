import { FAR } from '../problem/calendar';
import type { Transfer } from '../problem/compiled/mode';
import type { Tank } from '../problem/problem';

/** A transfer that has no time yet at which the tank allows it. */
export interface Pending {
  readonly task: number;
  readonly time: number;
  readonly transfer: Transfer;
}

/** Beside the indices of added flows, what a tank's notes for `undo` can say. */
const [QUEUED, SERVED] = [-2, -4];

/**
 * The flows of one tank in the order of time. A draw that no fill so far can supply, or a fill that no draw has made
 * room for, waits in a queue for a transfer that comes later in the list. Changes are undone last first.
 */
export class TankLevel {
  private readonly times: number[] = [];
  private readonly amounts: number[] = [];
  private readonly capacity: number;
  /** After all flows. */
  private level: number;
  /** For draws and for fills: the queue, and how many of it have been served. */
  private readonly queues: readonly [Pending[], Pending[]] = [[], []];
  private readonly served = [0, 0];
  private readonly changes: number[] = [];

  constructor({ capacity, level }: Tank, known: readonly { at: number; amount: number }[]) {
    this.capacity = capacity;
    this.level = level;
    for (const { at, amount } of known) this.add(at, amount);
  }

  /** The first time from `from` on after which the level can always bear `amount` more; `FAR` if there is none. */
  earliest(from: number, amount: number): number {
    const { times, amounts } = this;
    const most = amount > 0 ? this.capacity : Infinity;
    const least = amount < 0 ? 0 : -Infinity;
    let level = this.level + amount;
    if (level > most || level < least) return FAR;
    for (let at = times.length - 1; at >= 0 && times[at] > from; at--) {
      level -= amounts[at];
      if ((level > most || level < least) && (at === 0 || times[at - 1] < times[at])) return times[at];
    }
    return from;
  }

  add(time: number, amount: number): void {
    const { times, amounts } = this;
    let at = times.length;
    for (; at > 0 && times[at - 1] > time; at--) {
      times[at] = times[at - 1];
      amounts[at] = amounts[at - 1];
    }
    times[at] = time;
    amounts[at] = amount;
    this.level += amount;
    this.changes.push(at);
  }

  enqueue(pending: Pending): void {
    const side = sideOf(pending.transfer.amount);
    this.queues[side].push(pending);
    this.changes.push(QUEUED + side);
  }

  /** The first in the queue that a flow of `amount` may have helped. */
  helpedBy(amount: number): Pending | undefined {
    const side = sideOf(-amount);
    const queue = this.queues[side];
    return this.served[side] < queue.length ? queue[this.served[side]] : undefined;
  }

  dequeue({ transfer }: Pending): void {
    const side = sideOf(transfer.amount);
    this.served[side]++;
    this.changes.push(SERVED + side);
  }

  undo(): void {
    const { times, amounts } = this;
    const change = this.changes.pop() as number;
    if (change < QUEUED) this.served[change - SERVED]--;
    else if (change < 0) this.queues[change - QUEUED].pop();
    else {
      this.level -= amounts[change];
      for (let at = change + 1; at < times.length; at++) {
        times[at - 1] = times[at];
        amounts[at - 1] = amounts[at];
      }
      times.pop();
      amounts.pop();
    }
  }
}

function sideOf(amount: number): number {
  return amount > 0 ? 1 : 0;
}
