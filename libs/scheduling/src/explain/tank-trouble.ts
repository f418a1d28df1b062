import { overrunsOf } from '../cost/tank';
import type { Problem } from '../problem/problem';
import type { Schedule } from '../problem/schedule';

/** When a tank first passes one of its limits, and the level at which it is furthest past it. */
export interface TankTrouble {
  readonly from: number;
  readonly level: number;
}

/** At most one for running dry and one for running over, the sooner first. */
export function tankTroubles(problem: Problem, schedule: Schedule, tank: number): TankTrouble[] {
  const troubles = new Map<number, TankTrouble>();
  for (const { at, level } of overrunsOf(problem, schedule, tank)) {
    const side = Math.sign(level);
    const worst = troubles.get(side) ?? { from: at, level };
    troubles.set(side, { from: worst.from, level: side * Math.max(side * level, side * worst.level) });
  }
  return [...troubles.values()];
}
