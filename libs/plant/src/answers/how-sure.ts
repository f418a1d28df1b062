import { Random, type Problem } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import { derive } from '../facts/derive';
import { stateOf } from '../facts/facts';
import { mostRounds } from '../facts/rounds';
import { shaped } from '../input/shape';
import { documentOf, PlantPlanner } from '../planner/plant-planner';
import { minuteIn, minuteOf, utcText } from '../time/instant';
import { asked, howSureQuestion } from './questions';
import { ratesOf, type Rate } from './rates';
import type { HowSure } from './schema';
import { Sandbox, type Effort, type Situation } from './situation';

const USUAL_SECONDS = 10;
/** A stated chance of 1 in a loop with no limit would never end. */
const MOST_EXTRA_ROUNDS = 20;

/** No run builds on the deductions of the one before, and none needs windows. */
class Trial extends PlantPlanner {
  protected override posed(problem: Problem): Problem {
    return { ...problem, final: true };
  }
}

/**
 * For each open batch, its chance of ending on time and its likely end. Each run draws the rounds of every open loop,
 * and repairs the plan for them.
 */
export async function howSure(
  situation: Situation,
  question: unknown = {},
  { seconds = USUAL_SECONDS, seed = 0 }: Effort = {},
): Promise<HowSure> {
  const sandbox = new Sandbox(situation);
  const { facts, plan } = sandbox;
  const { batches } = stateOf(facts);
  const { runs: wanted, again = new Map<string, number[]>() } = asked(() =>
    shaped(howSureQuestion, facts.forms.respelt(question)),
  );
  const rates = asked(() => ratesOf([...facts.plant.recipes.values()], [...batches.byId.values()], again));
  const open = plan.batches.filter((batch) => batch.open).map(({ id }) => batches.named(id));

  const [random, until] = [new Random(seed), performance.now() + 1000 * seconds];
  const planner = new Trial(facts, { seed });
  const known = new Map<string, number[]>();
  const runs: number[][] = [];
  try {
    while (open.length > 0 && runs.length < wanted && (runs.length === 0 || performance.now() < until)) {
      const drawn = open.map((batch) => drawRounds(batch, rates, random));
      const key = drawn.join(' ');
      if (!known.has(key)) {
        open.forEach((batch, index) => batches.suppose(withRounds(batch, drawn[index])));
        planner.follow(plan);
        const ends = new Map(
          documentOf(planner.repair(sandbox.wall)).batches.map(({ id, end }) => [id, minuteIn(end)]),
        );
        known.set(
          key,
          open.map(({ id }) => ends.get(id) ?? sandbox.now),
        );
      }
      runs.push(known.get(key) as number[]);
    }
  } finally {
    await planner.close();
  }
  const odds = open.map((batch, index) =>
    oddsOf(
      batch,
      runs.map((ends) => ends[index]),
      sandbox,
    ),
  );
  return { ...sandbox.heading, runs: runs.length, seed, rates, batches: odds };
}

function drawRounds({ told: { recipe }, rounds }: Batch, rates: readonly Rate[], random: Random): number[] {
  return recipe.loops.map((loop, index) => {
    const { certain, open } = rounds[index];
    const { again = [0] } = rates.find((rate) => rate.recipe === recipe.id && rate.loop === loop.id) ?? {};
    const most = open ? Math.min(mostRounds(loop), certain + MOST_EXTRA_ROUNDS) : certain;
    let round = certain;
    while (round < most && random.chance(again[Math.min(round, again.length) - 1])) round++;
    return round;
  });
}

function withRounds(batch: Batch, rounds: readonly number[]): Batch {
  const closedAt = new Map(batch.told.recipe.loops.map(({ id }, index) => [id, rounds[index]]));
  return derive({ ...batch.told, closedAt }, batch);
}

function oddsOf({ id, told: { terms } }: Batch, ends: number[], sandbox: Sandbox): HowSure['batches'][number] {
  ends.sort((a, b) => a - b);
  const [likely, safe] = [0.5, 0.9].map((share) => ends[Math.ceil(share * ends.length) - 1]);
  const limit = terms.due ?? terms.deadline;
  const due = limit === undefined ? null : minuteOf(limit);
  const chance =
    due === null ? null : Math.round((1000 * ends.filter((end) => end <= due).length) / ends.length) / 1000;
  const onTime =
    due === null ? '' : ` has a ${Math.round(100 * (chance ?? 0))}% chance of ending by ${sandbox.when(due)}. It`;
  return {
    id,
    due: due === null ? null : utcText(due),
    chance,
    plannedEnd: sandbox.plan.batches.find((batch) => batch.id === id)?.end ?? utcText(likely),
    likelyEnd: utcText(likely),
    safeEnd: utcText(safe),
    message: `${id}${onTime} is likely to end by ${sandbox.when(likely)}, and nine times in ten by ${sandbox.when(safe)}.`,
  };
}
