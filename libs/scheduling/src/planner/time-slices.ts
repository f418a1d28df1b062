import { isSmall } from '../explain/conflicts/neighbourhood';
import type { Outlook } from '../local-search/portfolio';
import { compareScores, type Score } from '../problem/limits';
import { type Method, METHODS, type Solver } from './solver';

/** The work of one slice: about four milliseconds, after which the thread looks up. */
export const SLICE = 4000;

/** What is left of the limits on a search. */
export interface Remaining {
  readonly milliseconds: number;
  readonly work: number;
}

type Shares = Readonly<Record<Method, number>>;

/** What each method gets, beside the others that apply, while a thread finds nothing. */
const SHARES = {
  /** The engine soon settles most small problems. */
  small: { prove: 0.5, improve: 0.3, explore: 0.2, replan: 0 },
  local: { prove: 0, improve: 1, explore: 0, replan: 0 },
  mixed: { prove: 0.05, improve: 1, explore: 0.03, replan: 0.02 },
  engine: { prove: 1, improve: 0.05, explore: 0.1, replan: 0.02 },
  /** Lags that bind both ways leave few lists valid, so local search finds little. */
  lags: { prove: 0.1, improve: 0.15, explore: 1, replan: 0 },
  lagsProof: { prove: 1, improve: 0, explore: 0.5, replan: 0 },
} satisfies Record<string, Shares>;
const OPENING_SLICES = 10;
/** Complete search begins by building a model, which can take longer than local search needs to come near the optimum. */
const HEAD_START = 40;
/** With a bound this near the cost, as a share of it, a proof is worth a thread. */
const WITHIN_REACH = 0.12;
/** What is shared out on top of that, by recent gains. */
const BONUS = 1;
const MEMORY = 0.98;
/** Gains far below this share of the cost earn no bonus. */
const SMALL_GAIN = 0.001;
/** What a smaller excess counts, as a share of the cost. */
const EXCESS_GAIN = 0.05;

/** Shares one thread's work among the methods of search, and favours those that have lately found something. */
export class TimeSlices {
  private taken = 0;
  private readonly isSmall: boolean;
  private readonly hasLags: boolean;
  private readonly gains: Record<Method, number> = { prove: 0, improve: 0, explore: 0, replan: 0 };
  private readonly owed: Record<Method, number> = { prove: 0, improve: 0, explore: 0, replan: 0 };
  /** Lately: the work of local search, that of all methods, and the time that it took. */
  private readonly recent = { local: SLICE, all: SLICE, milliseconds: 8 };

  /** `rank` numbers the thread among those that search, whose `count` may change. */
  constructor(
    private readonly solver: Solver,
    private readonly rank: number,
    private readonly count: () => number,
  ) {
    this.hasLags = solver.problem.batches.some(({ lags }) => lags?.some(({ length }) => length < 0));
    this.isSmall = isSmall(solver.problem);
  }

  take(work: number, remaining: Remaining): void {
    const { solver, gains, recent } = this;
    const before = solver.best?.score;
    const began = performance.now();
    const method = this.nextMethod(remaining.milliseconds === Infinity && remaining.work === Infinity);
    solver.run(method, work, this.outlook(remaining));
    this.taken++;
    recent.local = MEMORY * recent.local + (method === 'improve' ? work : 0);
    recent.all = MEMORY * recent.all + work;
    recent.milliseconds = MEMORY * recent.milliseconds + performance.now() - began;
    for (const each of METHODS) gains[each] *= MEMORY;
    if (before && solver.best) gains[method] += gainOf(before, solver.best.score);
  }

  /** Under a limit on work the clock plays no part, so that the run can be repeated. */
  private outlook({ milliseconds, work }: Remaining): Outlook {
    const { local, all } = this.recent;
    if (work < Infinity) return { left: work, rate: local / all };
    return { left: milliseconds > 0 ? milliseconds : Infinity, rate: local / this.recent.milliseconds };
  }

  private nextMethod(wantsProof: boolean): Method {
    const { solver, gains, owed } = this;
    const shares = this.shares(wantsProof);
    const open = METHODS.filter(
      (method) => solver.can(method) && (solver.best ?? ['prove', 'improve'].includes(method)),
    );
    const usual = open.reduce((sum, method) => sum + shares[method], 0);
    const gained = open.reduce((sum, method) => sum + gains[method], 0);
    const bonus = BONUS / (gained + SMALL_GAIN);
    for (const method of open) owed[method] += (shares[method] / usual + bonus * gains[method]) / (1 + bonus * gained);
    const next = open.reduce((a, b) => (owed[b] > owed[a] ? b : a));
    owed[next]--;
    return next;
  }

  private shares(wantsProof: boolean): Shares {
    const { rank, taken, solver } = this;
    const count = this.count();
    if (!solver.best || (this.isSmall && taken < OPENING_SLICES)) return SHARES.small;
    if (this.hasLags && solver.can('prove')) return rank === 1 || count === 1 ? SHARES.lagsProof : SHARES.lags;
    const { cost, breaches } = solver.best.score;
    const isNear = wantsProof || (breaches.length > 0 ? this.isSmall : solver.bound >= (1 - WITHIN_REACH) * cost);
    if (count === 1) return taken < HEAD_START && !this.isSmall ? SHARES.local : isNear ? SHARES.small : SHARES.mixed;
    if (rank !== 1) return SHARES.local;
    return isNear || taken < HEAD_START ? SHARES.engine : SHARES.mixed;
  }
}

function gainOf(before: Score, after: Score): number {
  if (compareScores({ ...after, cost: before.cost }, before) < 0) return EXCESS_GAIN;
  return before.cost > 0 ? (before.cost - after.cost) / before.cost : 0;
}
