import { atLeast, Engine, type Lit, Orders } from '@panfloor/constraints';
import type { Limit } from '../../problem/limits';
import type { Outage, Problem } from '../../problem/problem';
import { takenBy } from '../../problem/uses';
import type { TaskNode } from '../task-node';
import { BatchModel } from './batch-model';
import { Resources } from './resources';
import { OpenRules } from './rules';
import { limitOf } from './sequences';

/** A limit, and a literal that enforces it. */
export interface Guarded {
  readonly limit: Limit;
  readonly guard: Lit;
}

/**
 * A problem in the engine, as far as it stays true however many tasks arrive. An update adds to it, so the root's
 * bounds and the learned clauses stay. What holds only while nothing arrives belongs to a `ClosedModel`.
 */
export class OpenModel {
  readonly engine = new Engine();
  readonly orders = new Orders(this.engine);
  readonly resources: Resources;
  readonly batches = new Map<string, BatchModel>();
  private readonly hardRules = new OpenRules(this.engine, this.batches);
  /** They narrow no window, so they follow the problem only when a search needs them. */
  readonly softRules = new OpenRules(this.engine, this.batches);

  constructor(public problem: Problem) {
    this.resources = new Resources(this.engine, problem);
    this.update(problem);
  }

  /** Whether `update` can follow this problem. Otherwise it takes back something at the root, and needs a new model. */
  suits(problem: Problem): boolean {
    return !this.problem.final && this.resources.suits(problem) && this.engine.propagate();
  }

  /** Any closed model must have ended. */
  update(problem: Problem): void {
    const { engine, batches } = this;
    const changed = new Set<string>();
    const running = problem.resources.map((): Outage[] => []);
    engine.toRoot();
    this.problem = problem;
    for (const batch of problem.batches) {
      const known = batches.get(batch.id);
      if (known?.batch !== batch) changed.add(batch.id);
      if (!known) batches.set(batch.id, new BatchModel(engine, this.resources, batch, problem.now));
      else if (known.batch !== batch) known.update(batch, problem.now);
    }
    if (batches.size > problem.batches.length) this.retireMissing(changed);
    for (const batch of batches.values()) if (batch.quietUntil < problem.now) this.followClock(batch, running);
    this.resources.update(problem, running);
    this.hardRules.update(problem.rules?.filter(({ softWeight }) => softWeight === undefined) ?? [], changed);
  }

  nodes(): TaskNode[] {
    const all: TaskNode[] = [];
    for (const { nodes } of this.batches.values()) for (const node of nodes) if (node) all.push(node);
    return all;
  }

  /** What must be assumed for the problem to be as it is planned: outages and running tasks, and the expected tasks. */
  asPlanned(): Lit[] {
    return [...this.resources.guards, ...this.nodes().flatMap(({ task, comes }) => (task.expected ? [comes] : []))];
  }

  /** The limits whose guards outlive arrivals. */
  openLimits(): Guarded[] {
    const all: Guarded[] = [];
    for (const [batch, { limits, nodes }] of this.batches) {
      for (const { kind, node, guard } of limits.tasks)
        all.push({ limit: { kind, batch, task: nodes.indexOf(node) }, guard });
      if (limits.deadline !== undefined) all.push({ limit: { kind: 'deadline', batch }, guard: limits.deadline });
    }
    return [...all, ...this.ruleLimits()];
  }

  ruleLimits(): Guarded[] {
    return [...this.hardRules.all()].map(({ sequence, guard }) => ({ limit: limitOf(sequence), guard }));
  }

  private retireMissing(changed: Set<string>): void {
    const ids = new Set(this.problem.batches.map(({ id }) => id));
    for (const [id, batch] of this.batches) {
      if (ids.has(id)) continue;
      batch.retire();
      this.batches.delete(id);
      changed.add(id);
    }
  }

  private followClock(member: BatchModel, running: Outage[][]): void {
    const { batch, nodes } = member;
    const { engine } = this;
    const { now } = this.problem;
    member.quietUntil = Infinity;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      if (node) {
        if (engine.min(node.start) < now) engine.addClause([atLeast(node.start, now)]);
        member.quietUntil = Math.min(member.quietUntil, engine.min(node.start));
        continue;
      }
      const { started, options } = batch.tasks[index];
      if (!started || started.end <= now || options[0].duration === 0) continue;
      member.quietUntil = -Infinity;
      for (const use of options[0].uses) running[use.resource].push(...takenBy(this.problem, use, now, started.end));
    }
  }
}
