import { isSearchable } from '../../model/closed/size';
import { OpenModel } from '../../model/open/open-model';
import { compareScores } from '../../problem/limits';
import type { Problem } from '../../problem/problem';
import type { Baseline, Schedule } from '../../problem/schedule';
import type { Random } from '../../primitives/random';
import type { Scored } from '../../cost/scored';
import { scoreOf } from '../../cost/score';
import { Prover } from '../prover';
import { chooseBatches } from './selection';
import { subproblemOf, movesIn } from './subproblem';

/** A search of one subproblem. */
interface Visit {
  readonly problem: Problem;
  readonly model: OpenModel;
  readonly prover: Prover;
  best: Scored;
  /** The engine's work at which it ends, unless it finds something first. */
  until: number;
}

const FIRST_SIZE = 30;
const GROWTH = 1.06;
const PATIENCE = 15_000;
const WORK_A_VARIABLE = 4;
const WORK_A_BATCH = 4;

/** Neighbourhood search: the engine plans a few batches afresh while all others stay. */
export class WindowSearch {
  /** In tasks. It grows while the engine gets to the end of its subproblems, and shrinks while it does not. */
  private size = FIRST_SIZE;
  private visit: Visit | undefined;
  /** Work that went into building a subproblem, and that later calls make up for. */
  private debt = 0;

  constructor(
    private readonly problem: Problem,
    private readonly baseline: Baseline | undefined,
    private readonly random: Random,
  ) {}

  /** Returns places for some batches that seem better than those in the schedule from which the visit began. */
  advance(best: Scored, work: number): Schedule | undefined {
    if (this.debt > 0) {
      this.debt -= work;
      return undefined;
    }
    const visit = (this.visit ??= this.begin(best));
    if (!visit) return undefined;
    const { prover, model, problem } = visit;
    prover.follow(visit.best);
    const schedule = prover.advance(work);
    const found = schedule && { schedule, score: scoreOf(problem, this.baseline, schedule) };
    if (found && compareScores(found.score, visit.best.score) < 0) {
      visit.best = found;
      visit.until = Math.max(visit.until, model.engine.work + PATIENCE / 2);
      return movesIn(found.schedule);
    }
    if (found || prover.state !== 'searching' || model.engine.work >= visit.until)
      this.leave(prover.state === 'proved');
    return undefined;
  }

  leave(wasExhausted = false): void {
    this.visit = undefined;
    this.size = Math.max(2, wasExhausted ? this.size * GROWTH : this.size / GROWTH);
  }

  private begin(best: Scored): Visit | undefined {
    const { baseline } = this;
    const chosen = chooseBatches(this.problem, baseline, best, this.size, this.random);
    const subproblem = chosen && subproblemOf(this.problem, best.schedule, chosen.batches, chosen.stretch);
    const model = subproblem && new OpenModel(subproblem.problem);
    if (!model || !isSearchable(model, chosen.stretch.to)) {
      this.leave();
      return undefined;
    }
    const { problem, schedule } = subproblem;
    const prover = new Prover(model, baseline, chosen.stretch.to, this.random);
    this.debt += WORK_A_VARIABLE * model.engine.variableCount + WORK_A_BATCH * this.problem.batches.length;
    return { problem, model, prover, best: { schedule, score: scoreOf(problem, baseline, schedule) }, until: PATIENCE };
  }
}
