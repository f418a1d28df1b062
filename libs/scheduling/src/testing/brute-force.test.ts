import { compareScores } from '../problem/limits';
import { bestSchedule, someSchedule, validSchedules } from './brute-force';
import { FEATURES } from './features';
import { checkHolding } from './partial';
import { randomProblem, someFeatures } from './random-problem';
import { batch, option, problem, task } from './sketch';

const SUMS_ONLY = FEATURES.filter((feature) => feature !== 'ruleKinds');
const pair = problem([batch('a', [task(option(2, [0]))]), batch('b', [task([option(1, [0]), option(3, [1])])])]);

it('lists each valid schedule once', () => {
  // With starts from 0 to 2 there are nine on different machines, and four of the nine on one machine do not overlap.
  const all = [...validSchedules(pair, { horizon: 2 })].map(({ schedule }) => JSON.stringify([...schedule]));
  expect(all).toHaveLength(9 + 4);
  expect(new Set(all).size).toBe(all.length);
});

it('finds a schedule with a task in a range of starts, however late', () => {
  const [asked] = pair.batches[0].tasks;
  expect(someSchedule(pair, { within: { task: asked, from: 40 } })?.schedule.get('a')?.[0]?.start).toBe(40);
  expect(someSchedule(pair, { within: { task: asked, to: -1 } })).toBeUndefined();
});

it('holds a vessel for as long as it can', () => {
  // The follower cannot start before 6, and nothing else wants the vessel.
  const tasks = [task(option(2, [0], { holds: 0 }), { started: { start: 0, end: 2, done: false } })];
  const stuck = problem([batch('a', [...tasks, task(option(1, [0]), { after: [0], release: 6 })])]);
  expect(bestSchedule(stuck)?.schedule.get('a')?.[0]?.freed).toBe(6);
});

it('loses no best score by its bounds or its horizon', () => {
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 10); seed++) {
    const { problem, baseline } = randomProblem(
      seed,
      seed % 4 ? someFeatures(seed, SUMS_ONLY) : SUMS_ONLY,
      seed % 3 === 2 ? 3 : 2,
    );
    const best = bestSchedule(problem, { baseline });
    if (best) expect(checkHolding(problem, baseline, best.schedule)).toMatchObject({ faults: [], score: best.score });
    let better;
    for (const found of validSchedules(problem, { baseline, horizon: problem.now + (seed % 3 === 2 ? 10 : 22) })) {
      if (!best || compareScores(found.score, best.score) < 0) better = found;
    }
    expect({ seed, better }).toEqual({ seed });
  }
});

it('fails when it runs out of steps, and does not say that there is no schedule', () => {
  expect(() => bestSchedule(randomProblem(0, []).problem, { steps: 2 })).toThrow('ran out of its 2 steps');
});
