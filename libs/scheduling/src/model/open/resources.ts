import { Cumulative, type Engine, type Lit, not, OnShift, Part, TRUE, WorkingTime } from '@panfloor/constraints';
import { isSame } from '../../primitives/equality';
import type { Option, Outage, Problem, Resource } from '../../problem/problem';
import { pauses, type TaskNode } from '../task-node';
import { ResourceModel, unitsOf } from './resource-model';
import { blocksOf, stepsOf } from './step-function';

/** Machines that can stand in for each other, as one resource. It sees that a task must wait when all are taken. */
interface Pool {
  readonly members: readonly ResourceModel[];
  readonly constraint: Cumulative;
}

/** The resources and calendars in the model. */
export class Resources {
  readonly all: readonly ResourceModel[];
  private readonly pools = new Map<string, Pool>();
  private readonly workingTimes: WorkingTime[] = [];
  /** Outages and running tasks bind where this holds. It is replaced when one of them ends sooner than was thought. */
  private guard: Lit;
  private readonly guardPart: Part;
  private now: number;

  constructor(
    private readonly engine: Engine,
    private readonly first: Problem,
  ) {
    this.all = first.resources.map((resource, index) => new ResourceModel(engine, index, resource));
    this.guardPart = new Part(engine);
    this.guard = this.guardPart.extend(() => engine.newBool());
    this.now = first.now;
  }

  /** What must be assumed for outages and running tasks to bind. */
  get guards(): Lit[] {
    return [this.guard, ...this.all.map(({ afterLast }) => afterLast).filter((guard) => guard !== TRUE)];
  }

  /** Whether what the root says of resources and calendars is still true of this problem. */
  suits({ resources, calendars, now }: Problem): boolean {
    const isAlike = (resource: Resource, index: number): boolean => {
      const { capacity, changeovers, families, holdsWithoutChangeover } = this.all[index].resource;
      const sameGaps =
        isSame(changeovers, resource.changeovers) && (!changeovers || isSame(families, resource.families));
      return capacity === resource.capacity && holdsWithoutChangeover === resource.holdsWithoutChangeover && sameGaps;
    };
    const sameResources = resources.length === this.all.length && resources.every(isAlike);
    return now >= this.now && sameResources && isSame(calendars, this.first.calendars);
  }

  workingTime(calendar: number): WorkingTime {
    return (this.workingTimes[calendar] ??= new WorkingTime(this.first.calendars?.[calendar] ?? []));
  }

  add(node: TaskNode): void {
    const used = new Set<number>();
    for (const { uses } of node.options.items) for (const { resource } of uses) used.add(resource);
    for (const resource of used) this.all[resource].add(node);
    if (node.options.items.length > 1) this.addToPool(node);
    if (this.first.calendars) this.keepCalendars(node);
  }

  /** `running` lists, for each resource, what started tasks take of it. */
  update({ resources, now }: Problem, running: readonly (readonly Outage[])[]): void {
    const { engine, all } = this;
    const changes = all.map((member, index) => member.update(resources[index], running[index], now));
    const renews = changes.includes('less');
    const isStale = ({ index }: ResourceModel): boolean => renews || changes[index] !== 'same';
    this.now = now;
    if (renews) {
      engine.addClause([not(this.guard)]);
      this.guardPart.remove();
      this.guard = this.guardPart.extend(() => engine.newBool());
    }
    for (const { constraint, taken } of all.filter(isStale)) constraint.setBackground({ ...taken, guard: this.guard });
    for (const pool of this.pools.values()) if (pool.members.some(isStale)) this.updatePool(pool);
  }

  private addToPool(node: TaskNode): void {
    const { items } = node.options;
    if (items.some((option) => option.machine === undefined || unitsOf(option, option.machine) === 0)) return;
    const machines = [...new Set(items.map(({ machine }) => machine ?? 0))].sort((a, b) => a - b);
    const lengths = machines.map((on) =>
      Math.min(...items.filter(({ machine }) => machine === on).map(({ duration }) => duration)),
    );
    if (machines.length < 2 || lengths.some((length) => length !== lengths[0])) return;
    const { constraint } = this.pools.get(machines.join()) ?? this.newPool(machines);
    const { start, end, present } = node;
    node.part.extend(() =>
      constraint.add({ start, end: end.variable, endOffset: end.offset, length: lengths[0], presence: present }),
    );
  }

  private newPool(machines: readonly number[]): Pool {
    const members = machines.map((machine) => this.all[machine]);
    const capacity = members.reduce((sum, { resource }) => sum + resource.capacity, 0);
    const pool = { members, constraint: new Cumulative(this.engine, capacity) };
    this.pools.set(machines.join(), pool);
    this.updatePool(pool);
    return pool;
  }

  private updatePool({ members, constraint }: Pool): void {
    const blocks = members.flatMap(({ taken }) => blocksOf(taken));
    constraint.setBackground({ ...stepsOf(blocks, this.now, Infinity), guard: this.guard });
  }

  private keepCalendars(node: TaskNode): void {
    const { start, end, options } = node;
    const isAlike = (a: Option, b: Option): boolean =>
      a.calendar === b.calendar && a.duration === b.duration && pauses(a) === pauses(b);
    for (const option of options.items) {
      const { calendar, duration: length } = option;
      if (calendar === undefined || length === 0 || options.items.find((other) => isAlike(option, other)) !== option)
        continue;
      const presence = options.where((other) => isAlike(option, other));
      const work = { start, length, presence, pausedEnd: pauses(option) ? end.variable : undefined };
      node.part.extend(() => new OnShift(this.engine, this.workingTime(calendar), work));
    }
  }
}
