import {
  LIMIT_KINDS,
  Planner,
  type Outcome,
  type Problem,
  type Score,
  type Solved,
  type Threads,
} from '@panfloor/scheduling';
import type { Alert } from '../facts/alerts';
import { stateOf, type Facts, type Planned } from '../facts/facts';
import type { State } from '../facts/state';
import { AlertLog, type AlertNews } from '../plan/alert-log';
import type { PlanDocument } from '../plan/schema';
import { PlanWriter, type Heading } from '../plan/writer';
import { Compiler } from '../problem/compiler';
import { Reach } from '../problem/reach';
import { taskKey } from '../recipes/layout';
import { DAY } from '../time/duration';
import { MS_A_MINUTE } from '../time/instant';
import { baselineOf, lastPlanIn, lastPlanOf, type LastPlan } from './last-plan';

export interface Plan {
  /** The plan document as UTF-8 JSON, on one line. */
  readonly json: Uint8Array;
  /** How many events it covers. */
  readonly event: number;
  /** In milliseconds. */
  readonly now: number;
  readonly status: Solved['status'];
  /** No better plan exists, even if this one is relaxed, and no clash can be made smaller. */
  readonly proved: boolean;
  /** Orders the plans of the same events and time. */
  readonly score: Score;
  /** Those raised since the repair before. */
  readonly alerts: readonly Alert[];
  /** The ids of earlier alerts that have turned out to be false since then. */
  readonly withdrawn: readonly string[];
}

export interface PlantPlannerOptions {
  readonly seed?: number;
  readonly threads?: Threads;
  /** The plan that was published last, after a restart. */
  readonly lastPlan?: Pick<PlanDocument, 'tasks'>;
  /** Leaves out batches and periods that ended longer ago. By default all are listed. */
  readonly keepDays?: number;
}

interface Improving {
  readonly seconds?: number;
  /** A limit that does not depend on the machine's speed. */
  readonly work?: number;
  readonly signal?: AbortSignal;
  readonly onImproved?: (plan: Plan) => void;
}

/** All that the plans since the last repair share. */
interface Session {
  readonly compiler: Compiler;
  readonly writer: PlanWriter;
  readonly planner: Planner;
  readonly problem: Problem;
  readonly heading: Heading;
}

/** Keeps a plan for a plant as its facts change. */
export class PlantPlanner {
  private readonly state: State;
  private readonly alerts: AlertLog;
  private readonly reach = new Reach();
  private session: Session | undefined;
  private published: { plan: Plan; lastEnd: number } | undefined;
  private last: LastPlan = () => undefined;
  private isFollowing = false;
  private closing: Promise<unknown> = Promise.resolve();

  constructor(
    facts: Facts,
    private readonly options: PlantPlannerOptions = {},
  ) {
    this.state = stateOf(facts);
    this.alerts = new AlertLog(this.state);
    if (options.lastPlan) this.follow(options.lastPlan);
  }

  /** For `Facts.accept`. */
  readonly planned: Planned = ({ batch, step, round }) => this.last(batch, taskKey(step, round));

  /** Makes this the last plan, which the next repair stays close to, in place of the one handed out last. */
  follow(plan: Pick<PlanDocument, 'tasks'>): void {
    [this.last, this.isFollowing] = [lastPlanIn(plan), true];
  }

  /** A valid plan for the facts as they are, in milliseconds. `wall` matters only to a plant on the wall clock. */
  repair(wall = Date.now()): Plan {
    const { state, reach, session } = this;
    const now = state.nowAt(wall);
    const goesOn = session?.compiler.canGoOn(now);
    const compiler = goesOn && session ? session.compiler : new Compiler(state);
    const writer = goesOn && session ? session.writer : new PlanWriter(compiler, this.alerts);
    const since = now - (this.options.keepDays ?? Infinity) * DAY;
    let alerts: AlertNews | undefined;
    const heading = { event: state.events.size, since, alerts: () => (alerts ??= this.alerts.take(since)) };

    let planner = goesOn ? session?.planner : undefined;
    for (let lastEnd = this.published?.lastEnd ?? now; ; this.isFollowing = true) {
      reach.cover(state.plant, now, lastEnd);
      const problem = this.posed(compiler.compile({ now, reach: reach.to }));
      // By itself the planner stays close to its own last schedule, in which a task may have been running.
      const isOwn = !this.isFollowing && !compiler.tookBackStart;
      if (planner) planner.update(problem, isOwn ? undefined : baselineOf(this.last, compiler));
      else planner = this.coldPlanner(problem, compiler);
      this.session = { compiler, writer, planner, problem, heading };
      const solved = solvedOf(planner.repair());
      lastEnd = lastEndOf(solved);
      if (!reach.holds(state.plant, now, lastEnd)) continue;
      this.alerts.watch(compiler, now);
      return this.publish(this.session, solved, lastEnd);
    }
  }

  /** Searches for better plans of the last repair's facts, and answers with the best. It stops early on a proof. */
  async improve({ onImproved, ...limits }: Improving): Promise<Plan> {
    const { session, published } = this;
    if (!session || !published) throw new Error('There is no plan to improve: repair first.');
    const take = (solved: Solved): Plan | undefined => {
      const lastEnd = lastEndOf(solved);
      if (this.reach.holds(session.compiler.codebook.plant, session.problem.now, lastEnd))
        return this.publish(session, solved, lastEnd);
      this.isFollowing = true;
      return undefined;
    };
    const report = (solved: Solved): void => {
      const plan = take(solved);
      if (plan) onImproved?.(plan);
    };
    const best = solvedOf(await session.planner.improve({ ...limits, onImproved: onImproved && report }));
    return take(best) ?? (this.published ?? published).plan;
  }

  /** Idle work that makes the next search start sooner. */
  prepare(): void {
    this.session?.planner.prepare();
  }

  async close(): Promise<void> {
    await Promise.all([this.closing, this.session?.planner.close()]);
  }

  /** The problem that is solved, where a question changes what is asked of the facts. A `final` one gets no windows. */
  protected posed(problem: Problem): Problem {
    return problem;
  }

  private coldPlanner(problem: Problem, compiler: Compiler): Planner {
    const { seed, threads } = this.options;
    this.closing = this.close();
    return new Planner(problem, { seed, threads, baseline: baselineOf(this.last, compiler) });
  }

  private publish({ writer, problem, heading }: Session, solved: Solved, lastEnd: number): Plan {
    const json = writer.write(problem, solved, heading);
    const { status, cost, violations } = solved;
    const proved = solved.proved && violations.every(({ minimal, limit }) => minimal || limit.kind === 'freeze');
    const excess = LIMIT_KINDS.map((kind) =>
      violations.reduce((sum, each) => sum + (each.limit.kind === kind ? each.excess : 0), 0),
    );
    const now = problem.now * MS_A_MINUTE;
    const { raised: alerts, withdrawn } = heading.alerts();
    const plan = { json, event: heading.event, now, status, proved, score: { excess, cost }, alerts, withdrawn };
    this.published = { plan, lastEnd };
    [this.last, this.isFollowing] = [lastPlanOf((batch) => writer.planOf(batch)), false];
    return plan;
  }
}

export function documentOf({ json }: Plan): PlanDocument {
  return JSON.parse(Buffer.from(json).toString()) as PlanDocument;
}

function solvedOf(outcome: Outcome): Solved {
  if ('schedule' in outcome) return outcome;
  throw new Error(`The planner found no plan (${outcome.status}), although a plant always has one.`);
}

function lastEndOf({ schedule }: Solved): number {
  let last = -Infinity;
  for (const placements of schedule.values())
    for (const placement of placements) last = Math.max(last, placement?.freed ?? last);
  return last;
}
