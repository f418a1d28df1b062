import type { Specialist } from '../improve/specialist';
import { specialistFor } from '../improve/specialists';
import { compareScores } from '../problem/limits';
import type { Batch, Problem } from '../problem/problem';
import { type Baseline, formersIn, type Placements, type Schedule } from '../problem/schedule';
import { scoreOf } from '../cost/score';
import { Random } from '../primitives/random';
import { type Hints, suits } from './revision';
import type { Scored } from '../cost/scored';
import { shared } from '../problem/sharing';
import { Workbench } from './workbench';

/** Finds good schedules without proving anything: at once after a change, and better ones given time. */
export class Repairer {
  private readonly random: Random;
  private problem: Problem = { now: 0, resources: [], batches: [], makespanWeight: 0 };
  private baseline: Baseline | undefined;
  private best: Scored | undefined;
  /** Where there is one, it has the best schedule. */
  private bench: Workbench | undefined;
  /** Null where none suits the problem; undefined until that is asked. */
  private specialist: Specialist | null | undefined;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  get hasSpecialist(): boolean {
    return Boolean(this.specialist);
  }

  /** A valid schedule, as like the last as pays. Nothing where lags, or a crew too small for a changeover, defeat it. */
  repair(problem: Problem, baseline: Baseline | undefined): Scored | undefined {
    const hints = this.hints();
    const last = this.best?.schedule;
    const warm = last !== undefined || baseline !== undefined;
    this.problem = problem;
    this.baseline = baseline;
    this.specialist = warm ? undefined : specialistFor(problem, baseline, this.random);
    if (this.specialist) return this.take(this.scored(this.specialist.first()));
    const repaired = (from: Hints, bench = new Workbench(problem, this.random)): Workbench | undefined =>
      bench.repair(problem, baseline, from) ? bench : undefined;
    const kept = this.bench && suits(this.bench.board, problem) ? repaired(hints, this.bench) : undefined;
    this.bench = kept ?? repaired(hints) ?? (warm ? repaired(() => new Map()) : undefined);
    return (this.best = this.bench?.best(last));
  }

  /** Takes a valid schedule of the present problem for the best. */
  adopt(found: Schedule): Scored {
    const scored = this.scored(found);
    const { schedule } = scored;
    this.specialist?.adopt(schedule);
    return this.bench?.propose(schedule, undefined) ? (this.best = this.bench.best(schedule)) : this.take(scored);
  }

  /** Moves some batches of the best schedule to other valid places. Keeps and returns that if it is no worse. */
  propose(placements: ReadonlyMap<string, Placements>): Scored | undefined {
    const { bench, best } = this;
    if (!best) return undefined;
    if (bench) {
      if (!bench.propose(placements, best.score)) return undefined;
      this.best = bench.best(best.schedule, placements);
    } else {
      const proposed = this.scored(new Map([...best.schedule, ...placements]));
      if (compareScores(proposed.score, best.score) > 0) return undefined;
      this.best = proposed;
    }
    this.specialist?.adopt(this.best.schedule);
    return this.best;
  }

  /** Searches on from where it stopped; 1,000 units of work take about a millisecond. Returns the best if that got better. */
  improve(work: number): Scored | undefined {
    const { best, problem, baseline } = this;
    if (!best) return undefined;
    if (this.specialist === undefined) {
      this.specialist = specialistFor(problem, baseline, this.random) ?? null;
      this.specialist?.adopt(best.schedule);
    }
    if (this.specialist) {
      const schedule = this.specialist.improve(work);
      const found = schedule && this.scored(schedule);
      return found && compareScores(found.score, best.score) < 0 ? this.take(found) : undefined;
    }
    this.bench ??= Workbench.holding(problem, baseline, best.schedule, this.random);
    return this.bench.improve(work, best.score) ? (this.best = this.bench.best(best.schedule)) : undefined;
  }

  private scored(found: Schedule): Scored {
    const known = [this.best?.schedule];
    const schedule = new Map([...found].map(([id, placements]) => [id, shared(id, placements, known)]));
    return { schedule, score: scoreOf(this.problem, this.baseline, schedule) };
  }

  /** Makes a schedule the best that the workbench does not have. */
  private take(best: Scored): Scored {
    this.bench = undefined;
    return (this.best = best);
  }

  private hints(): Hints {
    const { problem, best } = this;
    let known: Map<string, Batch> | undefined;
    return ({ id }) => {
      const placements = best?.schedule.get(id);
      const batch = placements && (known ??= new Map(problem.batches.map((old) => [old.id, old]))).get(id);
      return batch && formersIn(batch, placements);
    };
  }
}
