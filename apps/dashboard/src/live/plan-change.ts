import type { Plan, Schemas } from '../api/types';
import { taskKey } from '../words/words';

/** The plan that a message of the stream makes of the one before. What has not changed keeps its identity. */
export function applied(plan: Plan, change: Schemas['PlanChange']): Plan {
  const { now, event, status, objective, violations } = change;
  return {
    now,
    event,
    status,
    objective,
    violations,
    alerts: [],
    tasks: merged(plan.tasks, change.tasks, taskKey),
    batches: merged(plan.batches, change.batches, ({ id }) => id),
    rules: merged(plan.rules, change.rules, ({ rule, scope }) => JSON.stringify([rule, scope])),
    changeovers: merged(plan.changeovers, change.changeovers, ({ resource, before }) =>
      JSON.stringify([resource, taskKey(before)]),
    ),
    upkeep: merged(plan.upkeep ?? [], change.upkeep, ({ resource, id, start }) =>
      JSON.stringify([resource, id, start]),
    ),
  };
}

function merged<Name, Item extends Name>(
  items: Item[],
  { changed, removed }: { changed: Item[]; removed: Name[] },
  keyOf: (name: Name) => string,
): Item[] {
  if (changed.length + removed.length === 0) return items;
  const byKey = new Map(items.map((item) => [keyOf(item), item]));
  for (const name of removed) byKey.delete(keyOf(name));
  for (const item of changed) byKey.set(keyOf(item), item);
  return [...byKey.values()];
}
