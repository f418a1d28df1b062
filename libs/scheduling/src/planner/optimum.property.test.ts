import { atEnumerableSize } from '../testing/brute-force';
import { FEATURES } from '../testing/features';
import { randomProblem, someFeatures } from '../testing/random-problem';
import { coldTrial, seeds } from '../testing/trials';

async function expectTrue(seed, features, most) {
  const found = await atEnumerableSize(most, (tasks) => coldTrial(randomProblem(seed, features, tasks)));
  expect({ seed, found }).toEqual({ seed, found: [] });
}

describe('brute force confirms the optimum, the bound, the windows and the clashes', () => {
  it.each(FEATURES)('with %s', async (feature) => {
    for (const seed of seeds(3)) await expectTrue(seed, [feature], 4);
  });

  it('with some features together', async () => {
    for (const seed of seeds(12)) await expectTrue(seed, someFeatures(seed), 3 + (seed % 2));
  });

  it('with all features at once', async () => {
    for (const seed of seeds(3)) await expectTrue(seed, FEATURES, 3);
  });
});
