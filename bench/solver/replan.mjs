import { PlantPlanner } from '@panfloor/plant';
import { mean, median, quantile, report, rounded, THREADS, timed } from './figures.mjs';
import { bunchedOrders, documentOf, FULL_MILL, KEPT_MILL, nextEvents, opened, PLAIN_MILL } from './mills.mjs';
import { inRefineryWords, refinery, refineryOrders } from './refinery.mjs';
import { replanCommand } from './replan-command.mjs';

const SAMPLES = 3;
/** A plant at work has had time to improve its plan before an upset comes: this many times the search's. */
const SETTLING_FACTOR = 2;

async function shift(mill, orders, { seconds, steps }, reworded = (events) => events) {
  const { result, ms: first } = await timed(() => {
    const { facts, planner } = opened(mill, orders, { threads: THREADS });
    return { facts, planner, plan: planner.repair() };
  });
  const { facts, planner } = result;
  await planner.improve({ seconds: SETTLING_FACTOR * seconds });
  const [times, ratios] = [[], []];
  let plan = documentOf(await planner.improve({ seconds: 0 }));
  for (let serial = 1; serial <= steps; serial++) {
    const { events, upsets } = nextEvents(plan, serial);
    const { result: repaired, ms } = await timed(() => {
      facts.accept(reworded(events), { planned: planner.planned });
      return planner.repair();
    });
    if (upsets) times.push(ms);
    // Each sample falls on a rush order, the upset that leaves most to gain.
    if (serial % (40 * Math.max(1, Math.floor(steps / 40 / SAMPLES))) === 0)
      ratios.push(repaired.score.cost / (await searched(facts, plan, seconds)));
    plan = documentOf(repaired);
  }
  await planner.close();
  return {
    tasks: plan.tasks.length,
    'first plan, ms': rounded(first, 0),
    'median, ms': rounded(median(times)),
    'p95, ms': rounded(quantile(times, 0.95)),
    [`cost over that after ${seconds} s`]: rounded(mean(ratios), 3),
    status: plan.status,
  };
}

/** The cost that search reaches from the same last plan. */
async function searched(facts, lastPlan, seconds) {
  const planner = new PlantPlanner(facts, { lastPlan, threads: THREADS });
  planner.repair();
  const { score } = await planner.improve({ seconds });
  await planner.close();
  return score.cost;
}

export async function replan(flags) {
  await replanCommand(flags);
  if (flags.seconds === 0) return;
  const orders = bunchedOrders(flags.batches, flags.seed);
  const rows = {
    'plain mill': await shift(PLAIN_MILL, orders, flags),
    'full mill': await shift(FULL_MILL, orders, flags),
    'mill with upkeep': await shift(KEPT_MILL, orders, flags),
    refinery: await shift(refinery(), refineryOrders(7 * flags.batches), flags, inRefineryWords),
  };
  report('From an upset to the text of a valid plan, in the library', rows);
}
