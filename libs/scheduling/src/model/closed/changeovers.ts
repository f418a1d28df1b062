import { atLeast, costIf, FALSE, FAR, type Lit, not, OnShift } from '@panfloor/constraints';
import { breaksOf, followsLastHolder, isPriced } from '../../problem/changeovers';
import type { Changeover, Problem } from '../../problem/problem';
import { atMostOne } from '../choice';
import { at } from '../conditions';
import type { Gaps } from '../gaps';
import type { BatchModel } from '../open/batch-model';
import type { ResourceModel, Activity } from '../open/resource-model';
import type { Moment } from '../task-node';
import { addInWorkingTime } from './breaks';
import type { Context } from './context';
import type { Holders } from './holders';

/** What an activity can come straight after: another activity, or the work that has started. */
interface Before {
  readonly family: number | undefined;
  readonly end: Moment | undefined;
  readonly activity?: Activity;
}

/** `next` says that the activity at hand comes straight after `before`. */
interface Link {
  readonly next: Lit;
  readonly before: Before;
}

/** Whether it matters which activity comes straight after which: a changeover is more than a gap, or has a way round. */
export function needsSuccessors(problem: Problem, { activities, gaps, index }: ResourceModel): boolean {
  if (!gaps || gaps.isWaived) return gaps !== undefined;
  const isMoreThanGap = (changeover: Changeover | undefined): boolean =>
    changeover !== undefined &&
    Boolean(changeover.crew?.length || changeover.pausable || isPriced(problem, changeover));
  const lengths = new Map<number | undefined, number>();
  for (const { family, length } of activities) lengths.set(family, Math.min(length, lengths.get(family) ?? length));
  const hasWayRound = (from: number | undefined, to: number | undefined): boolean =>
    [...lengths].some(
      ([via, length]) => gaps.direct(from, via) + length + gaps.direct(via, to) < gaps.direct(from, to),
    );
  return [problem.resources[index].last?.family, ...lengths.keys()].some((from) =>
    [...lengths.keys()].some((to) => isMoreThanGap(gaps.changeover(from, to)) || hasWayRound(from, to)),
  );
}

/** The direct changeovers on a resource. The root has only what is left of them if a later task offers a way round. */
export function addChangeovers(context: Context, resource: ResourceModel, holders: Holders): void {
  const { engine, model, guard } = context;
  const { gaps, activities } = resource;
  if (!gaps) return;
  const { last } = model.problem.resources[resource.index];
  const freed = holders.freedOfLast(resource);
  const first = {
    family: last?.family,
    end: freed === undefined ? last && at(last.end) : { variable: freed, offset: 0 },
  };
  if (needsSuccessors(model.problem, resource)) return addSuccessors(context, resource, gaps, first);
  activities.forEach((a, index) => {
    const gap = gaps.direct(first.family, a.family);
    if (first.end && gap > 0)
      engine.addDifference(first.end.variable, first.end.offset + gap, a.start, engine.allOf([guard, a.presence]));
    for (const b of activities.slice(0, index)) {
      const [afterA, afterB] = [gaps.direct(a.family, b.family), gaps.direct(b.family, a.family)];
      const isAtRoot = afterA === gaps.least(a.family, b.family) && afterB === gaps.least(b.family, a.family);
      if (!isAtRoot) model.orders.separate(a, b, afterA, afterB, guard);
    }
  });
}

/** Each present activity comes straight after something, and nothing has two straight after it. Time rules out loops. */
function addSuccessors(context: Context, resource: ResourceModel, gaps: Gaps, first: Before): void {
  const { engine, guard } = context;
  const { activities } = resource;
  const stays = gaps.isWaived ? staysIn(context, resource.index) : undefined;
  const befores: Before[] = [
    first,
    ...activities.map((activity) => ({
      family: activity.family,
      end: { variable: activity.end, offset: activity.endOffset },
      activity,
    })),
  ];
  const successors = befores.map((): Lit[] => []);
  for (const activity of activities) {
    const ways: Lit[] = [];
    const taken = new Map<Changeover, Link[]>();
    befores.forEach((before, index) => {
      if (before.activity?.node === activity.node) return;
      const changeover = stays?.(before.activity, activity)
        ? undefined
        : gaps.changeover(before.family, activity.family);
      const next = addSuccessor(context, gaps, before, changeover?.duration ?? 0, activity);
      ways.push(next);
      successors[index].push(next);
      if (changeover) taken.set(changeover, [...(taken.get(changeover) ?? []), { next, before }]);
    });
    engine.addClause([not(guard), not(activity.presence), ...ways]);
    atMostOne(engine, ways);
    for (const [changeover, links] of taken) addChangeover(context, changeover, links, activity);
  }
  for (const nexts of successors) atMostOne(engine, nexts);
}

function addSuccessor(
  { engine, model, guard }: Context,
  gaps: Gaps,
  { family, end, activity: earlier }: Before,
  gap: number,
  activity: Activity,
): Lit {
  const next = engine.newBool();
  for (const needed of [guard, activity.presence]) engine.addClause([not(next), needed]);
  if (earlier) {
    engine.addClause([not(next), earlier.presence]);
    engine.addClause([not(next), model.orders.before(earlier, gaps.least(family, activity.family), activity)]);
  }
  if (end && gap > 0) engine.addDifference(end.variable, end.offset + gap, activity.start, next);
  return next;
}

/** Returns the test of whether an activity finds its own product in the machine, after another or after the started work. */
function staysIn({ model }: Context, machine: number): (before: Activity | undefined, activity: Activity) => boolean {
  const owners = new Map(
    [...model.batches.values()].flatMap((member) => member.nodes.map((node) => [node, member] as const)),
  );
  return (before, { node }) => {
    const { batch, nodes } = owners.get(node) as BatchModel;
    if (!before) return followsLastHolder(model.problem, batch, node.task, machine);
    return before.options[0].holds === machine && node.task.after.some((index) => nodes[index] === before.node);
  };
}

/** What a changeover asks beyond its gap, wherever one of the links is taken. */
function addChangeover(context: Context, changeover: Changeover, links: readonly Link[], activity: Activity): void {
  const { engine, model } = context;
  const { duration, crew = [], calendar } = changeover;
  const pauses = breaksOf(model.problem, changeover) !== undefined;
  const hasCrew = crew.length > 0 && duration > 0;
  if (!pauses && !hasCrew && !isPriced(model.problem, changeover)) return;
  const presence = engine.anyOf(links.map(({ next }) => next));
  addPrice(context, changeover, links, activity, presence);
  if (!pauses) return hasCrew ? addCrew(context, changeover, activity, presence) : undefined;
  const [start, end] = [engine.newVar(-FAR, FAR), engine.newVar(-FAR, FAR)];
  new OnShift(engine, model.resources.workingTime(calendar as number), {
    start,
    length: duration,
    presence,
    pausedEnd: end,
  });
  engine.addDifference(end, 0, activity.start, presence);
  engine.advice.setIdeal(start, FAR);
  for (const { next, before } of links)
    if (before.end) engine.addDifference(before.end.variable, before.end.offset, start, next);
  if (!hasCrew) return;
  engine.addClause([not(presence), atLeast(start, model.problem.now)]);
  addInWorkingTime(context, { start, end: { variable: activity.start, offset: 0 }, presence }, calendar, crew);
}

/** Only the first on a machine can have begun before now. */
function addPrice(
  { engine, model, costs }: Context,
  { duration, cost = 0 }: Changeover,
  links: readonly Link[],
  { start }: Activity,
  presence: Lit,
): void {
  const { now, changeoverWeight: weight = 0 } = model.problem;
  if (cost > 0) costs.push(costIf(presence, cost));
  if (weight === 0 || duration === 0) return;
  const left = engine.newVar(0, duration);
  for (const { next, before } of links) {
    const isPartial = before.activity ? FALSE : engine.newBool();
    engine.addClause([not(next), isPartial, atLeast(left, duration)]);
    if (!before.activity) engine.addDifference(start, -now, left, isPartial);
  }
  costs.push({ variable: left, threshold: 0, weight });
}

function addCrew(
  { engine, model }: Context,
  { duration, crew = [], calendar }: Changeover,
  activity: Activity,
  presence: Lit,
): void {
  const start = engine.newVar(-FAR, FAR);
  engine.addDifference(start, duration, activity.start);
  engine.addDifference(activity.start, -duration, start);
  engine.addClause([not(presence), atLeast(start, model.problem.now)]);
  if (calendar !== undefined)
    new OnShift(engine, model.resources.workingTime(calendar), { start, length: duration, presence });
  for (const { resource, units } of crew) {
    model.resources.all[resource].constraint.add(
      { start, end: start, endOffset: duration, length: duration, presence },
      { units },
    );
  }
}
