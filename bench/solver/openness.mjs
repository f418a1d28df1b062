import { check, compareScores, ExactSearch } from '@panfloor/scheduling';
import { mean, median, report, rounded } from './figures.mjs';
import { bunchedOrders, documentOf, nextEvents, opened, PLAIN_MILL } from './mills.mjs';

const RESOURCES = Object.keys(PLAIN_MILL.resources);
/** The work between two looks at the clock. */
const SLICE = 1000;
const TOLERANCE = 1e-6;

/** The engine's complete search with nothing beside it: no repair gives it a schedule, and no local search improves one. */
class EngineAlone {
  #search = new ExactSearch(this, 0);
  #isExhausted = false;

  get proved() {
    return this.#isExhausted || this.best?.score.cost <= this.bound + TOLERANCE;
  }

  /** The milliseconds include building the model, or bringing it up to date. */
  solve(problem, baseline, seconds) {
    const began = performance.now();
    this.#search.reset();
    this.#isExhausted = false;
    Object.assign(this, { problem, baseline, best: undefined, bound: 0 });
    while (!this.proved && this.#search.canProve && performance.now() < began + 1000 * seconds)
      this.#search.prove(SLICE);
    return { ms: performance.now() - began, proved: this.proved, cost: this.best?.score.cost };
  }

  isBeatenBy(score) {
    return !this.best || compareScores(score, this.best.score) < 0;
  }

  /** The plain mill has no limit that could give way. */
  adopt(schedule) {
    this.best = { schedule, score: { ...check(this.problem, this.baseline, schedule).score, breaches: [] } };
  }

  learn({ bound, proved }) {
    this.bound = Math.max(this.bound, bound);
    this.#isExhausted ||= proved;
  }
}

function baselineIn(plan) {
  const baseline = new Map(plan.batches.map(({ id }) => [id, new Map()]));
  for (const { batch, step, round, start, on } of plan.tasks.filter(({ state }) => state === 'planned')) {
    const former = { start: Date.parse(start) / 60_000, machine: on ? RESOURCES.indexOf(on) : undefined };
    baseline.get(batch).set(`${round ?? 0}:${step}`, former);
  }
  return baseline;
}

/** The problems of a shift, each with the plan before it. The floor follows a whole planner, so both sides get the same. */
async function problemsOf({ batches, seed, steps, seconds }) {
  const { facts, planner } = opened(PLAIN_MILL, bunchedOrders(batches, seed));
  const problems = [];
  for (let [serial, plan] = [0]; serial <= steps; serial++) {
    if (plan?.tasks.every(({ state }) => state === 'done')) break;
    const { events, upsets } = plan ? nextEvents(plan, serial) : { events: [], upsets: false };
    facts.accept(events);
    planner.repair();
    problems.push({ problem: planner.problem, baseline: plan && baselineIn(plan), upsets });
    plan = documentOf(await planner.improve({ seconds }));
  }
  return problems;
}

/** The warm engine solves every problem, as a worker's does. Only the upsets count. */
export async function openness(flags) {
  const runs = { warm: [], cold: [] };
  const engine = new EngineAlone();
  for (const { problem, baseline, upsets } of await problemsOf(flags)) {
    const warm = engine.solve(problem, baseline, flags.seconds);
    const cold = new EngineAlone().solve(problem, baseline, flags.seconds);
    if (warm.proved && cold.proved && Math.abs(warm.cost - cold.cost) > TOLERANCE)
      throw new Error(`The warm engine proves a cost of ${warm.cost}, and the cold one ${cold.cost}.`);
    if (!upsets) continue;
    runs.warm.push(warm);
    runs.cold.push(cold);
  }
  const rowOf = (all) => ({
    'median, ms': rounded(median(all.map(({ ms }) => ms))),
    'mean, ms': rounded(mean(all.map(({ ms }) => ms))),
    proved: `${all.filter(({ proved }) => proved).length} of ${all.length}`,
  });
  report(`From an upset to a proof, by the engine alone, in a mill of ${7 * flags.batches} tasks`, {
    warm: rowOf(runs.warm),
    cold: rowOf(runs.cold),
  });
}
