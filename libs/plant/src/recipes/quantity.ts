import { refuse } from '../input/findings';
import { LIMITS } from '../input/limits';
import { quoted } from '../input/spelling';
import { tidy } from '../input/numbers';
import type { Site } from '../site/site';
import { DAY, wholeMinutes } from '../time/duration';
import { obstacleTo } from './fit';
import { recipeOf, type Choice, type Recipe, type Step, type Way, type Ways } from './recipe';
import { recipeWaitFault } from './waits';

/** Scaled amounts keep this many decimals, or this many digits if that is more. */
const [DECIMALS, DIGITS] = [3, 4];
const SIZES_KEPT = 200;

/** Batches of one size share their ways, and so all that is worked out from those. */
const scaledRecipes = new WeakMap<Recipe, Map<number, Recipe>>();

/** The recipe for a batch of another quantity than its own. Refuses one that could never be planned. */
export function recipeFor(recipe: Recipe, quantity: number | undefined, site: Site): Recipe {
  if (quantity === undefined || quantity === recipe.quantity) return recipe;
  const known = scaledRecipes.get(recipe) ?? new Map<number, Recipe>();
  if (known.size >= SIZES_KEPT) known.clear();
  if (!known.has(quantity)) scaledRecipes.set(recipe, known.set(quantity, scaledRecipe(recipe, quantity, site)));
  return known.get(quantity) as Recipe;
}

function scaledRecipe(recipe: Recipe, quantity: number, site: Site): Recipe {
  if (recipe.quantity === undefined) {
    refuse('quantity', `the recipe ${quoted(recipe.id)} does not say what quantity it is for. Give it a "quantity".`);
  }
  const written = recipe.quantity;
  const ofWays = ({ listed }: Ways): Ways => {
    const scaled = listed.map((way) => scaledWay(way, written, quantity, recipe.unscaled));
    const possible = scaled.filter((way) => !obstacleTo(way, site));
    if (possible.length > 0) return { listed: scaled, possible };
    return refuse(
      'quantity',
      `at this quantity ${quoted(scaled[0].step)} cannot be planned: ${obstacleTo(scaled[0], site)}`,
    );
  };
  const ofStep = (step: Step): Step => ({ ...step, byRound: step.byRound.map(ofWays) });
  const ofPart = (part: Step | Choice): Step | Choice =>
    part.kind === 'step'
      ? ofStep(part)
      : { ...part, routes: part.routes.map(({ id, steps }) => ({ id, steps: steps.map(ofStep) })) };
  const entries = recipe.entries.map((entry) =>
    entry.kind === 'loop' ? { ...entry, steps: entry.steps.map(ofPart) } : ofPart(entry),
  );
  const scaled = recipeOf({ ...recipe, entries, quantity });
  const fault = recipeWaitFault(scaled, site, (loop) => loop.usually);
  return fault ? refuse('quantity', `at this quantity ${fault}`) : scaled;
}

/** A way that is for the quantity `from`, for the quantity `to`. */
export function scaledWay(way: Way, from: number, to: number, unscaled: ReadonlySet<string>): Way {
  const { basis = { way, quantity: from } } = way;
  const ratio = to / basis.quantity;
  const part = partOf(basis.way, ratio);
  if (!(part.duration <= LIMITS.durationDays * DAY) || ratio > LIMITS.weight) {
    refuse('quantity', `this is far too much for ${quoted(way.step)}. Check the unit.`);
  }
  return { ...way, ...part, values: times(basis.way.values, ratio, unscaled), basis };
}

/** What a share of a way's work takes and gives. */
export function partOf(
  {
    duration,
    fixedDuration,
    loads,
    draws,
    fills,
  }: Pick<Way, 'duration' | 'fixedDuration' | 'loads' | 'draws' | 'fills'>,
  share: number,
): Pick<Way, 'duration' | 'loads' | 'draws' | 'fills'> {
  const left = loads && { count: tidy(loads.count * share), duration: loads.duration };
  return {
    duration:
      fixedDuration + (left ? Math.ceil(left.count) * left.duration : wholeMinutes((duration - fixedDuration) * share)),
    loads: left,
    draws: times(draws, share),
    fills: times(fills, share),
  };
}

/** The ways to do what is left of a task. Its values stay whole, since they count only when it ends. */
export function restOf({ listed, possible }: Ways, share: number): Ways {
  const rests = new Map(listed.map((way) => [way, { ...way, ...partOf(way, share) }]));
  return { listed: [...rests.values()], possible: possible.map((way) => rests.get(way) as Way) };
}

function times(amounts: ReadonlyMap<string, number>, ratio: number, except?: ReadonlySet<string>): Map<string, number> {
  return new Map([...amounts].map(([name, amount]) => [name, except?.has(name) ? amount : rounded(amount * ratio)]));
}

function rounded(amount: number): number {
  return Number(Math.abs(amount) >= 1 ? amount.toFixed(DECIMALS) : amount.toPrecision(DIGITS));
}
