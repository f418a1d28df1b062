import { atLeast, FAR, type Lit, not, OnShift } from '@panfloor/constraints';
import type { Changeover } from '../../problem/problem';
import { atMostOne } from '../choice';
import { at } from '../conditions';
import type { Gaps } from '../gaps';
import type { ResourceModel, Activity } from '../open/resource-model';
import type { Moment } from '../task-node';
import type { Context } from './context';
import type { Holders } from './holders';

/** What an activity can come straight after: another activity, or the work that has started. */
interface Before {
  readonly family: number | undefined;
  readonly end: Moment | undefined;
  readonly activity?: Activity;
}

/** Whether some changeover holds a crew or has a way round, so that it matters which activity comes straight after which. */
export function needsSuccessors({ activities, gaps }: ResourceModel, lastFamily: number | undefined): boolean {
  if (!gaps) return false;
  const lengths = new Map<number | undefined, number>();
  for (const { family, length } of activities) lengths.set(family, Math.min(length, lengths.get(family) ?? length));
  const hasWayRound = (from: number | undefined, to: number | undefined): boolean =>
    [...lengths].some(
      ([via, length]) => gaps.direct(from, via) + length + gaps.direct(via, to) < gaps.direct(from, to),
    );
  return [lastFamily, ...lengths.keys()].some((from) =>
    [...lengths.keys()].some((to) => gaps.changeover(from, to)?.crew?.length || hasWayRound(from, to)),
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
  if (needsSuccessors(resource, last?.family)) return addSuccessors(context, gaps, first, activities);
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
function addSuccessors(context: Context, gaps: Gaps, first: Before, activities: readonly Activity[]): void {
  const { engine, guard } = context;
  const befores = [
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
    const crewed = new Map<Changeover, Lit[]>();
    befores.forEach((before, index) => {
      if (before.activity?.node === activity.node) return;
      const changeover = gaps.changeover(before.family, activity.family);
      const next = addSuccessor(context, gaps, before, activity);
      ways.push(next);
      successors[index].push(next);
      if (changeover?.crew?.length && changeover.duration > 0)
        crewed.set(changeover, [...(crewed.get(changeover) ?? []), next]);
    });
    engine.addClause([not(guard), not(activity.presence), ...ways]);
    atMostOne(engine, ways);
    for (const [changeover, nexts] of crewed) addCrew(context, changeover, activity, engine.anyOf(nexts));
  }
  for (const nexts of successors) atMostOne(engine, nexts);
}

function addSuccessor(
  { engine, model, guard }: Context,
  gaps: Gaps,
  { family, end, activity: earlier }: Before,
  activity: Activity,
): Lit {
  const next = engine.newBool();
  const gap = gaps.direct(family, activity.family);
  for (const needed of [guard, activity.presence]) engine.addClause([not(next), needed]);
  if (earlier) {
    engine.addClause([not(next), earlier.presence]);
    engine.addClause([not(next), model.orders.before(earlier, gaps.least(family, activity.family), activity)]);
  }
  if (end && gap > 0) engine.addDifference(end.variable, end.offset + gap, activity.start, next);
  return next;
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
