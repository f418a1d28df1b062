import type { Outage } from '../../problem/problem';

/** `units[i]` from `times[i]` to the next time, and none before the first or after the last. */
export interface StepFunction {
  readonly times: readonly number[];
  readonly units: readonly number[];
}

export const NO_STEPS: StepFunction = { times: [], units: [] };

/** What the blocks take together from `now` on, up to the capacity. */
export function stepsOf(blocks: readonly Outage[], now: number, capacity: number): StepFunction {
  const changes = new Map<number, number>();
  for (const { from, to, units } of blocks) {
    const begin = Math.max(from, now);
    if (to <= begin) continue;
    changes.set(begin, (changes.get(begin) ?? 0) + units);
    changes.set(to, (changes.get(to) ?? 0) - units);
  }
  const times: number[] = [];
  const units: number[] = [];
  let taken = 0;
  for (const time of [...changes.keys()].sort((a, b) => a - b)) {
    taken += changes.get(time) ?? 0;
    if (Math.min(taken, capacity) === (units.at(-1) ?? 0)) continue;
    times.push(time);
    units.push(Math.min(taken, capacity));
  }
  return { times, units };
}

export function blocksOf({ times, units }: StepFunction): Outage[] {
  return times.slice(1).map((to, step) => ({ from: times[step], to, units: units[step] }));
}

/** Whether `later` takes at least as much as `earlier` at all times from `now` on. */
export function covers(later: StepFunction, earlier: StepFunction, now: number): boolean {
  let step = -1;
  return blocksOf(earlier).every(({ from, to, units }) => {
    if (to <= now || units === 0) return true;
    while (later.times[step + 1] <= Math.max(from, now)) step++;
    for (; (later.units[step] ?? 0) >= units; step++) if (later.times[step + 1] >= to) return true;
    return false;
  });
}
