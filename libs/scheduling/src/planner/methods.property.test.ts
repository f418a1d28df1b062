import { check } from '../check/check';
import { compareScores } from '../problem/limits';
import { FEATURES } from '../testing/features';
import { randomProblem, someFeatures } from '../testing/random-problem';
import { seeds } from '../testing/trials';
import { METHODS, Solver } from './solver';

const WITHOUT_LAGS = FEATURES.filter((feature) => feature !== 'lags');

describe.each(METHODS)('on problems too large to enumerate, %s', (method) => {
  it('gives only valid schedules, rightly scored and ever better', () => {
    let gains = 0;
    for (const seed of seeds(8)) {
      const { problem, baseline } = randomProblem(seed, someFeatures(seed, WITHOUT_LAGS), 50);
      const solver = new Solver(problem, seed);
      solver.repair(problem, baseline);
      for (let turn = 0; turn < 8; turn++) {
        const before = solver.best.score;
        solver.run(method, 3000);
        const { faults, score } = check(problem, baseline, solver.best.schedule);

        expect({ seed, faults, drift: compareScores(score, solver.best.score) }).toEqual({
          seed,
          faults: [],
          drift: 0,
        });
        expect(compareScores(score, before)).toBeLessThanOrEqual(0);
        if (compareScores(score, before) < 0) gains++;
      }
    }
    expect(gains).toBeGreaterThan(0);
  });
});
