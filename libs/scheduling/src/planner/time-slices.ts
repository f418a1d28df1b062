import { isSmall } from '../explain/conflicts/neighbourhood';
import { compareScores, type Score } from '../problem/limits';
import { type Method, METHODS, type Solver } from './solver';

/** The work of one slice: about four milliseconds, after which the thread looks up. */
export const SLICE = 4000;

type Shares = Readonly<Record<Method, number>>;

/** What each method gets, beside the others that apply, while a thread finds nothing. Many problems end in their first slices, so those are as if alone. */
const SHARES = {
  alone: { prove: 0.4, improve: 0.4, explore: 0.45, replan: 0.08 },
  first: { prove: 0.02, improve: 0.6, explore: 0.8, replan: 0.08 },
  second: { prove: 0.96, improve: 0.02, explore: 1.2, replan: 0.02 },
  other: { prove: 0.02, improve: 0.5, explore: 0.5, replan: 0.2 },
  specialist: { prove: 0, improve: 1, explore: 0, replan: 0 },
} satisfies Record<string, Shares>;
const OPENING_SLICES = 10;
/** Complete search begins by building a model, which can take longer than a specialist needs to come near the optimum. */
const SPECIALIST_HEAD_START = 40;
/** What is shared out on top of that, by recent gains. */
const BONUS = 1;
const MEMORY = 0.97;
/** Gains far below this share of the cost earn no bonus. */
const SMALL_GAIN = 0.001;
/** What a smaller excess counts, as a share of the cost. */
const EXCESS_GAIN = 0.05;

/** Shares one thread's work among the methods of search, and favours those that have lately found something. */
export class TimeSlices {
  private taken = 0;
  private readonly isSmall: boolean;
  private readonly gains: Record<Method, number> = { prove: 0, improve: 0, explore: 0, replan: 0 };
  private readonly owed: Record<Method, number> = { prove: 0, improve: 0, explore: 0, replan: 0 };

  /** `rank` numbers the thread among `count`. */
  constructor(
    private readonly solver: Solver,
    private readonly rank: number,
    private readonly count: number,
  ) {
    this.isSmall = isSmall(solver.problem);
  }

  take(work: number): void {
    const { solver, gains } = this;
    const before = solver.best?.score;
    const method = before ? this.nextMethod() : 'prove';
    solver.run(method, work);
    this.taken++;
    for (const each of METHODS) gains[each] *= MEMORY;
    if (before && solver.best) gains[method] += gainOf(before, solver.best.score);
  }

  private nextMethod(): Method {
    const { solver, gains, owed } = this;
    const shares = this.shares();
    const open = METHODS.filter((method) => solver.can(method));
    const usual = open.reduce((sum, method) => sum + shares[method], 0);
    const gained = open.reduce((sum, method) => sum + gains[method], 0);
    const bonus = BONUS / (gained + SMALL_GAIN);
    for (const method of open) owed[method] += (shares[method] / usual + bonus * gains[method]) / (1 + bonus * gained);
    const next = open.reduce((a, b) => (owed[b] > owed[a] ? b : a));
    owed[next]--;
    return next;
  }

  private shares(): Shares {
    const canSpareProof = this.rank === 0 && (this.count > 1 || this.taken < SPECIALIST_HEAD_START);
    if (canSpareProof && !this.isSmall && this.solver.hasSpecialist) return SHARES.specialist;
    if (this.count === 1 || this.taken < OPENING_SLICES) return SHARES.alone;
    return this.rank === 0 ? SHARES.first : this.rank === 1 ? SHARES.second : SHARES.other;
  }
}

function gainOf(before: Score, after: Score): number {
  if (compareScores({ ...after, cost: before.cost }, before) < 0) return EXCESS_GAIN;
  return before.cost > 0 ? (before.cost - after.cost) / before.cost : 0;
}
