import { releaseFault } from '../document/cross-checks';
import type { EventOf } from '../events/schema';
import { Findings, Refusal, refuse } from '../input/findings';
import { quoted, suggestion } from '../input/spelling';
import { loopKey, taskKey } from '../recipes/layout';
import { familiesRunOn } from '../recipes/recipe';
import { readJoinedWays } from '../recipes/same-machine';
import { familiesIn } from '../site/changeovers';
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
  const earlier = new Map([...recipe.steps.values(), ...told.extras].map(({ step }) => [step.id, step]));
  const reading = { site: plant, findings, recipe: recipe.id, quantity: recipe.quantity };
  const ways = readJoinedWays(reading, id, [{ path: ['does'], work: does }], does.sameAs, earlier);
  for (const fault of ways.listed.flatMap((way) => releaseFault(way, plant) ?? []))
    findings.error(['does', 'releases'], fault);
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
  const step = { kind: 'step', id, after: [], byRound: [ways], awaits: does.awaits, sameAs: does.sameAs } as const;
  return { ...told, extras: [...told.extras, { step, anchor: anchorOf(told, event), event }] };
}

/** The families that its changeovers name, and those of the steps that can use it. */
export function familiesOn({ recipes, resources }: Told['plant'], resource: string): Set<string> {
  const machine = resources.get(resource);
  return new Set([...(machine ? familiesIn(machine) : []), ...familiesRunOn(recipes, resource)]);
}

function anchorOf(told: Told, { after, afterRound }: EventOf<'task.added'>): string | undefined {
  if (after === undefined)
    return afterRound ? refuse('after', 'this is missing. Name the step of that round.') : undefined;
  if (!afterRound && told.recipe.loops.some(({ id }) => id === after)) return loopKey(after);
  stepNamed(told, after, afterRound, ['after', 'afterRound']);
  return taskKey(after, afterRound);
}
