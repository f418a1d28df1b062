import { refuse } from '../input/findings';
import { LIMITS } from '../input/limits';
import { quoted } from '../input/spelling';
import type { Site } from '../site/site';
import { DAY, wholeMinutes } from '../time/duration';
import { obstacleTo } from './fit';
import { recipeOf, type Choice, type Recipe, type Step, type Way, type Ways } from './recipe';
import { recipeWaitFault } from './waits';

/** Scaled amounts keep this many decimals, or this many digits if that is more. */
const [DECIMALS, DIGITS] = [3, 4];

/** The recipe for a batch of another quantity than its own. Refuses one that could never be planned. */
export function recipeFor(recipe: Recipe, quantity: number | undefined, site: Site): Recipe {
  if (quantity === undefined || quantity === recipe.quantity) return recipe;
  if (recipe.quantity === undefined) {
    refuse('quantity', `the recipe ${quoted(recipe.id)} does not say what quantity it is for. Give it a "quantity".`);
  }
  const ratio = quantity / recipe.quantity;
  const ofWays = ({ listed }: Ways): Ways => {
    const scaled = listed.map((way) => scaledWay(way, ratio, recipe.unscaled));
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

function scaledWay(way: Way, ratio: number, unscaled: ReadonlySet<string>): Way {
  const duration = way.fixedDuration + wholeMinutes((way.duration - way.fixedDuration) * ratio);
  if (!(duration <= LIMITS.durationDays * DAY) || ratio > LIMITS.weight) {
    refuse('quantity', `this is far too much for ${quoted(way.step)}. Check the unit.`);
  }
  const times = (amounts: ReadonlyMap<string, number>, except?: ReadonlySet<string>): Map<string, number> =>
    new Map([...amounts].map(([name, amount]) => [name, except?.has(name) ? amount : rounded(amount * ratio)]));
  return { ...way, duration, draws: times(way.draws), fills: times(way.fills), values: times(way.values, unscaled) };
}

function rounded(amount: number): number {
  return Number(Math.abs(amount) >= 1 ? amount.toFixed(DECIMALS) : amount.toPrecision(DIGITS));
}
