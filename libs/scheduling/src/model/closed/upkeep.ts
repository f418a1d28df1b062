import { atMost, costIf, CostLimit, FAR, type Lit, not, OnShift, type Var } from '@panfloor/constraints';
import type { Upkeep, Usage } from '../../problem/problem';
import type { PlannedUpkeep } from '../../problem/schedule';
import { usageOf } from '../../problem/upkeep';
import { atMostOne } from '../choice';
import type { OpenModel } from '../open/open-model';
import type { Activity, ResourceModel } from '../open/resource-model';
import type { Context } from './context';

/** An upkeep that may take place. */
interface Slot {
  readonly start: Var;
  readonly presence: Lit;
}

/**
 * One upkeep of one machine. Nobody knows how many there will be, so optional intervals are added to the machine's open
 * constraint, as many as could be needed. They divide its time into runs, and each task belongs to one run.
 */
export class UpkeepModel {
  private readonly slots: Slot[] = [];
  /** For each activity, "it is in this run". Run 0 comes before the first slot. */
  private readonly members = new Map<Activity, Lit[]>();
  private readonly upkeep: Upkeep;
  private readonly usage: Usage;

  constructor(
    private readonly context: Context,
    private readonly resource: ResourceModel,
    private readonly index: number,
    horizon: number,
  ) {
    const { problem } = context.model;
    this.upkeep = problem.resources[resource.index].upkeep?.[index] as Upkeep;
    this.usage = usageOf(problem, resource.index, index);
    const { activities } = resource;
    for (let count = slotsFor(this.upkeep, this.usage, activities); count > 0; count--) this.addSlot(horizon);
    for (const activity of activities) this.assign(activity);
    for (let run = 0; run <= this.slots.length; run++) this.limit(run);
    this.demandFewest(activities);
  }

  /** In the engine's solution. Some may be needed by no task. */
  planned(): PlannedUpkeep[] {
    const { engine } = this.context;
    return this.slots
      .filter(({ presence }) => engine.isTrue(presence))
      .map(({ start }) => ({ resource: this.resource.index, upkeep: this.index, start: engine.min(start) }));
  }

  /** `startOf` says where the schedule has an activity's task. */
  aimAt(planned: readonly PlannedUpkeep[], startOf: (activity: Activity) => number | undefined): void {
    const { advice } = this.context.engine;
    const own = planned.filter(({ resource, upkeep }) => resource === this.resource.index && upkeep === this.index);
    const starts = own.map(({ start }) => start).sort((a, b) => a - b);
    this.slots.forEach(({ start, presence }, slot) => {
      advice.setTargetTruth(presence, slot < starts.length);
      if (slot < starts.length) advice.setTarget(start, starts[slot]);
    });
    for (const [activity, runs] of this.members) {
      const start = startOf(activity);
      const passed = start === undefined ? -1 : starts.filter((time) => time < start).length;
      runs.forEach((literal, run) => advice.setTargetTruth(literal, run === passed));
    }
  }

  private addSlot(horizon: number): void {
    const { engine, model, guard } = this.context;
    const { duration: length, crew = [], calendar } = this.upkeep;
    const [start, presence] = [engine.newVar(model.problem.now, FAR), engine.newBool()];
    const before = this.slots.at(-1);
    engine.addClause([not(presence), before?.presence ?? guard]);
    engine.addClause([not(presence), atMost(start, horizon)]);
    if (before) engine.addDifference(before.start, length, start, presence);
    if (calendar !== undefined) new OnShift(engine, model.resources.workingTime(calendar), { start, length, presence });
    for (const { resource, units } of [{ resource: this.resource.index, units: 1 }, ...crew])
      model.resources.all[resource].constraint.add(
        { start, end: start, endOffset: length, length, presence },
        { units },
      );
    engine.advice.lead(start);
    this.slots.push({ start, presence });
  }

  private assign(activity: Activity): void {
    const { engine, guard } = this.context;
    const { duration, every } = this.upkeep;
    const { start, end, endOffset, presence } = activity;
    const runs = [undefined, ...this.slots].map((opening, run) => {
      const [member, closing] = [engine.newBool(), this.slots.at(run)];
      for (const needed of [presence, opening?.presence ?? guard]) engine.addClause([not(member), needed]);
      if (opening) engine.addDifference(opening.start, duration, start, member);
      if (closing) engine.addDifference(end, endOffset, closing.start, engine.allOf([member, closing.presence]));
      if (every.time === undefined) return member;
      if (opening) engine.addDifference(end, endOffset - duration - every.time, opening.start, member);
      else engine.addClause([not(member), atMost(end, Math.min(FAR, this.usage.since + every.time) - endOffset)]);
      return member;
    });
    engine.addClause([not(guard), not(presence), ...runs]);
    atMostOne(engine, runs);
    this.members.set(activity, runs);
  }

  private limit(run: number): void {
    const { engine, guard } = this.context;
    const { tasks, work } = this.upkeep.every;
    const used = run === 0 ? this.usage : { tasks: 0, work: 0 };
    const members = [...this.members].map(([activity, runs]) => ({ activity, member: runs[run] }));
    // An upkeep with no task after it is needed by none.
    if (run > 0) engine.addClause([not(this.slots[run - 1].presence), ...members.map(({ member }) => member)]);
    if (tasks !== undefined)
      new CostLimit(
        engine,
        members.map(({ member }) => costIf(member, 1)),
        Math.max(0, tasks - used.tasks),
        guard,
      );
    if (work === undefined) return;
    const costs = members.flatMap(({ activity: { node, options }, member }) =>
      [...new Set(options.map(({ duration }) => duration))].map((length, _, all) => {
        const takes = node.options.where((option) => options.includes(option) && option.duration === length);
        return costIf(all.length === 1 ? member : engine.allOf([member, takes]), length);
      }),
    );
    new CostLimit(engine, costs, Math.max(0, work - used.work), guard);
  }

  /** The tasks that are sure to come here need so many, which the machine's own bounds can then count on. */
  private demandFewest(activities: readonly Activity[]): void {
    const { engine, guard } = this.context;
    const { tasks = Infinity, work = Infinity } = this.upkeep.every;
    const sure = activities.filter(({ presence }) => engine.isTrue(presence));
    const runsFor = (amount: number, used: number, most: number): number =>
      Math.ceil((amount + Math.min(used, most)) / most);
    const length = sure.reduce((sum, activity) => sum + activity.length, 0);
    const fewest = Math.max(runsFor(sure.length, this.usage.tasks, tasks), runsFor(length, this.usage.work, work)) - 1;
    if (fewest > 0 && fewest <= this.slots.length) engine.addClause([not(guard), this.slots[fewest - 1].presence]);
  }
}

export function addUpkeep(context: Context, horizon: number): UpkeepModel[] {
  const { problem, resources } = context.model;
  return resources.all.flatMap((resource) =>
    (problem.resources[resource.index].upkeep ?? []).map(
      (_, index) => new UpkeepModel(context, resource, index, horizon),
    ),
  );
}

/** How many pairs of a task and a run a closed model has. */
export function membershipsOf({ problem, resources }: OpenModel): number {
  let count = 0;
  for (const { index, activities } of resources.all.filter(({ index }) => problem.resources[index].upkeep)) {
    problem.resources[index].upkeep?.forEach((upkeep, kind) => {
      count += activities.length * (1 + slotsFor(upkeep, usageOf(problem, index, kind), activities));
    });
  }
  return count;
}

/** Where each upkeep is needed, any two runs in a row are together beyond a limit. By the clock, each task may need its own. */
function slotsFor(
  { every: { tasks = Infinity, work = Infinity, time } }: Upkeep,
  used: Usage,
  activities: readonly Activity[],
): number {
  const count = new Set(activities.map(({ node }) => node)).size;
  const longest = activities.reduce(
    (sum, { options }) => sum + Math.max(...options.map(({ duration }) => duration)),
    0,
  );
  const pairs = Math.floor((count + used.tasks) / (tasks + 1)) + Math.floor((longest + used.work) / (work + 1));
  return time === undefined ? Math.min(count, 2 * pairs) : count;
}
