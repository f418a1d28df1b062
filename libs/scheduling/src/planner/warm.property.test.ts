import { FEATURES } from '../testing/features';
import { randomProblem, someFeatures } from '../testing/random-problem';
import { seeds, warmTrial } from '../testing/trials';

const CHANGING = FEATURES.filter((feature) => feature !== 'final');

describe('through random events, a warm planner says only what is true and finds the optimum of a new one', () => {
  it('with some features together', async () => {
    for (const seed of seeds(25)) {
      const found = await warmTrial(randomProblem(seed, someFeatures(seed, CHANGING), 2), 6, 3);
      expect({ seed, found }).toEqual({ seed, found: [] });
    }
  });

  it('with machines that stand in for each other, until a pin or an outage tells them apart', async () => {
    for (const seed of seeds(10)) {
      const found = await warmTrial(
        randomProblem(seed, ['pools', 'started', 'outages', 'loops', 'dues', 'change'], 3),
        6,
      );
      expect({ seed, found }).toEqual({ seed, found: [] });
    }
  });

  it('with all features at once', async () => {
    for (const seed of seeds(8)) {
      expect({ seed, found: await warmTrial(randomProblem(seed, CHANGING, 2), 6, 3) }).toEqual({ seed, found: [] });
    }
  });
});
