import type { Tank } from '../problem/problem';
import { TANK, Tally } from '../cost/tally';
import { Gauge } from '../cost/tank';
import { FAR } from './calendar';
import type { Claim } from './claim';
import type { LiveTask } from './live';
import { Parking } from './parking';

/** A change of a tank's level. One at `FAR` belongs to a task that has no place yet, and is in no list. */
export class Flow {
  previous: Flow = this;
  next: Flow = this;

  constructor(
    readonly levels: Levels,
    readonly time: number,
    readonly amount: number,
    /** Null where nothing can move it. */
    readonly task: LiveTask | null,
  ) {}
}

/** The flows of one tank as a linked list in the order of time, with a cursor that knows the level. */
export class Levels {
  readonly tally = new Tally();
  readonly parking = new Parking();
  readonly gauge = new Gauge();
  stale = true;
  /** The levels that placing is to keep within. */
  ceiling = 0;
  bottom = 0;
  /** No instant before this has been left outside those levels unseen. */
  suspectFrom = FAR;
  private readonly head = new Flow(this, -FAR, 0, null);
  private readonly tail = new Flow(this, FAR, 0, null);
  private cursor = this.head;
  /** The sum of the flows up to the cursor, and of all. */
  private passed = 0;
  private total = 0;
  private lastMovable = -FAR;
  private deliveries: Flow[] = [];

  constructor(
    private readonly index: number,
    public tank: Tank,
    private readonly claim: Claim,
  ) {
    this.head.next = this.tail;
    this.tail.previous = this.head;
    this.deliver(tank);
  }

  revise(tank: Tank): void {
    if (tank.deliveries !== this.tank.deliveries) this.deliver(tank);
    this.tank = tank;
    this.stale = true;
  }

  add(time: number, amount: number, task: LiveTask | null): Flow {
    const flow = new Flow(this, time, amount, task);
    this.total += amount;
    if (time === FAR) return flow;
    this.seek(time);
    flow.previous = this.cursor;
    flow.next = this.cursor.next;
    this.cursor = flow.previous.next = flow.next.previous = flow;
    this.passed += amount;
    if (task && time > this.lastMovable) this.lastMovable = time;
    this.disturb(time);
    return flow;
  }

  remove(flow: Flow): void {
    this.total -= flow.amount;
    if (flow.time === FAR) return;
    this.seek(flow.time);
    if (this.cursor === flow) this.cursor = flow.previous;
    flow.previous.next = flow.next;
    flow.next.previous = flow.previous;
    this.passed -= flow.amount;
    this.disturb(flow.time);
  }

  /** The level after the last flow is the same in every order, so nothing is gained by keeping tighter than that. */
  tolerate(highest: number, lowest: number): void {
    const final = this.tank.level + this.total;
    this.ceiling = Math.max(highest, final);
    this.bottom = Math.min(lowest, final);
  }

  /**
   * The first time from `from` on for a flow that is not in the list, or `FAR`. Later instants count too if they come
   * before `until`, where the flow was, and the claim cannot move them. `offset` is added to every level.
   */
  earliest(from: number, amount: number, until: number, offset: number): number {
    const sign = Math.sign(amount);
    const limit = (amount > 0 ? this.ceiling : -this.bottom) - sign * (this.tank.level + amount + offset);
    const horizon = Math.min(until - 1, this.lastMovable);
    this.seek(from);
    let level = sign * this.passed;
    let time = level > limit ? FAR : from;
    for (let flow = this.cursor.next; flow !== this.tail && (time === FAR || flow.time <= horizon);) {
      const instant = flow.time;
      let yields = false;
      for (; flow.time === instant; flow = flow.next) {
        level += sign * flow.amount;
        if (flow.task && sign * flow.amount > 0 && this.claim.outranks(flow.task.gang)) yields = true;
      }
      this.claim.effort++;
      if (level <= limit) time = Math.min(time, instant);
      else if (yields && time < FAR) break;
      else time = FAR;
    }
    return time;
  }

  /** The flow to put off for the first suspect instant before `until` that is out of bounds. It leaves `suspectFrom` just past that. */
  culprit(until: number): Flow | null {
    while (this.suspectFrom < until) {
      this.seek(this.suspectFrom - 1);
      const instant = this.cursor.next.time;
      if (instant >= until) {
        this.suspectFrom = instant;
        break;
      }
      const before = this.passed;
      this.seek(instant);
      this.suspectFrom = instant + 1;
      const level = this.tank.level + this.passed;
      const sign = Math.sign(this.passed - before);
      if (!(sign > 0 ? level > this.ceiling : sign < 0 && level < this.bottom)) continue;
      for (let flow = this.cursor; flow !== this.head; flow = flow.previous) {
        if (flow.task && sign * flow.amount > 0) return flow;
      }
    }
    return null;
  }

  score(now: number): void {
    const { gauge, tally } = this;
    gauge.begin(this.tank, now);
    let count = 0;
    for (let flow = this.head.next; flow !== this.tail; flow = flow.next, count++) gauge.flow(flow.time, flow.amount);
    this.claim.effort += count >> 1;
    const excess = gauge.excess();
    this.stale = false;
    if (excess === tally.excess[TANK]) return;
    tally.clear();
    if (excess > 0) tally.breach({ kind: 'tank', tank: this.index }, excess);
  }

  private deliver({ deliveries = [] }: Tank): void {
    for (const flow of this.deliveries) this.remove(flow);
    this.deliveries = deliveries.map(({ at, amount }) => this.add(Math.min(at, FAR - 1), amount, null));
  }

  private disturb(time: number): void {
    this.stale = true;
    if (time < this.suspectFrom) this.suspectFrom = time;
  }

  private seek(time: number): void {
    let { cursor, passed } = this;
    for (; cursor.time > time; cursor = cursor.previous) passed -= cursor.amount;
    for (; cursor.next.time <= time && cursor.next !== this.tail; cursor = cursor.next) passed += cursor.next.amount;
    this.cursor = cursor;
    this.passed = passed;
  }
}
