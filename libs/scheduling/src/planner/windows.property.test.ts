import { withoutResources } from '../explain/conflicts/neighbourhood';
import { looseWindows } from '../testing/claims';
import type { Feature } from '../testing/features';
import { randomProblem } from '../testing/random-problem';
import { coldTrial, seeds } from '../testing/trials';
import { Planner } from './planner';

/** Each pairs something that a later task can undo with the limits that make windows tight. */
const TRAPS: Feature[][] = [
  ['loops', 'minWaits'],
  ['loops', 'maxWaits', 'releases', 'pins'],
  ['loops', 'holds', 'releases'],
  ['loops', 'batchRules'],
  ['loops', 'ruleKinds'],
  ['changeovers', 'started'],
  ['crews', 'outages'],
  ['tanks'],
  ['campaignRules', 'loops'],
  ['periodRules', 'ruleKinds'],
  ['resourceRules', 'ruleKinds'],
  ['routes', 'machines'],
];

it.each(TRAPS.map((features) => [features]))(
  'no window excludes a plan of any extension, with %j',
  async (features) => {
    for (const seed of seeds(4)) {
      const found = await coldTrial(randomProblem(seed, [...features, 'deadlines'], 3), 5);
      expect({ seed, found }).toEqual({ seed, found: [] });
    }
  },
);

/** Propagation is exact on differences of starts and on calendars, and on a machine with no more than two tasks. */
const EXACT: [features: Feature[], tasks: number, hasMachines: boolean][] = [
  [['forks', 'minWaits', 'instants'], 4, false],
  [['maxWaits', 'minWaits', 'startBy', 'pins'], 3, false],
  [['lags', 'forks'], 3, false],
  [['calendars', 'maxWaits'], 3, false],
  [['pausable'], 3, false],
  [['outages'], 1, true],
  [['startBy', 'pins'], 2, true],
];

it.each(EXACT)('some plan reaches each end of each window, with %j', async (features, tasks, hasMachines) => {
  let compared = 0;
  for (const seed of seeds(20)) {
    const { problem: given } = randomProblem(seed, [...features, 'releases', 'deadlines'], tasks);
    const problem = hasMachines ? given : withoutResources(given, new Set(given.resources.keys()));
    const planner = new Planner(problem);
    const outcome = planner.repair();
    await planner.close();
    if (!('windows' in outcome) || outcome.violations.length > 0) continue;
    compared++;
    expect({ seed, found: [...looseWindows(problem, outcome)] }).toEqual({ seed, found: [] });
  }
  expect(compared).toBeGreaterThan(3);
});
