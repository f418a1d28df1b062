import { Refusal, type Findings } from '../input/findings';
import { quoted, suggestion, unknownName } from '../input/spelling';
import { joinFaultsOf } from '../recipes/joins';
import { recipeFor } from '../recipes/quantity';
import { allWays, type Recipe, type Way } from '../recipes/recipe';
import { recipeMisfit } from '../recipes/vessel-sizes';
import { recipeWaitFault } from '../recipes/waits';
import type { Site } from '../site/site';
import { checkChangeovers } from './changeover-checks';
import type { Plant } from './plant';

type Recipes = ReadonlyMap<string, Recipe>;
type Lending = Pick<Plant, 'resources' | 'recipes' | 'rules'>;

/** Further rounds than these repeat the same waits. */
const EXTRA_ROUNDS_TRIED = 3;

/** Checks what involves several parts of a plant, each of which is sound by itself. */
export function crossCheck(site: Site, recipes: Recipes, findings: Findings): void {
  for (const recipe of recipes.values()) {
    checkWaits(recipe, site, findings);
    checkSpawns(recipe, recipes, site, findings);
    checkVessels(recipe, site, findings);
    for (const fault of joinFaultsOf(recipe, site)) findings.error(['recipes', recipe.id], fault);
    const values = new Set(allWays(recipe).flatMap((way) => [...way.values.keys()]));
    for (const name of [...recipe.unscaled].filter((value) => !values.has(value))) {
      findings.error(
        ['recipes', recipe.id, 'unscaled'],
        `no step has the value ${quoted(name)}. ${suggestion(name, values, 'Take it out.')}`,
      );
    }
  }
  const ways = [...recipes.values()].flatMap(allWays);
  checkChangeovers(site, recipes, findings);
  checkAmounts(ways, site, findings);
}

/** Why a way may not release one of its resources; nothing if it may release them all. */
export function releaseFault({ releases, step }: Way, { resources, recipes, rules }: Lending): string | undefined {
  const ways = releases.length > 0 ? [...recipes.values()].flatMap(allWays) : [];
  for (const id of releases) {
    const { changeovers = [], upkeep = [] } = resources.get(id) ?? {};
    const [why] = [
      changeovers.length > 0 && 'has changeovers',
      upkeep.length > 0 && 'has upkeep',
      ways.some(({ holds }) => holds === id) && 'holds product',
      rules.some((rule) => rule.per === 'resource' && rule.resource === id) && 'has a rule on its running order',
    ].filter(Boolean);
    if (why) return `${quoted(step)} cannot release ${quoted(id)}, which ${why}. Take it out of "releases".`;
  }
  return undefined;
}

export function checkReleases(plant: Lending, findings: Findings): void {
  for (const way of [...plant.recipes.values()].flatMap(allWays)) {
    const fault = releaseFault(way, plant);
    if (fault) findings.error(['recipes', way.recipe], fault);
  }
}

function checkWaits(recipe: Recipe, site: Site, findings: Findings): void {
  const path = ['recipes', recipe.id];
  const usual = recipeWaitFault(recipe, site, (loop) => loop.usually);
  if (usual) return findings.error(path, usual);
  if (recipe.loops.length === 0) return;
  const other =
    recipeWaitFault(recipe, site, (loop) => loop.atLeast) ??
    recipeWaitFault(recipe, site, (loop) => Math.min(loop.atMost, loop.usually + EXTRA_ROUNDS_TRIED));
  if (other) findings.warn(path, `with more or fewer rounds than usual, ${other}`);
}

function checkSpawns({ id, spawns }: Recipe, recipes: Recipes, site: Site, findings: Findings): void {
  spawns.forEach((spawn, index) => {
    const path = ['recipes', id, 'spawns', index];
    const recipe = recipes.get(spawn.recipe);
    if (!recipe) return findings.error([...path, 'recipe'], unknownName('recipe', spawn.recipe, recipes.keys()));
    try {
      const misfit = recipeMisfit(recipeFor(recipe, spawn.quantity, site), site);
      if (misfit) findings.error([...path, 'quantity'], misfit);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      findings.error([...path, 'quantity'], error.message);
    }
  });
}

function checkVessels(recipe: Recipe, site: Site, findings: Findings): void {
  const [path, ways] = [['recipes', recipe.id], allWays(recipe)];
  const sized = ways.flatMap(({ uses }) => [...uses.keys()]).find((id) => site.resources.get(id)?.takes);
  if (sized !== undefined && recipe.quantity === undefined)
    findings.warn(path, `this has no quantity, so what ${quoted(sized)} takes has no effect on it.`);
  const emptying = ways.find(({ empties }) => empties);
  if (emptying && ways.every(({ holds }) => holds === undefined))
    findings.warn(
      path,
      `${quoted(emptying.step)} empties a vessel, but no step holds one. Add "holds" to the step before it.`,
    );
}

function checkAmounts(ways: readonly Way[], site: Site, findings: Findings): void {
  for (const { recipe, step, draws, fills, gradual } of ways) {
    for (const [tank, amount] of gradual ? [] : [...draws, ...fills]) {
      if (amount <= (site.tanks.get(tank)?.capacity ?? Infinity)) continue;
      findings.warn(
        ['recipes', recipe],
        `${quoted(step)} moves ${amount} at once, which is more than ${quoted(tank)} holds. If it flows through, make the step gradual.`,
      );
    }
  }
}
