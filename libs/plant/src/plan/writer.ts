import type { Problem, Schedule, Solved } from '@panfloor/scheduling';
import type { Planning } from '../document/plant';
import type { Batch } from '../facts/batch';
import type { Compiler } from '../problem/compiler';
import type { RuleCode } from '../rules/code';
import { tidy } from '../input/numbers';
import { utcText } from '../time/instant';
import { PerBatch } from '../trackers/per-batch';
import type { Sequence } from '../trackers/sequence';
import type { AlertLog, AlertNews } from './alert-log';
import { batchPlan, retime, type BatchPlan } from './batch-plan';
import { batchText } from './batch-text';
import { ChangeoverList } from './changeovers';
import { ruleLine } from './rule-line';
import type { RuleLine } from './schema';
import { TasksText } from './tasks-text';
import { upkeepOf } from './upkeep';
import { Explainer } from './violations';

interface Line {
  readonly line: RuleLine;
  readonly text: string;
  /** Finished work alone has broken it. */
  readonly isBroken: boolean;
}

/** One batch's share of the document, kept until the batch or its choices of machine, mode and route change. */
interface Share {
  readonly plan: BatchPlan;
  readonly lines: readonly Line[];
  item: string;
  tasks: TasksText;
}

/** What a plan says beyond its schedule. */
export interface Heading {
  readonly event: number;
  /** Batches and periods that ended before this are left out. */
  readonly since: number;
  /** Asked for once the rules have been judged, which may raise some. */
  readonly alerts: () => AlertNews;
}

/** Writes plan documents as JSON, at the cost of what has changed since the last one and of one copy. */
export class PlanWriter {
  private readonly shares = new Map<string, Share>();
  private readonly lines = new WeakMap<Sequence, Line>();
  /** Time does not go back for one writer, so these stay out until an event replaces them. */
  private readonly leftOut = new WeakSet<Batch>();
  private readonly perBatch: readonly PerBatch[];
  private readonly changeovers: ChangeoverList;

  constructor(
    private readonly compiler: Compiler,
    private readonly alerts: AlertLog,
  ) {
    this.perBatch = compiler.trackers.filter((tracker) => tracker instanceof PerBatch);
    this.changeovers = new ChangeoverList(compiler);
  }

  /** As the last plan written has it. */
  planOf(batch: string): BatchPlan | undefined {
    return this.compiler.batches.has(batch) ? this.shares.get(batch)?.plan : undefined;
  }

  write(problem: Problem, solved: Solved, { event, since, alerts }: Heading): Uint8Array {
    const { compiler } = this;
    const { now } = problem;
    const windows = problem.final ? undefined : solved.windows;
    const [tasks, live]: [Uint8Array[], BatchPlan[]] = [[], []];
    const lines: Line[] = [];
    const { planning } = compiler.codebook.plant;
    // The cost of what has happened, which the planner no longer sees.
    let [batches, past] = ['', planning.objective.changeover * this.changeovers.minutesRunning(now)];
    for (const batch of compiler.batches.values()) {
      if (this.leftOut.has(batch)) continue;
      if (!batch.live && !(batch.tasks.length > 0 && (batch.open || lastEndOf(batch) >= since))) {
        this.shares.delete(batch.id);
        this.leftOut.add(batch);
        continue;
      }
      const share = this.shareOf(batch, now, solved.schedule, windows);
      if (batch.live) live.push(share.plan);
      else past += costOf(share.plan, planning);
      tasks.push(share.tasks.bytes);
      batches += share.item;
      for (const line of share.lines) lines.push(line);
    }
    for (const tracker of compiler.trackers) {
      for (const sequence of tracker.sequences({ now, since, live })) lines.push(this.lineOf(tracker.code, sequence));
    }
    this.alerts.watchRules((rule, scope) => {
      const known = lines.find(({ line }) => line.rule === rule && line.scope === scope);
      // With no line, it may only be too old to be listed.
      return known !== undefined && !known.isBroken;
    });
    const { raised, withdrawn } = alerts();
    const explainer = new Explainer({
      compiler,
      now,
      problem,
      schedule: solved.schedule,
      planOf: (id) => this.planOf(id) as BatchPlan,
      lineOf: (rule, scope) => lines.find(({ line }) => line.rule === rule && line.scope === scope)?.line,
    });
    const objective = {
      value: tidy(solved.cost + past),
      bound: tidy(Math.max(0, Math.min(solved.bound, solved.cost)) + past),
    };
    const head = JSON.stringify({ now: utcText(now), event, status: solved.status, objective });
    const violations = solved.violations.flatMap((violation) => explainer.explain(violation));
    if (tasks.length > 0) tasks[0] = tasks[0].subarray(1);
    const tail = [
      `],"batches":[${batches.slice(1)}`,
      `],"rules":[${lines.map(({ text }) => text).join()}`,
      `],"violations":${JSON.stringify(violations)},"changeovers":[${this.changeovers.text(problem, solved.schedule).slice(1)}`,
      `],"upkeep":${JSON.stringify(upkeepOf(compiler.state, solved.schedule, now, since))},"alerts":${JSON.stringify(raised)}${withdrawn.length > 0 ? `,"withdrawnAlerts":${JSON.stringify(withdrawn)}` : ''}}`,
    ];
    return joined(`${head.slice(0, -1)},"tasks":[`, tasks, tail.join(''));
  }

  private shareOf(batch: Batch, now: number, schedule: Schedule, all: Solved['windows'] | undefined): Share {
    const placements = batch.live ? schedule.get(batch.id) : undefined;
    const windows = batch.live ? all?.get(batch.id) : undefined;
    const share = this.shares.get(batch.id);
    const holds = batch.told.reports.size > 0 ? this.compiler.holds.of(batch.id) : undefined;
    if (share?.plan.batch === batch && share.plan.holds === holds) {
      const { plan } = share;
      const hasMoved = plan.placements !== placements;
      if (!hasMoved || (placements && retime(plan, placements))) {
        if (hasMoved) share.item = batchText(plan);
        if (!share.tasks.update(windows, now)) share.tasks = new TasksText(plan, windows, now);
        return share;
      }
    }
    const plan = batchPlan(batch, placements, holds);
    const lines = this.perBatch.flatMap((tracker) => {
      const sequence = tracker.sequenceOf(plan);
      return sequence ? this.lineOf(tracker.code, sequence) : [];
    });
    const fresh = { plan, lines, item: batchText(plan), tasks: new TasksText(plan, windows, now) };
    this.shares.set(batch.id, fresh);
    return fresh;
  }

  private lineOf(code: RuleCode, sequence: Sequence): Line {
    let known = this.lines.get(sequence);
    if (!known) {
      const line = ruleLine(code, sequence);
      this.lines.set(
        sequence,
        (known = { line, text: JSON.stringify(line), isBroken: sequence.brokenAt !== undefined }),
      );
      if (sequence.brokenAt !== undefined) this.alerts.ruleBroken(code.rule, line, sequence.brokenAt);
    }
    return known;
  }
}

/** Of a batch that has ended. */
function costOf({ batch, rows, end, late }: BatchPlan, { objective }: Planning): number {
  const { due = -Infinity, weight = 1 } = batch.told.terms;
  const early = batch.cancelled ? 0 : Math.max(0, Math.floor(due) - end);
  const flow = objective.flow > 0 ? end - rows.reduce((first, { start }) => Math.min(first, start), end) : 0;
  return weight * (objective.tardiness * late + objective.earliness * early) + objective.flow * flow;
}

function joined(head: string, middle: readonly Uint8Array[], tail: string): Uint8Array {
  const size = middle.reduce((sum, { length }) => sum + length, Buffer.byteLength(head) + Buffer.byteLength(tail));
  const whole = Buffer.allocUnsafe(size);
  let at = whole.write(head);
  for (const piece of middle) {
    whole.set(piece, at);
    at += piece.length;
  }
  whole.write(tail, at);
  return whole;
}

function lastEndOf({ tasks }: Batch): number {
  return tasks.reduce((last, { run }) => Math.max(last, run?.end ?? last), -Infinity);
}
