import { MOST_UPKEEPS } from '@panfloor/scheduling';
import { z } from 'zod';
import { amount, id, keys, named, note, oneOrMore, orBare, positive, signed, weight } from '../input/fields';
import { LIMITS } from '../input/limits';
import { recipeSchema } from '../recipes/schema';
import { ruleSchema } from '../rules/schema';
import { duration, instantIn, timeOfDay } from '../time/fields';
import { WEEKDAYS } from '../time/instant';
import { Zone } from '../time/zone';

const MOST_ENTRIES = 100_000;

const weekday = z.preprocess((day) => (typeof day === 'string' ? day.toLowerCase() : day), z.enum(WEEKDAYS));
const hours = keys({ days: oneOrMore(weekday, 14, 0).default([...WEEKDAYS]), from: timeOfDay, to: timeOfDay });

const families = oneOrMore(id, LIMITS.named).optional();
const changeover = keys({
  from: families,
  to: families,
  duration,
  uses: named(amount).optional(),
  onShift: z.boolean().default(false),
  cost: z.number().min(0).max(1e9).default(0),
});

const upkeep = keys({
  id,
  description: note.optional(),
  duration,
  every: keys({ tasks: z.int().min(1).max(1e9).optional(), work: duration.optional(), time: duration.optional() }),
  uses: named(amount).optional(),
});

const resource = keys({
  description: note.optional(),
  capacity: positive.max(1e9).default(1),
  byShift: named(amount).optional(),
  calendar: id.optional(),
  takes: keys({ min: amount.optional(), max: positive.optional() }).optional(),
  changeovers: z.array(changeover).max(MOST_ENTRIES).default([]),
  upkeep: z.array(upkeep).max(MOST_UPKEEPS).default([]),
});

const term = weight.default(0);
const planning = keys({
  objective: keys({
    tardiness: term,
    makespan: term,
    shortfall: term,
    change: term,
    earliness: term,
    flow: term,
    changeover: term,
  }).optional(),
  freeze: duration.default(0),
  lookAhead: duration.optional(),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type, @typescript-eslint/explicit-module-boundary-types -- the schema is the type
export function plantSchemaIn(zone: Zone) {
  const instant = instantIn(zone);
  const spans = z
    .array(keys({ from: instant, to: instant }))
    .max(MOST_ENTRIES)
    .default([]);
  const calendar = keys({
    description: note.optional(),
    weekly: z.array(hours).max(LIMITS.named).optional(),
    closed: spans,
    open: spans,
  });
  const tank = keys({
    description: note.optional(),
    capacity: amount.optional(),
    minimum: amount.default(0),
    level: amount.default(0),
    deliveries: z
      .array(keys({ at: instant, amount: signed }))
      .max(MOST_ENTRIES)
      .default([]),
  });
  return keys({
    $schema: note.optional(),
    format: z.literal(1),
    name: id,
    description: note.optional(),
    timeZone: z.string('a time zone such as "Australia/Brisbane" or "UTC"').max(LIMITS.idLength),
    clock: z.enum(['wall', 'events']).default('wall'),
    shifts: orBare(named(hours, 100)).optional(),
    calendars: orBare(named(orBare(calendar))).optional(),
    resources: orBare(named(orBare(resource))).optional(),
    tanks: orBare(named(orBare(tank))).optional(),
    recipes: named(recipeSchema),
    rules: orBare(named(ruleSchema, LIMITS.rules)).optional(),
    planning: orBare(planning).optional(),
  });
}

/** The shape of a plant document, for OpenAPI and editors. `plantOf` checks much more. */
export const plantSchema: z.ZodType = plantSchemaIn(Zone.utc);

export type WrittenPlant = z.output<ReturnType<typeof plantSchemaIn>>;
export type WrittenHours = z.output<typeof hours>;
export type WrittenResource = z.output<typeof resource>;
