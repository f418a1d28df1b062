import type { Plant } from '../document/plant';
import type { EventOf } from '../events/schema';
import { refuse } from '../input/findings';
import { LIMITS } from '../input/limits';
import { quoted, suggestion, unknownName } from '../input/spelling';
import { recipeFor } from '../recipes/quantity';
import type { Recipe } from '../recipes/recipe';
import type { Batch, Happening, Spawned, Terms, Told } from './batch';
import { derive, misfitIn } from './derive';
import { withExtra } from './extras';
import { revised } from './revision';
import { isClosedForGood, mostRounds } from './rounds';
import { resized, tellOfTask } from './task-events';

const TERMS = ['release', 'due', 'deadline', 'weight', 'quantity', 'after'] as const;
const NOTHING = new Map<string, never>();

export function begin(plant: Plant, first: EventOf<'batch.added'> | Spawned): Batch {
  const isSpawned = first.type === 'spawned';
  const terms = isSpawned ? first.terms : Object.fromEntries(TERMS.map((key) => [key, first[key] ?? undefined]));
  const told: Told = {
    id: first.batch,
    plant,
    recipe: recipeNamed(plant, first.recipe, terms),
    terms,
    changedAt: {},
    campaign: isSpawned ? undefined : (first.campaign ?? undefined),
    origin: isSpawned ? first : undefined,
    added: NOTHING,
    readings: [],
    reports: NOTHING,
    extras: [],
  };
  return withinLimits(derive(told, { firstPlant: plant, history: [first] }));
}

/** The batch after one more happening. It needs neither a plan nor a clock, so the log always gives the same. */
export function advance(batch: Batch, happening: Happening): Batch {
  return withinLimits(
    derive(tell(batch, happening), { firstPlant: batch.firstPlant, history: [...batch.history, happening] }),
  );
}

function withinLimits(batch: Batch): Batch {
  const last = batch.history[batch.history.length - 1];
  const isSized = last.type === 'batch.added' || last.type === 'task.added' || 'quantity' in last;
  const misfit = isSized && misfitIn(batch);
  if (misfit) refuse(last.type === 'task.added' ? 'does' : 'quantity', misfit);
  if (batch.tasks.length <= LIMITS.tasksABatch) return batch;
  return refuse(
    'batch',
    `this would give ${quoted(batch.id)} over ${LIMITS.tasksABatch} tasks. Add another batch.`,
    'too-large',
  );
}

function recipeNamed(plant: Plant, id: string, { quantity }: Terms): Recipe {
  return recipeFor(
    plant.recipes.get(id) ?? refuse('recipe', unknownName('recipe', id, plant.recipes.keys())),
    quantity,
    plant,
  );
}

function tell(batch: Batch, happening: Happening): Told {
  const { told, rounds } = batch;
  const { loops } = told.recipe;
  switch (happening.type) {
    case 'batch.added':
      return refuse(
        'batch',
        `there is already a batch ${quoted(told.id)}. Give this one another id, or send batch.changed.`,
        'conflict',
      );
    case 'batch.changed':
      return changed(told, happening);
    case 'batch.cancelled':
      return { ...told, cancelledAt: told.cancelledAt ?? happening.at };
    case 'batch.closed':
      return { ...told, closedAt: told.closedAt ?? new Map(loops.map(({ id }, index) => [id, rounds[index].planned])) };
    case 'reading': {
      const judged = loops.filter((loop) => loop.while?.reading === happening.name);
      const most = judged.length > 0 ? Math.max(...judged.map(mostRounds)) : Infinity;
      if ((happening.round ?? 0) > most)
        refuse('round', `${quoted(judged[0].id)} has at most ${most} rounds. Check the round.`);
      return { ...told, readings: [...told.readings, happening] };
    }
    case 'round.added': {
      const index = loops.findIndex(({ id }) => id === happening.loop);
      if (index < 0) {
        const remedy = suggestion(
          happening.loop,
          loops.map(({ id }) => id),
          'To add one step, send task.added.',
        );
        refuse('loop', `${quoted(told.id)} has no loop ${quoted(happening.loop)}. ${remedy}`);
      }
      if (isClosedForGood(told, loops[index])) return told;
      return { ...told, added: new Map(told.added).set(happening.loop, rounds[index].planned + 1) };
    }
    case 'task.added':
      return withExtra(told, happening);
    case 'spawned': {
      const ownTerms = TERMS.filter((key) => key in told.changedAt || key === 'quantity').map(
        (key) => [key, told.terms[key]] as const,
      );
      return { ...told, origin: happening, terms: { ...happening.terms, ...Object.fromEntries(ownTerms) } };
    }
    case 'revised':
      return revised(batch, happening.plant);
    default:
      return tellOfTask(told, happening);
  }
}

/** Each term goes by the latest event that names it. An empty value takes it away. */
function changed(told: Told, event: EventOf<'batch.changed'>): Told {
  const named = TERMS.filter((key) => event[key] !== undefined);
  if (named.length === 0) refuse([], `this changes nothing. Give any of ${TERMS.join(', ')}.`);
  const newer = named.filter((key) => event.at >= (told.changedAt[key] ?? -Infinity));
  const terms: Terms = { ...told.terms, ...Object.fromEntries(newer.map((key) => [key, event[key] ?? undefined])) };
  const changedAt = { ...told.changedAt, ...Object.fromEntries(newer.map((key) => [key, event.at])) };
  const recipe = terms.quantity === told.terms.quantity ? told.recipe : recipeNamed(told.plant, told.recipe.id, terms);
  const next = { ...told, terms, changedAt, recipe };
  return recipe === told.recipe ? next : resized(next, event.at);
}
