import { z } from 'zod';
import { id, keys, named, oneOrMore, positive, round, weight } from '../input/fields';
import { Refusal } from '../input/findings';
import { LIMITS } from '../input/limits';
import { duration, instantIn } from '../time/fields';
import type { Zone } from '../time/zone';

export const taskQuestion = keys({ batch: id, step: id, round: round.nullish() });

const slack = duration.describe(
  'How long the answer should hold. By default 15 minutes on the wall clock, and else none.',
);

/** The keys of `batch.added`, of which only the recipe is needed, and the slack. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type, @typescript-eslint/explicit-module-boundary-types -- the schema is the type
export function orderIn(zone: Zone) {
  const instant = instantIn(zone).nullish();
  const terms = { release: instant, due: instant, deadline: instant, weight: weight.nullish() };
  return keys({
    batch: id.optional(),
    recipe: id,
    ...terms,
    quantity: positive.nullish(),
    campaign: id.nullish(),
    after: oneOrMore(id, LIMITS.predecessors, 0).nullish(),
    slack: slack.optional(),
  });
}

export const plantTrial = keys({
  plant: z.union([z.string(), z.looseObject({})], 'a plant document, or its YAML as text'),
  events: z.unknown().optional(),
});

export const howSureQuestion = keys({
  runs: z.int().min(1).max(LIMITS.runs).default(200),
  again: named(z.array(z.number().min(0).max(1)).min(1).max(LIMITS.rounds))
    .optional()
    .describe('By loop, or by "recipe/loop": the chance of another round after round 1, 2, …'),
});

/** Runs the reading of a question, so that a refusal leaves the library as an `InputError`. */
export function asked<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof Refusal ? error.below([]) : error;
  }
}
