import { compareScores, LIMIT_KINDS, type Score, scoresAgree } from './limits';

const costing = (cost: number): Score => ({ excess: LIMIT_KINDS.map(() => 0), cost });
const sum = (terms: readonly number[]): number => terms.reduce((total, term) => total + term, 0);

it.each([20_020, 200_000])('takes a sum of %i terms in another order for the same cost', (count) => {
  // After the large term, each tenth is rounded the same way, so the errors add up.
  const terms = [1e9, ...Array<number>(count).fill(0.1)];
  const [forwards, backwards] = [costing(sum(terms)), costing(sum(terms.toReversed()))];

  expect(compareScores(forwards, backwards)).not.toBe(0);
  expect(scoresAgree(forwards, backwards)).toBe(true);
});

it('sees a wrong cost or excess', () => {
  expect(scoresAgree(costing(1e8), costing(1e8 + 0.1))).toBe(false);
  expect(scoresAgree(costing(0), { ...costing(0), excess: LIMIT_KINDS.map(() => 1) })).toBe(false);
});

it('prefers a plan that is cheaper by less than sums can drift', () => {
  expect(compareScores(costing(1e9), costing(1e9 + 0.001))).toBeLessThan(0);
});
