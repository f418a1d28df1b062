import { type Lit, not, type Term, type Var } from '@panfloor/constraints';
import type { ResourceModel, Activity } from '../open/resource-model';
import { valuesOf } from '../open/sequences';
import type { Context } from './context';

interface ValuedActivity extends Term {
  readonly activity: Activity;
}

/** The activities on a resource that can have a value in the series, each with its term. */
function valuedActivities({ engine }: Context, { activities }: ResourceModel, series: number): ValuedActivity[] {
  return activities.flatMap((activity) => {
    const term = activity.node.termOf(series);
    return term
      ? [{ activity, variable: term.variable, presence: engine.allOf([activity.presence, term.presence]) }]
      : [];
  });
}

/** The terms on a resource in running order: each gets a rank, and the k-th term returned is the one of rank k, if any. */
export function inRunningOrder(context: Context, resource: ResourceModel, series: number): Term[] {
  const { engine } = context;
  const members = valuedActivities(context, resource, series);
  const ranks = rank(context, members);
  const values = members.map(({ activity }) => [...new Set(valuesOf(activity.node, series))]);
  const slots = members.map((_, slot) => {
    const variable = engine.newVarOf(values.flat());
    const takers = members.map((member, index): Lit => {
      const takes = engine.allOf([member.presence, engine.equals(ranks[index], slot)]);
      for (const value of values[index]) {
        engine.addClause([not(takes), not(engine.equals(member.variable, value)), engine.equals(variable, value)]);
      }
      return takes;
    });
    return { variable, presence: engine.anyOf(takers) };
  });
  slots.slice(1).forEach(({ presence }, before) => engine.addClause([not(presence), slots[before].presence]));
  return slots;
}

function rank({ engine, model: { orders } }: Context, members: readonly ValuedActivity[]): Var[] {
  const ranks = members.map(() => engine.newVar(0, members.length - 1));
  members.forEach((a, first) =>
    members.forEach((b, second) => {
      if (a.activity.node === b.activity.node) return;
      if (first < second) orders.separate(a.activity, b.activity);
      engine.addDifference(
        ranks[first],
        1,
        ranks[second],
        engine.allOf([orders.before(a.activity, 0, b.activity), a.presence, b.presence]),
      );
    }),
  );
  return ranks;
}
