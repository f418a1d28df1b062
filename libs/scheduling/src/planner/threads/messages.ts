import type { Knowledge } from '../../exact/incumbent';
import type { Hedged } from '../../local-search/local-search';
import { compareScores, type Score } from '../../problem/limits';
import type { Problem } from '../../problem/problem';
import type { Baseline, Placement, PlannedUpkeep, Schedule } from '../../problem/schedule';
import { hasUpkeep, upkeepIn, withUpkeep } from '../../problem/upkeep';
import type { Solver } from '../solver';
import type { Delta } from './mirror';

export interface ThreadData {
  readonly seed: number;
  readonly rank: number;
  readonly count: number;
}

/** What one thread tells another. `generation` numbers the problem, so that news of an older one is dropped. */
export interface Progress extends Knowledge {
  readonly type: 'progress';
  readonly generation: number;
  readonly found: readonly {
    readonly packed: Int32Array;
    readonly upkeep: readonly PlannedUpkeep[] | undefined;
    readonly score: Score;
    readonly hedge: number;
  }[];
}

/** `until` is when search is to end, in milliseconds since 1970. */
export type Command =
  | {
      readonly type: 'begin';
      readonly generation: number;
      readonly delta: Delta;
      readonly baseline: Baseline | undefined;
      readonly until: number;
    }
  | { readonly type: 'rest' }
  | { readonly type: 'resume'; readonly until: number }
  | Progress;

const FIELDS = 4;

/** Keeps one thread told of what a solver knows, and tells the solver what that thread knows. */
export class Peer {
  private told: Knowledge = { bound: -1, proved: false };
  /** The schedules that the other thread has. */
  private readonly known = new WeakSet<Hedged>();

  constructor(
    private readonly solver: Solver,
    readonly generation: number,
  ) {}

  progress(): Progress | undefined {
    const { told, generation, known } = this;
    const { best, safest, bound, proved, problem } = this.solver;
    const found = [best, safest].flatMap((each) => {
      if (!each || known.has(each)) return [];
      known.add(each);
      const { excess, cost } = each.score;
      const upkeep = hasUpkeep(problem) ? upkeepIn(each.schedule) : undefined;
      return { packed: pack(problem, each.schedule), upkeep, score: { excess, cost }, hedge: each.hedge };
    });
    if (found.length === 0 && bound === told.bound && proved === told.proved) return undefined;
    this.told = { bound, proved };
    return { type: 'progress', generation, bound, proved, found };
  }

  receive(progress: Progress): void {
    const { solver } = this;
    if (progress.generation !== this.generation) return;
    for (const { packed, upkeep, score, hedge } of progress.found) {
      if (!solver.wants(score, hedge)) continue;
      const schedule = unpack(solver.problem, packed);
      solver.adopt(upkeep ? withUpkeep(solver.problem, schedule, upkeep) : schedule);
      for (const each of [solver.best, solver.safest])
        if (each && compareScores(each.score, score) === 0) this.known.add(each);
    }
    solver.learn(progress);
  }
}

/** Copying a typed array between threads costs far less than copying objects. */
function pack({ batches }: Problem, schedule: Schedule): Int32Array {
  const packed = new Int32Array(FIELDS * batches.reduce((sum, { tasks }) => sum + tasks.length, 0));
  let at = 0;
  for (const { id } of batches) {
    for (const placement of schedule.get(id) ?? []) {
      packed[at++] = placement?.option ?? -1;
      packed[at++] = placement?.start ?? 0;
      packed[at++] = placement?.end ?? 0;
      packed[at++] = placement?.freed ?? 0;
    }
  }
  return packed;
}

function unpack({ batches }: Problem, packed: Int32Array): Schedule {
  let at = -FIELDS;
  const next = (): Placement | null => {
    at += FIELDS;
    return packed[at] < 0
      ? null
      : { start: packed[at + 1], end: packed[at + 2], option: packed[at], freed: packed[at + 3] };
  };
  return new Map(batches.map(({ id, tasks }) => [id, tasks.map(next)]));
}
