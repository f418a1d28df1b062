import { atEnumerableSize } from '../testing/brute-force';
import { FEATURES } from '../testing/features';
import { randomProblem, someFeatures } from '../testing/random-problem';
import { seeds, warmTrial } from '../testing/trials';

const CHANGING = FEATURES.filter((feature) => feature !== 'final');

async function expectTrue(seed, features, most) {
  const found = await atEnumerableSize(most, (tasks) => warmTrial(randomProblem(seed, features, tasks - 1), 6, tasks));
  expect({ seed, found }).toEqual({ seed, found: [] });
}

describe('through random events, a warm planner says only what is true and finds the optimum of a new one', () => {
  it('with some features together', async () => {
    for (const seed of seeds(8)) await expectTrue(seed, someFeatures(seed, CHANGING), 3);
  });

  it('with machines that stand in for each other, until a pin or an outage tells them apart', async () => {
    for (const seed of seeds(10)) await expectTrue(seed, ['pools', 'started', 'outages', 'loops', 'dues', 'change'], 4);
  });

  it('with all features at once', async () => {
    for (const seed of seeds(2)) await expectTrue(seed, CHANGING, 3);
  });
});
