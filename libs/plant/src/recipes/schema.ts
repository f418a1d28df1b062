import { z } from 'zod';
import { amount, id, keys, named, note, oneOrMore, positive, round, signed, withShorthand } from '../input/fields';
import { LIMITS } from '../input/limits';
import { duration } from '../time/fields';

/** The keys that a mode or a round may replace. */
const work = {
  duration: duration.optional(),
  fixedDuration: duration.optional(),
  uses: named(amount).optional(),
  on: oneOrMore(id, LIMITS.waysAStep).optional(),
  minWait: duration.optional(),
  maxWait: duration.optional(),
  startsAfter: duration.optional(),
  load: positive.optional(),
  family: id.optional(),
  pausable: z.boolean().optional(),
  releases: oneOrMore(id, LIMITS.named, 0).optional(),
  holds: z.union([z.boolean(), z.string()], 'true, or the name of a resource').optional(),
  empties: z.boolean().optional(),
  gradual: z.boolean().optional(),
  draws: named(amount).optional(),
  fills: named(amount).optional(),
  values: named(signed).optional(),
};

const mode = keys({ id, ...work });
const modes = z.array(mode).min(1).max(LIMITS.waysAStep).optional();
const condition = { reading: id, above: signed.optional(), below: signed.optional() };
const awaits = withShorthand(
  ['string'],
  z.preprocess(
    (input) => (typeof input === 'string' ? { reading: input } : input),
    keys({ ...condition, usually: duration.default(0) }),
  ),
);

/** What a step does, apart from where it stands. */
export const doesSchema = keys({ ...work, modes, awaits: awaits.optional(), sameAs: id.optional() });

const step = {
  id,
  description: note.optional(),
  after: oneOrMore(id, LIMITS.tasksABatch, 0).optional(),
  ...doesSchema.shape,
  byRound: z
    .array(keys({ ...work, modes }))
    .min(1)
    .max(LIMITS.rounds)
    .optional(),
};

const list = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> => z.array(item).min(1).max(LIMITS.tasksABatch);
const stepOrChoice = { ...step, routes: list(keys({ id, steps: list(keys(step)) })).optional() };
const repeat = keys({
  atLeast: round.optional(),
  usually: round.optional(),
  atMost: round.optional(),
  while: keys(condition).optional(),
});

/** Steps, loops and choices share one shape here, as a union could not say which of them the user meant. */
const entry = keys({ ...stepOrChoice, repeat: repeat.optional(), steps: list(keys(stepOrChoice)).optional() });

const spawn = keys({
  id: id.optional(),
  recipe: id,
  after: id.optional(),
  when: keys(condition).optional(),
  startWithin: duration.optional(),
  dueWithin: duration.optional(),
  quantity: positive.optional(),
  instead: z.boolean().optional(),
});

export const recipeSchema = keys({
  description: note.optional(),
  quantity: positive.optional(),
  unscaled: oneOrMore(id, LIMITS.named, 0).default([]),
  steps: list(entry),
  spawns: z.array(spawn).max(100).default([]),
});

export type WrittenRecipe = z.output<typeof recipeSchema>;
export type WrittenEntry = z.output<typeof entry>;
type WrittenDoes = z.output<typeof doesSchema>;
export type WrittenWork = Omit<z.output<typeof mode>, 'id'> & Pick<WrittenDoes, 'modes'>;
