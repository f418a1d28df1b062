import type { Batch } from '../facts/batch';
import { refuse } from '../input/findings';
import { unknownName } from '../input/spelling';
import type { Loop, Recipe } from '../recipes/recipe';
import { tidy } from '../input/numbers';
import type { HowSure } from './schema';

export type Rate = HowSure['rates'][number];

/** Without a history: the chance that a reading asks for a round within the usual number, and for one beyond it. */
const [WITHIN_USUAL, BEYOND_USUAL] = [0.8, 0.2];

/** For each loop of the plant, the chance of another round after each. */
export function ratesOf(
  recipes: readonly Recipe[],
  batches: readonly Batch[],
  stated: ReadonlyMap<string, number[]>,
): Rate[] {
  const names = new Set(recipes.flatMap(({ id, loops }) => loops.flatMap((loop) => [loop.id, `${id}/${loop.id}`])));
  for (const name of stated.keys()) if (!names.has(name)) refuse(['again', name], unknownName('loop', name, names));
  return recipes.flatMap(({ id: recipe, loops }) =>
    loops.map((loop): Rate => {
      const seen = historyOf(recipe, loop, batches);
      const again = stated.get(`${recipe}/${loop.id}`) ?? stated.get(loop.id);
      const source = again ? 'stated' : seen.length > 0 ? 'history' : 'assumed';
      return { recipe, loop: loop.id, again: again ?? chancesIn(seen, loop), source, batches: seen.length };
    }),
  );
}

/** How far each batch has got, of those that have shown whether they go beyond the least number of rounds. */
function historyOf(recipe: string, loop: Loop, batches: readonly Batch[]): { certain: number; open: boolean }[] {
  return batches.flatMap(({ told, rounds, tasks }) => {
    const index = told.recipe.id === recipe ? told.recipe.loops.findIndex(({ id }) => id === loop.id) : -1;
    if (index < 0 || !tasks.some(({ run }) => run)) return [];
    const { certain, open } = rounds[index];
    return open && certain <= loop.atLeast ? [] : { certain, open };
  });
}

/** The assumption counts as one batch, so that a short history does not make anything certain. */
function chancesIn(
  seen: readonly { certain: number; open: boolean }[],
  { atLeast, usually, atMost, while: test }: Loop,
): number[] {
  const rounds = Math.min(atMost, seen.reduce((most, { certain }) => Math.max(most, certain), usually) + 1);
  return Array.from({ length: rounds }, (_, index) => {
    const round = index + 1;
    if (round < atLeast || round >= atMost) return +(round < atMost);
    const assumed = !test ? +(round < usually) : round < usually ? WITHIN_USUAL : BEYOND_USUAL;
    const wentOn = seen.filter(({ certain }) => certain > round).length;
    const stopped = seen.filter(({ certain, open }) => certain === round && !open).length;
    return tidy(Math.round((1000 * (wentOn + assumed)) / (wentOn + stopped + 1)) / 1000);
  });
}
