import { atLeast, Cumulative, type Engine, type Interval, type Lit, not, Part, TRUE } from '@panfloor/constraints';
import { hasChangeovers } from '../../problem/changeovers';
import type { Option, Outage, Resource } from '../../problem/problem';
import { Gaps } from '../gaps';
import { covers, NO_STEPS, type StepFunction, stepsOf } from './step-function';
import { isHolding, type TaskNode } from '../task-node';

/** A task's time on one resource. */
export interface Activity extends Interval {
  readonly node: TaskNode;
  readonly family: number | undefined;
  /** The options that it stands for. */
  readonly options: readonly Option[];
}

export function isActivity(interval: Interval): interval is Activity {
  return 'node' in interval;
}

/** Those that it has throughout. Units that it gives up in breaks are left to the closed model. */
export function unitsOf({ uses, duration }: Option, resource: number): number {
  return duration > 0 ? (uses.find((use) => use.resource === resource && use.calendar === undefined)?.units ?? 0) : 0;
}

/** One resource in the model. */
export class ResourceModel {
  readonly constraint: Cumulative;
  readonly gaps: Gaps | undefined;
  /** What outages and running tasks take. */
  taken: StepFunction = NO_STEPS;
  /** The changeover after the task that started last binds where this holds. */
  afterLast: Lit = TRUE;
  private readonly afterLastPart: Part;
  private running: readonly Outage[] = [];
  private outages: readonly Outage[] | undefined;
  private last: Resource['last'];

  constructor(
    private readonly engine: Engine,
    readonly index: number,
    readonly resource: Resource,
  ) {
    this.constraint = new Cumulative(engine, resource.capacity);
    this.gaps = hasChangeovers(resource) ? new Gaps(resource) : undefined;
    this.afterLastPart = new Part(engine);
  }

  get activities(): Activity[] {
    return this.constraint.intervals.filter(isActivity);
  }

  /** Options share an activity unless the resource can tell them apart. */
  add(node: TaskNode): void {
    const { index } = this;
    const holdsHere = (option: Option): boolean => isHolding(option) && option.holds === index;
    let left = node.options.items.filter((option) => unitsOf(option, index) > 0);
    while (left.length > 0) {
      const [first] = left;
      const isAlike = (option: Option): boolean =>
        holdsHere(option) === holdsHere(first) && (!this.gaps || option.family === first.family);
      this.addActivity(node, left.filter(isAlike), holdsHere(first));
      left = left.filter((option) => !isAlike(option));
    }
  }

  /** Takes the latest facts, and says how what they take has changed. */
  update({ outages, last }: Resource, running: readonly Outage[], now: number): 'same' | 'more' | 'less' {
    if (this.gaps && (last?.end !== this.last?.end || last?.family !== this.last?.family)) this.followLast(last);
    const isSame = ({ to, units }: Outage, at: number): boolean => to === running[at].to && units === running[at].units;
    if (outages === this.outages && running.length === this.running.length && this.running.every(isSame)) return 'same';
    const before = this.taken;
    this.outages = outages;
    this.running = running;
    this.taken = stepsOf([...(outages ?? []), ...running], now, this.resource.capacity);
    return covers(this.taken, before, now) ? 'more' : 'less';
  }

  private addActivity(node: TaskNode, options: readonly Option[], holds: boolean): void {
    const units = options.map((option) => unitsOf(option, this.index));
    const least = Math.min(...units);
    const activity: Activity = {
      node,
      options,
      family: options[0].family,
      start: node.start,
      end: holds ? (node.freed ?? node.start) : node.end.variable,
      endOffset: holds ? 0 : node.end.offset,
      length: Math.min(...options.map(({ duration }) => duration)),
      presence: node.options.where((option) => options.includes(option)),
    };
    const extraOf = (option: Option): number => (units[options.indexOf(option)] ?? least) - least;
    const extra = units.some((taken) => taken > least) ? node.options.variableOf(extraOf) : undefined;
    node.part.extend(() => this.constraint.add(activity, { units: least, extra }));
    this.waitForLast(activity);
  }

  private followLast(last: Resource['last']): void {
    const { engine } = this;
    if (this.afterLast !== TRUE) engine.addClause([not(this.afterLast)]);
    this.afterLastPart.remove();
    this.afterLast = this.afterLastPart.extend(() => engine.newBool());
    this.last = last;
    for (const activity of this.activities) this.waitForLast(activity);
  }

  private waitForLast({ start, presence, family }: Activity): void {
    const { engine, last, gaps } = this;
    const gap = last && gaps?.least(last.family, family);
    const ready = gap ? last.end + gap : -Infinity;
    if (ready > engine.min(start)) engine.addClause([not(this.afterLast), not(presence), atLeast(start, ready)]);
  }
}
