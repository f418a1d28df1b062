import type { Problem, Tank } from '../problem/problem';
import type { Schedule } from '../problem/schedule';

/** What goes into a tank, or out of it. A delivery has no batch. */
export interface TankFlow {
  readonly at: number;
  readonly amount: number;
  readonly batch?: string;
}

/** An instant that takes a tank above full or below empty, or further that way. */
export interface Overrun {
  readonly at: number;
  readonly level: number;
}

/** Follows a tank's level through its flows, which come in the order of time, and remembers the extremes. */
export class Gauge {
  /** At least the capacity. */
  highest = 0;
  /** At most 0. */
  lowest = 0;
  private capacity = 0;
  private level = 0;
  private change = 0;
  private instant = 0;

  constructor(private readonly overruns?: Overrun[]) {}

  begin({ capacity, level }: Tank, now: number): void {
    this.highest = this.capacity = capacity;
    this.lowest = this.change = 0;
    this.level = level;
    this.instant = now;
  }

  flow(time: number, amount: number): void {
    if (time > this.instant) {
      this.closeInstant();
      this.instant = time;
    }
    this.change += amount;
  }

  /** Once all flows are in. */
  excess(): number {
    this.closeInstant();
    return this.highest - this.capacity - this.lowest;
  }

  private closeInstant(): void {
    this.level += this.change;
    if (this.change > 0 && this.level > this.highest) this.highest = this.level;
    if (this.change < 0 && this.level < this.lowest) this.lowest = this.level;
    if (this.overruns && (this.change > 0 ? this.level > this.capacity : this.change < 0 && this.level < 0))
      this.overruns.push({ at: this.instant, level: this.level });
    this.change = 0;
  }
}

/** For each tank, the flows that are still to come, in the order of time. */
export function flowsOf({ tanks = [], batches, now }: Problem, schedule: Schedule): TankFlow[][] {
  const flows = tanks.map((): TankFlow[] => []);
  const add = (tank: number, at: number, amount: number, batch?: string): unknown =>
    flows[tank].push({ at: Math.max(at, now), amount, batch });
  tanks.forEach(({ deliveries }, tank) => deliveries?.forEach(({ at, amount }) => add(tank, at, amount)));
  for (const { id, tasks } of tanks.length > 0 ? batches : []) {
    schedule.get(id)?.forEach((placement, index) => {
      if (!placement) return;
      const { started, options } = tasks[index];
      const { draws = [], fills = [] } = options[placement.option];
      if (!started) for (const { tank, amount } of draws) add(tank, placement.start, -amount, id);
      if (!started?.done) for (const { tank, amount } of fills) add(tank, placement.end, amount, id);
    });
  }
  return flows.map((each) => each.sort((a, b) => a.at - b.at));
}

/** How far, and when, a tank's flows take it out of its limits. */
export function sweep(
  { tanks = [], now }: Problem,
  tank: number,
  flows: readonly TankFlow[],
): { excess: number; overruns: Overrun[] } {
  const overruns: Overrun[] = [];
  const gauge = new Gauge(overruns);
  gauge.begin(tanks[tank], now);
  for (const { at, amount } of flows) gauge.flow(at, amount);
  return { excess: gauge.excess(), overruns };
}
