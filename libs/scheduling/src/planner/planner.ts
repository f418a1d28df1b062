import { setImmediate as nextTick } from 'node:timers/promises';
import { Clashes } from '../explain/conflicts/clashes';
import { isSmall } from '../explain/conflicts/neighbourhood';
import type { Outcome } from '../problem/outcome';
import type { Problem } from '../problem/problem';
import type { Baseline, Schedule } from '../problem/schedule';
import type { Scored } from '../cost/scored';
import { Solver } from './solver';
import { SLICE, TimeSlices } from './time-slices';
import { Team, type Threads } from './threads/team';
import { Baselines } from './baselines';
import { Reporter } from './reporter';
import type { Search } from './search';

export interface PlannerOptions {
  readonly seed?: number;
  /** The plan that was published last. */
  readonly baseline?: Baseline;
  readonly threads?: Threads;
}

/** What a repair of a small problem may spend on limits that it broke: first to keep them, then to say why not. */
const WORK_ON_BREACHES = 30_000;
/** At most one part in this many of the time goes to reports. */
const REPORT_SHARE = 10;
/** While search goes on, one slice in this many goes to clashes. */
const CLASH_SHARE = 4;

/** Keeps a schedule for a problem as it changes: repairs it at once, then improves it, then proves it. */
export class Planner {
  private readonly solver: Solver;
  private readonly reporter: Reporter;
  private readonly team: Team;
  private readonly baselines = new Baselines();
  private baseline: Baseline | undefined;
  /** Of the present problem; absent until that is repaired. */
  private clashes: Clashes | undefined;
  private slices: TimeSlices | undefined;
  private handedOut: Schedule | undefined;

  constructor(
    private problem: Problem,
    { seed = 0, baseline, threads }: PlannerOptions = {},
  ) {
    this.baseline = baseline;
    this.solver = new Solver(problem, seed, (threads?.count ?? 1) > 1);
    this.reporter = new Reporter(this.solver);
    this.team = new Team(this.solver, seed, threads);
  }

  /** Moves on to a successor. Its baseline is by default the schedule that was handed out last. Search must have ended. */
  update(problem: Problem, baseline?: Baseline): void {
    const { handedOut } = this;
    this.baseline = baseline ?? (handedOut ? this.baselines.of(this.problem, handedOut) : this.baseline);
    this.problem = problem;
    this.clashes = this.slices = this.handedOut = undefined;
  }

  /** A valid schedule, in milliseconds. Only lags can leave it without one. */
  repair(): Outcome {
    return this.handOut(this.repaired());
  }

  /** Idle work that makes the next search start sooner. */
  prepare(): void {
    this.repaired();
    this.solver.exact.prepare();
  }

  /** Searches until a limit or a proof. With no time at all, it stops at the first schedule. */
  async improve({ seconds = Infinity, work = Infinity, signal, onImproved }: Search = {}): Promise<Outcome> {
    const { solver, team } = this;
    const until = performance.now() + 1000 * seconds;
    const endsAt = Date.now() + 1000 * seconds;
    const clashes = this.repaired();
    const slices = (this.slices ??= new TimeSlices(solver, 0, () => team.size));
    const hasTime = (): boolean => performance.now() < until || (seconds === 0 && !solver.best);
    const isWanted = (): boolean => !signal?.aborted && this.clashes === clashes && hasTime();
    let reported: Scored | undefined = solver.chosen;
    let nextReport = 0;
    try {
      if (!isSmall(this.problem) && isWanted()) team.share(this.baseline, endsAt);
      for (let slice = 1; work > 0 && isWanted(); slice++, work -= SLICE) {
        const best = solver.chosen;
        const isOver = solver.proved || (!best && !solver.can('prove'));
        const explains = best && (isOver || slice % CLASH_SHARE === 0) && clashes.lacks(best);
        if (explains) clashes.advance(best, Math.min(work, SLICE));
        else if (isOver) break;
        else slices.take(Math.min(work, SLICE), { milliseconds: until - performance.now(), work });
        team.share(this.baseline, endsAt);
        if (onImproved && solver.chosen !== reported && (work < Infinity || performance.now() >= nextReport)) {
          const began = performance.now();
          reported = solver.chosen;
          const outcome = this.handOut(clashes);
          if ('schedule' in outcome) onImproved(outcome);
          nextReport = began + REPORT_SHARE * (performance.now() - began);
        }
        await nextTick();
      }
    } finally {
      team.rest();
    }
    return this.repair();
  }

  close(): Promise<void> {
    return this.team.close();
  }

  private repaired(): Clashes {
    const { solver, problem } = this;
    if (this.clashes) return this.clashes;
    const clashes = new Clashes(problem);
    solver.repair(problem, this.baseline);
    const isBroken = (): boolean => solver.best?.score.breaches.some(({ limit }) => limit.kind !== 'freeze') ?? true;
    if (isBroken() && isSmall(problem)) {
      solver.exact.prove(WORK_ON_BREACHES);
      if (solver.chosen) clashes.advance(solver.chosen, WORK_ON_BREACHES);
    }
    return (this.clashes = clashes);
  }

  private handOut(clashes: Clashes): Outcome {
    const outcome = this.reporter.outcome(this.baseline, clashes);
    if ('schedule' in outcome) this.handedOut = outcome.schedule;
    return outcome;
  }
}
