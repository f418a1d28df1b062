import { tankTroubles, type Limit, type Problem, type Schedule, type Violation } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import { spokenTask } from '../facts/task-names';
import { listed } from '../input/spelling';
import type { Compiler } from '../problem/compiler';
import { tidy } from '../input/numbers';
import { spokenDuration } from '../time/duration';
import { spokenInstant, utcText } from '../time/instant';
import { seriesOf } from '../trackers/tracker';
import type { BatchPlan, Row } from './batch-plan';
import { shortageOf } from './deadline-clash';
import { spokenScope, spokenStanding } from './rule-line';
import type { PlanViolation, RuleLine } from './schema';

/** The plan that the violations are of. */
interface Scene {
  readonly compiler: Compiler;
  readonly now: number;
  readonly problem: Problem;
  readonly schedule: Schedule;
  planOf(batch: string): BatchPlan;
  lineOf(rule: string, scope: string): RuleLine | undefined;
}

/** Says a violation as a shift manager would: what cannot hold, what it clashes with, and what the plan does. */
export class Explainer {
  constructor(private readonly scene: Scene) {}

  explain(violation: Violation): PlanViolation[] {
    const { limit, excess } = violation;
    if (limit.kind === 'freeze') return [];
    const { codebook } = this.scene.compiler;
    const rule = limit.kind === 'rule' ? this.ruleOf(limit) : undefined;
    const own = 'batch' in limit ? [limit.batch] : rule?.code.rule.per === 'batch' ? [rule.scope] : [];
    const batches = [...new Set([...violation.batches, ...own])];
    const resources = violation.resources.map((index) => codebook.resources[index]);
    const clash = this.clashOf(
      violation,
      batches.filter((id) => !own.includes(id)),
      resources,
    );
    const common = { kind: limit.kind, message: '', batches, resources, excess };
    if (limit.kind === 'tank')
      return [{ ...common, ...this.tankViolation(limit.tank, this.clashOf(violation, [], resources)) }];
    if (rule) {
      const { code, scope, excessWeight } = rule;
      const line = this.scene.lineOf(code.rule.id, scope);
      const standing = line ? ` As planned, ${spokenStanding(code.rule, line)}.` : '';
      const message = `${code.rule.id} cannot be met ${spokenScope(code.rule, scope)}${clash}.${standing}`;
      return [
        {
          ...common,
          message,
          excess: tidy((excess / excessWeight) * code.worthOf(code.spec)),
          rule: code.rule.id,
          scope,
        },
      ];
    }
    if (limit.kind === 'deadline')
      return [
        { ...common, message: this.deadlineMessage(violation, limit.batch, resources, clash), batch: limit.batch },
      ];
    if (!('task' in limit)) return [];
    const { step, round } = this.batchOf(limit.batch).tasks[limit.task];
    return [{ ...common, message: this.taskMessage(limit, excess, clash), batch: limit.batch, step: step.id, round }];
  }

  private tankViolation(index: number, clash: string): Partial<PlanViolation> {
    const { compiler, problem, schedule } = this.scene;
    const { tankScale } = compiler.codebook;
    const { id, minimum } = compiler.tanks[index].tank;
    const troubles = tankTroubles(problem, schedule, index).map(({ from, level, batches }) => ({
      from,
      level,
      batches,
      by: tankScale.real(level < 0 ? -level : level - (problem.tanks?.[index].capacity ?? 0)),
      who: batches.length > 0 ? ` ${listed(batches)} would ${level < 0 ? 'go short' : 'spill'}.` : '',
    }));
    const told = troubles.map(({ from, level, by }) =>
      level < 0
        ? `${minimum > 0 ? 'falls below its minimum' : 'runs dry'} on ${this.when(from)}, and is up to ${by} short`
        : `runs over on ${this.when(from)}, by up to ${by}`,
    );
    const [{ from, level }] = troubles;
    const opening = `${id} cannot stay between ${minimum > 0 ? minimum : 'empty'} and full${clash}.`;
    return {
      message: `${opening} As planned, it ${told.join('; it ')}.${troubles.map(({ who }) => who).join('')}`,
      batches: [...new Set(troubles.flatMap(({ batches }) => batches))],
      excess: tidy(troubles.reduce((sum, { by }) => sum + by, 0)),
      tank: id,
      from: utcText(from),
      level: tidy(tankScale.real(level) + minimum),
    };
  }

  private deadlineMessage(
    { limits, excess, minimal }: Violation,
    id: string,
    resources: readonly string[],
    clash: string,
  ): string {
    const { compiler, now } = this.scene;
    const ids = limits
      .flatMap((limit) => (limit.kind === 'deadline' ? limit.batch : []))
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    const shortage = shortageOf(
      ids.map((each) => this.batchOf(each)),
      resources,
      compiler.codebook.plant,
      now,
    );
    const late = `${id} is planned ${spokenDuration(excess)} late.`;
    if (ids.length < 2) {
      const deadline = this.when(this.batchOf(id).told.terms.deadline ?? now);
      const why = shortage
        ? `: it needs ${shortage}`
        : clash || (minimal ? ': its own steps cannot be done by then' : '');
      return `${id} cannot meet its deadline of ${deadline}${why}. ${late}`;
    }
    const others = limits.filter(({ kind }) => kind !== 'deadline').map((limit) => this.nameOf(limit));
    const sharing = resources.length > 0 ? `, as they share ${listed(resources)}` : '';
    const why = shortage
      ? `: they need ${shortage}`
      : `${others.length > 0 ? ` together with ${listed(others)}` : ''}${sharing}`;
    return `${listed(ids)} cannot ${ids.length === 2 ? 'both' : 'all'} meet their deadlines${why}. ${late}`;
  }

  private taskMessage(limit: Extract<Limit, { task: number }>, excess: number, clash: string): string {
    const { task, way, start } = this.rowOf(limit);
    const name = spokenTask(limit.batch, way.step, task.round);
    const opening = `${this.nameOf(limit).replace(/^t/, 'T')} cannot be kept${clash}.`;
    if (limit.kind === 'hold')
      return `${opening} It is needed ${spokenDuration(excess)} before the next step has emptied it.`;
    if (limit.kind === 'maxWait')
      return `${opening} The wait is planned ${spokenDuration(excess)} too long, until ${this.when(start)}.`;
    return `${opening} The plan starts ${name} on ${this.when(start)}${way.on === null ? '' : `, on ${way.on}`}.`;
  }

  /** The other limits of the clash, or else the batches and resources that stand in the way. */
  private clashOf({ limits }: Violation, batches: readonly string[], resources: readonly string[]): string {
    const others = limits.slice(1).map((other) => this.nameOf(other));
    const together = others.length > 0 ? ` together with ${listed(others)}` : '';
    const work = batches.length > 0 && others.length === 0 ? ` with ${listed(batches)} to plan` : '';
    return `${together}${work}${resources.length > 0 ? `, given the time left on ${listed(resources)}` : ''}`;
  }

  private nameOf(limit: Limit): string {
    if (limit.kind === 'deadline') return `the deadline of ${limit.batch}`;
    if (limit.kind === 'tank') return `the limits of ${this.scene.compiler.codebook.tanks[limit.tank]}`;
    if (limit.kind === 'rule') {
      const { code, scope } = this.ruleOf(limit);
      return `${code.rule.id} ${spokenScope(code.rule, scope)}`;
    }
    const { step, round, ways, run } = this.batchOf(limit.batch).tasks[limit.task];
    const task = spokenTask(limit.batch, step.id, round);
    if (limit.kind === 'hold') return `the hold of ${task} on ${(run?.way ?? ways.possible[0]).holds ?? 'its vessel'}`;
    return {
      maxWait: `the longest wait before ${task}`,
      pin: `the pin on ${task}`,
      freeze: `the frozen start of ${task}`,
    }[limit.kind];
  }

  private ruleOf({ rule, period }: Extract<Limit, { kind: 'rule' }>): {
    code: Compiler['codebook']['rules'][number];
    scope: string;
    excessWeight: number;
  } {
    const tracker = this.scene.compiler.trackers[seriesOf(rule)];
    return {
      code: tracker.code,
      scope: tracker.scopeOf(rule, period),
      excessWeight: tracker.weighed.weights.excessWeight ?? 1,
    };
  }

  private batchOf(id: string): Batch {
    return this.scene.planOf(id).batch;
  }

  private rowOf({ batch, task }: Extract<Limit, { task: number }>): Row {
    return this.scene.planOf(batch).rows.find(({ index }) => index === task) as Row;
  }

  private when(instant: number): string {
    return spokenInstant(instant, this.scene.compiler.codebook.plant.zone, this.scene.now);
  }
}
