import type { Findings } from '../input/findings';
import { LIMITS } from '../input/limits';
import { listed, quoted, suggestion } from '../input/spelling';
import { allWays, familiesRunOn, type Recipe } from '../recipes/recipe';
import { changeoverOf, familiesIn, pairsIn } from '../site/changeovers';
import type { Resource, Site } from '../site/site';

const PAIRS_NAMED = 6;

/** Checks each machine's changeovers against the families of the steps. */
export function checkChangeovers(site: Site, recipes: ReadonlyMap<string, Recipe>, findings: Findings): void {
  const families = new Set([...recipes.values()].flatMap(allWays).flatMap(({ family }) => family ?? []));
  let pairsInAll = 0;
  for (const resource of site.resources.values()) {
    const { id, changeovers } = resource;
    if (changeovers.length === 0) continue;
    const path = ['resources', id, 'changeovers'];
    changeovers.forEach((changeover, index) => {
      for (const key of ['from', 'to'] as const) {
        for (const family of changeover[key]?.filter((each) => !families.has(each)) ?? [])
          findings.warn(
            [...path, index, key],
            `no step has the family ${quoted(family)}. ${suggestion(family, families)}`.trim(),
          );
      }
    });
    const own = familiesRunOn(recipes, id);
    const known = new Set([...own, ...familiesIn(resource)]).size;
    const pairs = Math.min(known ** 2, pairsIn(changeovers, known));
    const limit =
      pairs > LIMITS.pairsAMachine ? LIMITS.pairsAMachine : (pairsInAll += pairs) > LIMITS.pairs && LIMITS.pairs;
    if (limit)
      return findings.error(path, `these come to over ${limit} pairs of families. Join families that clean alike.`);
    const free = spokenFreePairs(resource, own);
    if (free)
      findings.warn(
        path,
        `${free} no changeover, though other pairs have. If that is meant, add the entry { duration: 0 }.`,
      );
  }
}

/** A forgotten entry would let an allergen follow with no clean, and nothing else would show it. */
function spokenFreePairs(resource: Resource, families: readonly string[]): string | undefined {
  const free: string[] = [];
  for (const from of families) {
    for (const to of families) {
      if (from === to || changeoverOf(resource, from, to)) continue;
      if (free.length === PAIRS_NAMED) return `${listed([...free, 'more pairs'])} have`;
      free.push(`${quoted(from)} to ${quoted(to)}`);
    }
  }
  return free.length > 0 ? `${listed(free)} ${free.length > 1 ? 'have' : 'has'}` : undefined;
}
