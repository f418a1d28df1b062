import type { Plant } from '../document/plant';
import { refuse } from '../input/findings';
import { quoted, suggestion, unknownName } from '../input/spelling';
import { movedTo, waysIn, type Placed, type Way } from '../recipes/recipe';
import type { Told } from './batch';
import { mostRounds } from './rounds';

export interface TaskName {
  readonly batch: string;
  readonly step: string;
  readonly round: number | null;
}

/** The machine and mode of a task; null where it has no choice. */
export interface TaskChoice {
  readonly on: string | null;
  readonly mode: string | null;
}

/** Such as `boil 2 of B1`. */
export function spokenTask(batch: string, step: string, round: number | null | undefined): string {
  return `${step}${round ? ` ${round}` : ''} of ${batch}`;
}

/** The step that an event names. `keys` are what the event calls the step and the round. */
export function stepNamed(told: Told, id: string, round: number | null | undefined, keys = ['step', 'round']): Placed {
  const extra = told.extras.find(({ step }) => step.id === id);
  const placed = told.recipe.steps.get(id) ?? (extra && { step: extra.step, afterLoops: new Set<string>() });
  if (!placed) {
    const names = [...told.recipe.steps.keys(), ...told.extras.map(({ step }) => step.id)];
    refuse(keys[0], `${quoted(told.id)} has no step ${quoted(id)}. ${suggestion(id, names)}`);
  }
  const { loop } = placed;
  if (loop && !round)
    refuse(keys[1], `this is missing: ${quoted(id)} is in the loop ${quoted(loop.id)}. Give its round, from 1.`);
  if (!loop && round) refuse(keys[1], `${quoted(id)} is in no loop, so it has no rounds. Leave this out.`);
  if (loop && round && round > mostRounds(loop)) {
    refuse(keys[1], `${quoted(loop.id)} has at most ${mostRounds(loop)} rounds. Check the round, or raise atMost.`);
  }
  return placed;
}

/** Fills in what a report leaves out, from the first of `defaults` that agrees with the rest, or else as first listed. */
export function completeChoice(
  { step }: Placed,
  round: number | null,
  given: TaskChoice,
  defaults: () => TaskChoice | undefined,
): TaskChoice {
  const { listed, possible } = waysIn(step, round);
  const ofMode = listed.filter(({ mode }) => mode === (given.mode ?? mode));
  const onMachine = ofMode.filter(({ on }) => on === (given.on ?? on));
  const fitting = onMachine.length > 0 ? onMachine : ofMode;
  const isOpen = (key: keyof TaskChoice): boolean =>
    given[key] === null && fitting.some((way) => way[key] !== fitting[0][key]);
  const usual = isOpen('on') || isOpen('mode') ? defaults() : undefined;
  const merit = (way: Way): number =>
    4 * +(way.mode === usual?.mode) + 2 * +(way.on === usual?.on) + +possible.includes(way);
  const best = fitting.toSorted((a, b) => merit(b) - merit(a)).at(0);
  return { on: given.on ?? best?.on ?? null, mode: given.mode ?? best?.mode ?? null };
}

/** The way that the floor reports, which may be on a machine that the recipe does not list. */
export function wayReported(plant: Plant, { step }: Placed, round: number | null, { on, mode }: TaskChoice): Way {
  const { listed } = waysIn(step, round);
  const modes = new Set(listed.flatMap((way) => way.mode ?? []));
  if (mode !== null && !modes.has(mode)) {
    refuse('mode', `${quoted(step.id)} has no mode ${quoted(mode)}. ${suggestion(mode, modes, 'Leave this out.')}`);
  }
  const ofMode = listed.filter((way) => way.mode === (mode ?? listed[0].mode));
  const way = ofMode.find((other) => other.on === on) ?? ofMode[0];
  if (on === null || on === way.on) return way;
  if (!plant.resources.has(on)) refuse('on', unknownName('resource', on, plant.resources.keys()));
  if (way.on === null) {
    return way.uses.has(on)
      ? { ...way, on }
      : refuse('on', `${quoted(step.id)} has no choice of machine. Leave this out.`);
  }
  return movedTo(way, on, plant.resources.get(on)?.capacity === 1);
}
