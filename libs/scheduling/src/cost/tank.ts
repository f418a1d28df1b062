import type { Problem } from '../problem/problem';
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
  { tanks = [] }: Problem,
  tank: number,
  flows: readonly TankFlow[],
): { excess: number; overruns: Overrun[] } {
  const { capacity } = tanks[tank];
  const overruns: Overrun[] = [];
  let [level, change, over, under] = [tanks[tank].level, 0, 0, 0];
  flows.forEach(({ at, amount }, index) => {
    change += amount;
    if (flows[index + 1]?.at === at) return;
    level += change;
    if (change > 0) over = Math.max(over, level - capacity);
    if (change < 0) under = Math.max(under, -level);
    if (change > 0 ? level > capacity : change < 0 && level < 0) overruns.push({ at, level });
    change = 0;
  });
  return { excess: over + under, overruns };
}
