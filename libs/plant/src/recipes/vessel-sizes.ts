import { listed, quoted } from '../input/spelling';
import type { Resource, Site } from '../site/site';
import type { Recipe, Step, Way, Ways } from './recipe';

const known = new WeakMap<Ways, Map<number, Ways>>();

/** A resource of the way that does not take this quantity. A batch with no quantity fits everywhere. */
export function unfitFor({ uses }: Way, quantity: number | undefined, { resources }: Site): Resource | undefined {
  for (const [id, units] of quantity === undefined ? [] : uses) {
    const resource = resources.get(id);
    const { min = 0, max = Infinity } = resource?.takes ?? {};
    if (units > 0 && ((quantity as number) < min || (quantity as number) > max)) return resource;
  }
  return undefined;
}

/** The ways whose machines take this quantity. Where none does they all stay, and `misfitOf` says so. */
export function waysTaking(ways: Ways, quantity: number | undefined, site: Site): Ways {
  if (quantity === undefined) return ways;
  const fitting = ways.possible.filter((way) => !unfitFor(way, quantity, site));
  if (fitting.length === ways.possible.length || fitting.length === 0) return ways;
  // Batches of one size share their options, which the planner then prepares once.
  const byQuantity = known.get(ways) ?? new Map<number, Ways>();
  if (!byQuantity.has(quantity)) known.set(ways, byQuantity.set(quantity, { ...ways, possible: fitting }));
  return byQuantity.get(quantity) as Ways;
}

/** Why no machine of a step takes this quantity in some round, and what to do; nothing if each round has one. */
export function misfitOf({ id, byRound }: Step, quantity: number | undefined, site: Site): string | undefined {
  for (const { possible } of quantity === undefined ? [] : byRound) {
    const unfit = possible.map((way) => unfitFor(way, quantity, site));
    if (!unfit.every((resource) => resource !== undefined)) continue;
    const sizes = listed(
      [...new Set(unfit)].map((resource) => `${quoted(resource.id)} takes ${spokenSizes(resource)}`),
    );
    return `no machine for ${quoted(id)} takes ${quantity}: ${sizes}. Split the batch, or change its quantity.`;
  }
  return undefined;
}

/** The same for a whole recipe. One route of each choice is enough. */
export function recipeMisfit({ steps, quantity }: Recipe, site: Site): string | undefined {
  const misfit = (step: Step): string | undefined => misfitOf(step, quantity, site);
  const needed = [...steps.values()].filter(
    ({ choice }) => choice?.routes.every((route) => route.steps.some(misfit)) ?? true,
  );
  return needed.map(({ step }) => misfit(step)).find(Boolean);
}

export function spokenSizes({ takes: { min, max } = { min: 0, max: Infinity } }: Resource): string {
  return min === 0 ? `up to ${max}` : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
}
