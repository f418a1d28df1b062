import { atLeast, atMost, FAR, type Lit, not, type Var } from '@panfloor/constraints';
import { stretchesBetween } from '../../problem/calendar';
import type { Problem, Use } from '../../problem/problem';
import type { OpenModel } from '../open/open-model';
import type { Moment, TaskNode } from '../task-node';
import type { Context } from './context';

/** Work from a start to an end, where it is present. */
interface Span {
  readonly start: Var;
  readonly end: Moment;
  readonly presence: Lit;
}

/** The uses whose units are free in the breaks of a calendar. */
export function addPausingUses(context: Context): void {
  const { engine, model, guard } = context;
  for (const node of model.nodes()) {
    for (const use of pausingUsesOf(node)) {
      const has = node.options.where(({ uses, duration }) => duration > 0 && uses.some((other) => isAlike(use, other)));
      addInWorkingTime(
        context,
        { start: node.start, end: node.end, presence: engine.allOf([guard, has]) },
        use.calendar,
        [use],
      );
    }
  }
}

/** How many intervals those take. */
export function pausingIntervalsOf(model: OpenModel): number {
  return model
    .nodes()
    .reduce(
      (sum, node) => pausingUsesOf(node).reduce((all, { calendar }) => all + stretchesOf(model.problem, calendar), sum),
      0,
    );
}

export function stretchesOf({ calendars }: Problem, calendar: number | undefined): number {
  return 1 + (calendars?.[calendar ?? -1]?.length ?? 0) / 2;
}

/** Takes units for the part of a span that lies in each stretch of working time. */
export function addInWorkingTime(
  { engine, model }: Context,
  span: Span,
  calendar: number | undefined,
  uses: readonly Use[],
): void {
  const { calendars, now } = model.problem;
  const stretches = stretchesBetween(calendars?.[calendar ?? -1], now, FAR);
  for (let at = 0; at < stretches.length; at += 2) {
    const [from, to] = [stretches[at], stretches[at + 1]];
    const startsBy = (time: number): Lit => engine.literalOf(atMost(span.start, time));
    const endsBy = (time: number): Lit => engine.literalOf(atMost(span.end.variable, time - span.end.offset));
    const presence = engine.allOf([span.presence, startsBy(to - 1), not(endsBy(from))]);
    const [start, end] = [engine.newVar(from, to - 1), engine.newVar(from + 1, to)];
    engine.addDifference(start, 1, end);
    engine.addDifference(start, 0, span.start, engine.allOf([presence, not(startsBy(from - 1))]));
    engine.addClause([not(presence), not(startsBy(from - 1)), atMost(start, from)]);
    engine.addDifference(span.end.variable, span.end.offset, end, engine.allOf([presence, endsBy(to)]));
    engine.addClause([not(presence), endsBy(to), atLeast(end, to)]);
    // Any longer part would do, and the shortest leaves most for others.
    engine.advice.setIdeal(start, to);
    for (const { resource, units } of uses)
      model.resources.all[resource].constraint.add({ start, end, endOffset: 0, length: 1, presence }, { units });
  }
}

function pausingUsesOf({ task }: TaskNode): Use[] {
  const all = task.options.flatMap(({ uses }) =>
    uses.filter(({ calendar, units }) => calendar !== undefined && units > 0),
  );
  return all.filter((use, index) => all.findIndex((other) => isAlike(use, other)) === index);
}

function isAlike(a: Use, b: Use): boolean {
  return a.resource === b.resource && a.units === b.units && a.calendar === b.calendar;
}
