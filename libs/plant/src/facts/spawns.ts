import { LIMITS } from '../input/limits';
import { meets, type Spawn } from '../recipes/recipe';
import type { Ahead, Batch, Spawned, Told } from './batch';
import { roundRead } from './rounds';

/** The batches that this one gives rise to as things stand: one for each spawn and round. */
export function spawnedBy(parent: Batch): Spawned[] {
  return parent.told.recipe.spawns.flatMap((spawn) => {
    const { recipe, quantity, dueWithin, startWithin } = spawn;
    const named = (round: number | null): Pick<Spawned, 'type' | 'batch' | 'recipe' | 'parent'> => ({
      type: 'spawned',
      batch: `${parent.id}/${spawn.id}${round ? `-${round}` : ''}`,
      recipe,
      parent: parent.id,
    });
    const caused = causesOf(parent.told, spawn).map(({ round, at }) => {
      const [due, startBy] = [dueWithin, startWithin].map((within) => (within === undefined ? undefined : at + within));
      return { ...named(round), terms: { release: at, due, quantity }, startBy };
    });
    return [
      ...caused,
      ...aheadOf(parent, spawn).map(({ round, ahead }) => ({ ...named(round), terms: { quantity }, ahead })),
    ];
  });
}

/** Since when a spawn has stood in for the batch's remaining tasks. */
export function replacedAt(told: Told): number | undefined {
  const times = told.recipe.spawns.flatMap((spawn) => (spawn.instead ? causesOf(told, spawn).map(({ at }) => at) : []));
  return times.length > 0 ? Math.min(...times) : undefined;
}

function causesOf(told: Told, { after, when }: Spawn): { round: number | null; at: number }[] {
  if (!when) {
    const ends = [...told.reports.values()].flatMap(({ step, round, run }) =>
      step === after && run?.end !== undefined ? { round, at: run.end } : [],
    );
    return ends.sort((a, b) => (a.round ?? 0) - (b.round ?? 0));
  }
  const loop = told.recipe.loops.find((each) => each.while?.reading === when.reading);
  const readings = told.readings.filter(({ name }) => name === when.reading).sort((a, b) => a.at - b.at);
  const latest = new Map(
    readings.map((reading) => [loop ? roundRead(told, loop, reading) : (reading.round ?? null), reading]),
  );
  return [...latest].flatMap(([round, { at, value }]) => (meets(when, value) ? { round, at } : []));
}

/**
 * The tasks that will give rise to a spawn when they end. One on a route that is not settled may not run. Recipes can
 * spawn each other for ever, so a line of batches that are only planned has each recipe once.
 */
function aheadOf({ tasks, told }: Batch, spawn: Spawn): { round: number | null; ahead: Ahead }[] {
  const earlier = told.origin?.ahead?.recipes ?? [];
  if (earlier.includes(spawn.recipe) || earlier.length >= LIMITS.spawnsAhead) return [];
  const recipes = [...earlier, spawn.recipe];
  return tasks
    .filter(({ step, run, branch }) => step.id === spawn.after && run?.end === undefined && !branch)
    .map(({ key, round, expected }) => ({
      round,
      ahead: { task: key, maxWait: spawn.startWithin, expected, recipes },
    }));
}
