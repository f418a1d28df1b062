import { atMost, type Cost, type Engine, type Interval, type Lit, not, Part } from '@panfloor/constraints';
import { keyOf, type LimitKind } from '../../problem/limits';
import { emptiesSlowly } from '../../problem/order';
import type { Baseline, Placement, Placements, Schedule } from '../../problem/schedule';
import { upkeepIn, withUpkeep } from '../../problem/upkeep';
import type { BatchModel } from '../open/batch-model';
import type { Guarded, OpenModel } from '../open/open-model';
import { type Activity, isActivity } from '../open/resource-model';
import type { TaskNode } from '../task-node';
import { addBatches } from './batches';
import { addPausingUses } from './breaks';
import { addChangeovers } from './changeovers';
import type { Context, LimitModel } from './context';
import { Holders } from './holders';
import { horizonOf } from './horizon';
import { addRules } from './rules';
import { MOST_ORDERED } from './size';
import { addTanks } from './tanks';
import { addUpkeep, type UpkeepModel } from './upkeep';

/**
 * What completes a model while nothing more arrives: the objective, a horizon, tanks, direct changeovers, upkeep and the
 * limits that a later task could lift. All of it hangs on guards, so each clause learned from it dies when the closed model ends.
 */
export class ClosedModel {
  readonly engine: Engine;
  /** To be assumed in every search. */
  readonly assumptions: readonly Lit[];
  private readonly part: Part;
  private readonly guards: Lit[] = [];
  private readonly context: Context;
  private readonly holders: Holders;
  private upkeep: readonly UpkeepModel[] = [];
  private readonly enforced: Map<string, Lit>;

  /** Periods that begin at or after `reach`, and beyond the look-ahead, are left free. */
  constructor(
    readonly model: OpenModel,
    baseline: Baseline | undefined,
    private readonly reach: number,
  ) {
    const { engine } = model;
    engine.propagate();
    this.engine = engine;
    this.part = new Part(engine);
    this.context = { model, engine, baseline, guard: this.newGuard(), limits: [], costs: [] };
    this.assumptions = [this.context.guard, ...model.asPlanned()];
    this.enforced = new Map(model.openLimits().map(({ limit, guard }) => [keyOf(limit), guard]));
    engine.toRoot();
    this.holders = this.build(() => new Holders(model));
    this.build(() => this.complete());
  }

  /** "Nothing more arrives." */
  get guard(): Lit {
    return this.context.guard;
  }

  /** The objective, with weights as the problem has them. */
  get costs(): readonly Cost[] {
    return this.context.costs;
  }

  /** Whatever `make` adds to the engine ends with the closed model. */
  build<T>(make: () => T): T {
    return this.part.extend(make);
  }

  newGuard(): Lit {
    const guard = this.build(() => this.engine.newBool());
    this.guards.push(guard);
    return guard;
  }

  limitsOf(kind: LimitKind): Guarded[] {
    return this.modelsOf(kind).map((model) => {
      const { limit } = model;
      let guard = this.enforced.get(keyOf(limit));
      if (guard === undefined) {
        const fresh = (guard = this.newGuard());
        this.build(() => model.enforce(fresh));
        this.enforced.set(keyOf(limit), fresh);
      }
      return { limit, guard };
    });
  }

  excessOf(kind: LimitKind): Cost[] {
    this.engine.toRoot();
    return this.build(() => this.modelsOf(kind).flatMap((model) => model.excess()));
  }

  /** The engine's solution. */
  schedule(): Schedule {
    const { model, upkeep } = this;
    const schedule = new Map([...model.batches].map(([id, batch]) => [id, this.placementsOf(batch)]));
    return upkeep.length > 0
      ? withUpkeep(
          model.problem,
          schedule,
          upkeep.flatMap((each) => each.planned()),
        )
      : schedule;
  }

  /** Makes search look near this schedule first. */
  aimAt(schedule: Schedule): void {
    const placed = new Map<TaskNode | undefined, Placement | null>();
    for (const [id, { nodes }] of this.model.batches) {
      const placements = schedule.get(id) ?? [];
      nodes.forEach((node, index) => node?.aimAt(placements[index]));
      if (this.upkeep.length > 0) nodes.forEach((node, index) => placed.set(node, placements[index]));
    }
    const startOf = ({ node, options }: Activity): number | undefined => {
      const placement = placed.get(node);
      return placement && options.includes(node.task.options[placement.option]) ? placement.start : undefined;
    };
    for (const each of this.upkeep) each.aimAt(upkeepIn(schedule), startOf);
    this.engine.advice.alignOrders();
  }

  end(): void {
    for (const guard of this.guards) this.engine.addClause([not(guard)]);
    this.part.remove();
  }

  private modelsOf(kind: LimitKind): LimitModel[] {
    return this.context.limits.filter(({ limit }) => limit.kind === kind);
  }

  private complete(): void {
    const { context, model, engine, holders } = this;
    const horizon = horizonOf(model.problem, context.baseline);
    for (const { end, freed, present } of model.nodes()) {
      const unless = [not(context.guard), not(present)];
      engine.addClause([...unless, atMost(end.variable, horizon - end.offset)]);
      if (freed !== undefined) engine.addClause([...unless, atMost(freed, horizon)]);
    }
    this.orderPairs();
    for (const resource of model.resources.all) addChangeovers(context, resource, holders);
    this.upkeep = addUpkeep(context, horizon);
    addPausingUses(context);
    // Again for the crews and the upkeeps, which have come since.
    this.orderPairs();
    holders.block(engine, context.guard);
    addBatches(context, holders);
    addTanks(context);
    addRules(context, this.reach);
  }

  private orderPairs(): void {
    for (const { constraint, gaps } of this.model.resources.all) {
      const gapBetween = (a: Interval, b: Interval): number =>
        (isActivity(a) && isActivity(b) && gaps?.least(a.family, b.family)) || 0;
      if (gaps || constraint.intervals.length <= MOST_ORDERED) constraint.orderPairs(this.model.orders, gapBetween);
    }
  }

  private placementsOf({ batch, nodes }: BatchModel): Placements {
    const found = batch.tasks.map((task, index): Placement | null => {
      if (!task.started) return nodes[index]?.placement() ?? null;
      const { start, end } = task.started;
      const freed = this.holders.freedOf(task);
      return { start, end, option: 0, freed: freed === undefined ? end : this.engine.min(freed) };
    });
    return found.map((placement, index) => {
      if (!placement || placement.freed === placement.end) return placement;
      const { holds = -1 } = batch.tasks[index].options[placement.option];
      const emptied = nodes.map((node, other) => {
        const follower = node?.task.after.includes(index) ? found[other] : null;
        if (!node || !follower) return placement.end;
        return emptiesSlowly(node.task.options[follower.option], holds) ? follower.end : follower.start;
      });
      return { ...placement, freed: Math.min(placement.freed, Math.max(placement.end, ...emptied)) };
    });
  }
}
