import { z } from 'zod';
import { amount, id, keys, named, note, oneOrMore, positive, round, signed, weight } from '../input/fields';
import { LIMITS } from '../input/limits';
import { doesSchema } from '../recipes/schema';
import { instantIn } from '../time/fields';
import { Zone } from '../time/zone';

/** An empty value counts as none, so that a task's name can be copied from the plan. */
const task = { batch: id, step: id, round: round.nullish() };
const choice = { on: id.nullish(), mode: id.nullish() };
const corrects = z
  .union([z.boolean(), id], 'true, or the id of a resource.down')
  .describe('It replaces an earlier report of the same downtime: the one with this id, or for true the latest.');
const running = z
  .enum(['continues', 'pauses', 'aborts'])
  .describe('What becomes of the tasks that are not pausable and run there when it begins. By default they continue.');

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the schemas are the types */
function build(zone: Zone) {
  const instant = instantIn(zone);
  const event = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
    keys({ id, at: instant, type: z.literal(type), ...shape, note: note.optional() });
  const terms = {
    release: instant.nullish(),
    due: instant.nullish(),
    deadline: instant.nullish(),
    weight: weight.nullish(),
    quantity: positive.nullish(),
    after: oneOrMore(id, LIMITS.predecessors, 0).nullish(),
  };
  return z.discriminatedUnion('type', [
    event('batch.added', { batch: id, recipe: id, ...terms, campaign: id.nullish() }),
    event('batch.changed', { batch: id, ...terms }),
    event('batch.cancelled', { batch: id }),
    event('batch.closed', { batch: id }),
    event('reading', { batch: id, name: id, value: signed, round: round.nullish() }),
    event('round.added', { batch: id, loop: id }),
    event('task.started', { ...task, ...choice }),
    event('task.delayed', { ...task, until: instant }),
    event('task.finished', {
      ...task,
      ...choice,
      values: named(signed).optional(),
      draws: named(amount).optional(),
      fills: named(amount).optional(),
    }),
    event('task.progressed', { ...task, done: amount }),
    event('task.aborted', { ...task, done: amount.optional() }),
    event('task.deferred', { ...task, until: instant.nullable() }),
    event('task.skipped', task),
    event('task.added', { batch: id, step: id, after: id.optional(), afterRound: round.optional(), does: doesSchema }),
    event('task.pinned', { ...task, start: instant.nullish(), on: id.nullish() }),
    event('task.unpinned', task),
    event('resource.down', {
      resource: id,
      until: instant,
      from: instant.optional(),
      units: positive.optional(),
      corrects: corrects.optional(),
      running: running.optional(),
    }),
    event('resource.up', { resource: id }),
    event('vessel.emptied', { resource: id }),
    event('changeover.started', { resource: id, to: id.nullish() }),
    event('changeover.finished', { resource: id, to: id.nullish() }),
    event('upkeep.started', { resource: id, upkeep: id }),
    event('upkeep.finished', { resource: id, upkeep: id }),
    event('tank.measured', { tank: id, level: amount }),
    event('delivery.planned', { tank: id, amount: signed, arrives: instant }),
    event('campaign.closed', { campaign: id }),
    event('event.voided', { event: id }),
    event('clock', {}),
  ]);
}
/* eslint-enable @typescript-eslint/explicit-function-return-type */

type Schema = ReturnType<typeof build>;

const byZone = new Map<Zone, Schema>();

export function eventSchemaIn(zone: Zone): Schema {
  if (!byZone.has(zone)) byZone.set(zone, build(zone));
  return byZone.get(zone) as Schema;
}

/** The shape of one event, for OpenAPI and editors. `Facts.accept` checks much more. */
export const eventSchema: z.ZodType = eventSchemaIn(Zone.utc);

/** An event as it has been read: instants are minutes since 1970, with seconds as the fraction. */
export type Event = z.output<Schema>;
export type EventOf<Type extends Event['type']> = Extract<Event, { type: Type }>;
export type BatchEvent = Extract<Event, { batch: string }>;
export type TaskEvent = Exclude<Extract<Event, { step: string }>, { type: 'task.added' }>;
