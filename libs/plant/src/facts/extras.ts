import type { EventOf } from '../events/schema';
import { Findings, Refusal, refuse } from '../input/findings';
import { quoted, suggestion } from '../input/spelling';
import { loopKey, taskKey } from '../recipes/layout';
import { readWays } from '../recipes/read-ways';
import { allWays } from '../recipes/recipe';
import type { Told } from './batch';
import { stepNamed } from './task-names';

/** Adds a one-off step to a batch. */
export function withExtra(told: Told, event: EventOf<'task.added'>): Told {
  const { plant, recipe } = told;
  const { step: id, does } = event;
  if (told.cancelledAt !== undefined)
    refuse('batch', `${quoted(told.id)} is cancelled. Void the cancellation first.`, 'conflict');
  if (recipe.steps.has(id) || told.extras.some(({ step }) => step.id === id)) {
    refuse('step', `${quoted(told.id)} already has a step ${quoted(id)}. Give the new one another name.`, 'conflict');
  }
  const findings = new Findings();
  const ways = readWays({ site: plant, findings, recipe: recipe.id }, id, [{ path: ['does'], work: does }]);
  if (findings.errors.length > 0) throw new Refusal(findings.errors);

  // The planner's windows count on knowing every family that could offer a way round a changeover.
  for (const { family, uses } of ways.possible) {
    for (const resource of [...uses.keys()].filter((name) => plant.resources.get(name)?.changeovers.length)) {
      const families = familiesOn(plant, resource);
      if (family === undefined || families.has(family)) continue;
      refuse(
        ['does', 'family'],
        `${quoted(resource)} does not know the family ${quoted(family)}. ${suggestion(family, families)}`,
      );
    }
  }
  const step = { kind: 'step', id, after: [], byRound: [ways], awaits: does.awaits } as const;
  return { ...told, extras: [...told.extras, { step, anchor: anchorOf(told, event), event }] };
}

/** The families that its changeovers name, and those of the steps that can use it. */
export function familiesOn({ recipes, resources }: Told['plant'], resource: string): Set<string> {
  const listed = resources.get(resource)?.changeovers.flatMap(({ from, to }) => [from, to]) ?? [];
  const used = [...recipes.values()]
    .flatMap(allWays)
    .flatMap(({ uses, family }) => (uses.has(resource) && family) || []);
  return new Set([...listed, ...used]);
}

function anchorOf(told: Told, { after, afterRound }: EventOf<'task.added'>): string | undefined {
  if (after === undefined)
    return afterRound ? refuse('after', 'this is missing. Name the step of that round.') : undefined;
  if (!afterRound && told.recipe.loops.some(({ id }) => id === after)) return loopKey(after);
  stepNamed(told, after, afterRound, ['after', 'afterRound']);
  return taskKey(after, afterRound);
}
