import { Annealer } from '../improve/plant/annealer';
import { Explorer } from '../improve/plant/explorer';
import { compareScores, type Score } from '../problem/limits';
import type { Problem } from '../problem/problem';
import type { Baseline, Placements, Schedule } from '../problem/schedule';
import { Board } from '../board/board';
import type { LiveBatch } from '../board/live';
import { mend } from './mending';
import { styleWith } from '../placing/style';
import { Wave } from '../placing/wave';
import type { Random } from '../primitives/random';
import { Settler } from './settling';
import { type Hints, type News, Reviser } from './revision';
import type { Scored } from '../cost/scored';
import { shared } from '../problem/sharing';

/** The board's steps in a unit of work. */
const EFFORT_PER_WORK = 60;

/** A board with its tools. It plans any problem that has the fixtures of the one that it was made for. */
export class Workbench {
  readonly board: Board;
  private readonly wave: Wave;
  private readonly reviser: Reviser;
  private readonly explorer: Explorer;
  private readonly settler: Settler;
  private annealer: Annealer | undefined;
  private size = 0;

  constructor(
    problem: Problem,
    private readonly random: Random,
  ) {
    this.board = new Board(problem);
    this.wave = new Wave(this.board);
    this.reviser = new Reviser(this.wave);
    this.explorer = new Explorer(this.wave, random);
    this.settler = new Settler(this.wave, random);
  }

  /** Plans a problem from the best plan of the one before. If it returns false, the workbench is of no further use. */
  repair(problem: Problem, baseline: Baseline | undefined, hints: Hints): boolean {
    const { board, wave } = this;
    board.journal.returnToKept();
    const before = { ...board.account.snapshot(), batchCost: board.account.batchCost };
    const news = this.revise(problem, baseline, hints);
    const settled = this.settler.settle(news.arrivals, this.size, before);
    if (settled === 'failed') return false;
    const { excess } = board.account.update();
    if (settled === 'kept' || excess.some((amount) => amount > 0)) mend(wave, this.explorer, news, this.size);
    board.journal.keep();
    return true;
  }

  /** A workbench for a problem that has a valid schedule already. */
  static holding(problem: Problem, baseline: Baseline | undefined, schedule: Schedule, random: Random): Workbench {
    const bench = new Workbench(problem, random);
    bench.revise(problem, baseline, () => new Map());
    bench.wave.run(0);
    bench.load(schedule);
    bench.board.journal.keep();
    bench.board.account.audit();
    return bench;
  }

  /** Moves batches from their best places. That becomes the best if it is no worse than `bar`. */
  propose(placements: Schedule, bar: Score | undefined): boolean {
    const { journal, account } = this.board;
    journal.returnToKept();
    const accepted = this.load(placements) && (!bar || compareScores(account.audit(), bar) <= 0);
    this.settler.trustsDispatch &&= !accepted;
    if (accepted) journal.keep();
    else journal.rollBack();
    account.update();
    return accepted;
  }

  /** Returns whether it found a plan better than `best`. */
  improve(work: number, best: Score): boolean {
    this.annealer ??= new Annealer(this.board, this.explorer, this.random, this.size);
    const isBetter = this.annealer.run(work * EFFORT_PER_WORK, best);
    this.settler.trustsDispatch &&= !isBetter;
    return isBetter;
  }

  /** The best plan. A batch that lies as in one of the `known` schedules keeps the array that it has there. */
  best(...known: (Schedule | undefined)[]): Scored {
    const { journal, account, batches } = this.board;
    const score = journal.visitKept(() => account.audit());
    const schedule = new Map<string, Placements>();
    for (const live of batches) {
      const { id } = live.batch;
      live.kept = shared(id, live.kept, known);
      schedule.set(id, live.kept);
    }
    return { schedule, score };
  }

  private revise(problem: Problem, baseline: Baseline | undefined, hints: Hints): News {
    this.annealer = undefined;
    this.size = problem.batches.reduce((count, { tasks }) => count + tasks.length, 0);
    // Tanks are mended afterwards, in a trial that can be taken back: a level that cannot be kept must move nothing.
    this.wave.begin(styleWith({ heedsTanks: false }));
    return this.reviser.revise(problem, baseline, hints);
  }

  private load(schedule: Schedule): boolean {
    const moves: [LiveBatch, Placements][] = [];
    for (const [id, placements] of schedule) {
      const live = this.board.byId.get(id);
      if (live && live.kept !== placements) moves.push([live, placements]);
    }
    return this.board.journal.load(moves);
  }
}
