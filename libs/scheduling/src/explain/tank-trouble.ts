import { overrunsOf } from '../cost/tank';
import type { Problem } from '../problem/problem';
import type { Schedule } from '../problem/schedule';

/** When a tank first passes one of its limits, and the level at which it is furthest past it. */
export interface TankTrouble {
  readonly from: number;
  readonly level: number;
  /** Those that go short, or spill. */
  readonly batches: readonly string[];
}

/** At most one for running dry and one for running over, the sooner first. */
export function tankTroubles(problem: Problem, schedule: Schedule, tank: number): TankTrouble[] {
  const overruns = overrunsOf(problem, schedule, tank);
  return [...new Set(overruns.map(({ level }) => Math.sign(level)))].map((side) => {
    const own = overruns.filter(({ level }) => Math.sign(level) === side);
    return {
      from: own[0].at,
      level: side * own.reduce((worst, { level }) => Math.max(worst, side * level), 0),
      batches: [...new Set(own.flatMap(({ flows }) => flows.flatMap(({ batch }) => batch ?? [])))],
    };
  });
}
