import { check } from '../../check/check';
import { scoreOf } from '../../cost/score';
import type { Scored } from '../../cost/scored';
import { ClosedModel } from '../../model/closed/closed-model';
import { isSearchable } from '../../model/closed/size';
import type { OpenModel } from '../../model/open/open-model';
import type { Random } from '../../primitives/random';
import { compareScores } from '../../problem/limits';
import type { Incumbent } from '../incumbent';
import { Prover } from '../prover';
import { WarmModel } from '../warm-model';
import { MOST_TASKS, selectWindow } from './selection';
import { confine, subproblemOf, withMoves } from './subproblem';

/** The search of one window. */
interface Visit {
  readonly model: OpenModel;
  readonly prover: Prover;
  readonly first: Scored;
  best: Scored;
  /** The engine's work at which it ends, unless it finds something first. */
  until: number;
}

const FIRST_SIZE = 30;
const GROWTH = 1.06;
const PATIENCE = 15_000;
const WORK_A_VARIABLE = 4;
const WORK_A_BATCH = 4;

/**
 * The engine at any size: it plans the batches of a window afresh, with all other work as fixed bookings. The window
 * starts at the next shifts, rolls along the plan while it gains, and otherwise jumps. One open model follows it, and
 * the problem's successors too: the batches that enter arrive, and those that leave are retired.
 */
export class WindowSearch {
  private warm: WarmModel | undefined;
  /** Where the next window lies, while it rolls. */
  private position: number | undefined = -Infinity;
  /** In tasks. It grows while the engine gets to the end of its windows, and shrinks while it does not. */
  private size = FIRST_SIZE;
  private visit: Visit | undefined;
  /** Work that went into moving the window, and that later calls make up for. */
  private debt = 0;

  constructor(
    private readonly incumbent: Incumbent,
    private readonly random: Random,
  ) {}

  /** As it stands after the latest window. */
  get model(): OpenModel | undefined {
    return this.warm?.model;
  }

  /** Returns to the next shifts, for a new problem. */
  reset(): void {
    this.visit?.prover.end();
    this.visit = undefined;
    this.position = -Infinity;
    this.debt = 0;
  }

  advance(work: number): void {
    const { best } = this.incumbent;
    const repaid = Math.min(work, this.debt);
    this.debt -= repaid;
    if (!best || repaid === work) return;
    if (this.visit) this.search(this.visit, best, work - repaid);
    else this.visit = this.begin(best);
  }

  private search(visit: Visit, whole: Scored, work: number): void {
    const { prover, model, best: before } = visit;
    const { engine, problem } = model;
    const until = engine.work + work;
    let isOver = false;
    while (!isOver && engine.work < until) {
      prover.follow(visit.best);
      const schedule = prover.advance(until - engine.work);
      const found = schedule && { schedule, score: scoreOf(problem, this.incumbent.baseline, schedule) };
      if (found && compareScores(found.score, visit.best.score) < 0) {
        visit.best = found;
        visit.until = Math.max(visit.until, engine.work + PATIENCE / 2);
      } else isOver = found !== undefined || prover.state !== 'searching' || engine.work >= visit.until;
    }
    const isRefused = visit.best !== before && !this.offer(visit.best, whole);
    if (!isOver && !isRefused) return;
    prover.end();
    this.visit = undefined;
    if (visit.best === visit.first) this.position = undefined;
    if (isOver) this.resize(prover.state === 'proved');
  }

  /** The window knew only some of the other work, and that may have moved since. */
  private offer({ schedule }: Scored, whole: Scored): boolean {
    const { incumbent } = this;
    const { problem, baseline } = incumbent;
    const moved = withMoves(problem, whole.schedule, schedule);
    const isTaken =
      compareScores(scoreOf(problem, baseline, moved), whole.score) <= 0 &&
      check(problem, baseline, moved).faults.length === 0;
    if (isTaken) incumbent.adopt(moved);
    this.debt += WORK_A_BATCH * problem.batches.length;
    return isTaken;
  }

  private begin(best: Scored): Visit | undefined {
    const { problem: whole, baseline } = this.incumbent;
    const { position, size, random } = this;
    this.debt += WORK_A_BATCH * whole.batches.length;
    const selection = selectWindow(whole, baseline, best, { position, size }, random);
    if (!selection) return undefined;
    this.position = selection.next;
    const subproblem = subproblemOf(whole, best.schedule, selection.batches, selection.stretch);
    const { problem, schedule, stretch } = subproblem;
    // Bookings tell the machines of a pool apart.
    const { model } = (this.warm ??= new WarmModel(problem, false)).follow(problem);
    if (!isSearchable(model, stretch.to)) {
      this.resize(false);
      return undefined;
    }
    const { engine } = model;
    const variables = engine.variableCount;
    const closed = new ClosedModel(model, baseline, stretch.to);
    confine(closed, subproblem);
    this.debt += WORK_A_VARIABLE * (engine.variableCount - variables);
    const first = { schedule, score: scoreOf(problem, baseline, schedule) };
    return { model, prover: new Prover(closed, random), first, best: first, until: engine.work + PATIENCE };
  }

  private resize(wasExhausted: boolean): void {
    this.size = Math.min(MOST_TASKS, Math.max(2, wasExhausted ? this.size * GROWTH : this.size / GROWTH));
  }
}
