import { planParts, type PlanDocument } from '@panfloor/plant';
import { z } from 'zod';
import { named } from '../docs/named';

const { plan, task, rule, taskName, upkeep } = planParts;
const [batch, changeover] = [plan.shape.batches.element, plan.shape.changeovers.element];

function changesOf<Item extends z.ZodType, Key extends z.ZodType>(
  item: Item,
  key: Key,
): z.ZodObject<{ changed: z.ZodArray<Item>; removed: z.ZodArray<Key> }> {
  return z.object({ changed: z.array(item).describe('New or different, each in full.'), removed: z.array(key) });
}

export const planChange = named(
  'PlanChange',
  plan.pick({ now: true, event: true, status: true, objective: true, violations: true }).extend({
    from: z.int().describe('The number of the plan that this changes; 0 stands for an empty one.'),
    number: z.int().describe('That of the plan that results.'),
    revision: z.int().describe("The plant's latest revision."),
    tasks: changesOf(task, z.object(taskName)),
    batches: changesOf(batch, batch.pick({ id: true })),
    rules: changesOf(rule, rule.pick({ rule: true, scope: true })),
    changeovers: changesOf(changeover, changeover.pick({ resource: true, before: true })),
    upkeep: changesOf(upkeep, upkeep.pick({ resource: true, id: true, start: true })),
  }),
);

type PlanChange = z.infer<typeof planChange>;

/** What turns one plan into the next. */
export function changeBetween(
  before: PlanDocument | undefined,
  after: PlanDocument,
): Omit<PlanChange, 'from' | 'number' | 'revision'> {
  const { now, event, status, objective, violations } = after;
  return {
    now,
    event,
    status,
    objective,
    violations,
    tasks: difference(before?.tasks, after.tasks, ({ batch, step, round }) => ({ batch, step, round })),
    batches: difference(before?.batches, after.batches, ({ id }) => ({ id })),
    rules: difference(before?.rules, after.rules, ({ rule, scope }) => ({ rule, scope })),
    changeovers: difference(before?.changeovers, after.changeovers, ({ resource, before }) => ({ resource, before })),
    upkeep: difference(before?.upkeep, after.upkeep ?? [], ({ resource, id, start }) => ({ resource, id, start })),
  };
}

function difference<Item, Key>(
  before: readonly Item[] = [],
  after: readonly Item[],
  keyOf: (item: Item) => Key,
): { changed: Item[]; removed: Key[] } {
  const left = new Map(before.map((item) => [JSON.stringify(keyOf(item)), item]));
  const changed = after.filter((item) => {
    const key = JSON.stringify(keyOf(item));
    const old = left.get(key);
    return !left.delete(key) || JSON.stringify(old) !== JSON.stringify(item);
  });
  return { changed, removed: [...left.values()].map(keyOf) };
}
