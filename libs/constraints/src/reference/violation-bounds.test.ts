import { meaningOf } from '../rules/meaning-of';
import { ruleProblems } from '../rules/problems';
import type { Future, Measure, RuleKind, RuleSpec } from '../rules/spec';
import { WEIGHTED_BY } from '../soft/decomposition';
import { type Random, seeded } from '../testing/random';
import { KINDS, randomFuture, randomRule, randomWord, times } from '../testing/random-rules';
import { violationBounds } from './violation-bounds';

const SEEDS = Number(process.env.SEEDS ?? 150);

type Values = readonly number[];

const MEASURES: Record<string, (random: Random, kind: RuleKind, alphabet: Values) => Measure | undefined> = {
  default: () => undefined,
  decomposition: (random, kind, alphabet) => ({
    measure: 'decomposition',
    combine: random.pick(['count', 'sum', 'squares', 'maximum'] as const),
    ...(WEIGHTED_BY[kind] === 'valueWeights' && { valueWeights: [{ value: random.pick(alphabet), weight: 3 }] }),
    ...(WEIGHTED_BY[kind] === 'positionWeights' && { positionWeights: times(4, () => random.int(1, 3)) }),
  }),
  edit(random, _, alphabet) {
    const [substitute, insert, remove, transpose] = times(4, () => random.pick([undefined, 1, 2, 0.5, 3, 0, null]));
    const letters = random.chance(0.9) ? alphabet : alphabet.slice(1);
    return { measure: 'edit', substitute, insert, delete: remove, transpose, alphabet: letters };
  },
};

describe.each(KINDS)('the plain evaluation of %s', (kind) => {
  it.each(Object.keys(MEASURES))('agrees with its meaning by the %s measure', (name) => {
    const seeds = name === 'edit' && kind !== 'regular' && kind !== 'cfg' ? SEEDS / 10 : SEEDS;
    let settled = 0;
    for (let seed = 0; seed < seeds; seed++) {
      const random = seeded(seed);
      const { spec: plain, alphabet } = randomRule(random, kind);
      const spec: RuleSpec = { ...plain, soft: MEASURES[name](random, kind, alphabet) };
      if (ruleProblems(spec).length > 0) continue;
      const word = randomWord(random, alphabet, random.pick([3, 6, 20]));
      const some = randomFuture(random, alphabet, 5);
      const future = random.pick<Future | undefined>([
        undefined,
        some,
        { ...some, count: Infinity },
        { ...some, count: 40 },
      ]);
      const meaning = meaningOf(spec);
      const claimed = future ? meaning.certainViolation(word, future) : meaning.violation(word);
      const { low, high } = violationBounds(spec, word, future);
      const agrees = claimed <= high && (claimed >= low || meaning.mayFallShort(word, future));
      settled += Number(low === high);

      expect(agrees || JSON.stringify({ seed, spec, word, future, claimed, low, high })).toBe(true);
    }
    expect(settled).toBeGreaterThanOrEqual(name === 'edit' ? 1 : 0.9 * seeds);
  });
});

it('bounds the distance to a language where transpositions help', () => {
  const spec: RuleSpec = { kind: 'regular', pattern: '(0 1)*', soft: { measure: 'edit', transpose: 0.5 } };

  // Two swaps cost 1. Without them it takes two edits, and no swap does more than two edits can.
  expect(meaningOf(spec).violation([1, 0, 1, 0])).toBe(10);
  expect(violationBounds(spec, [1, 0, 1, 0])).toEqual({ low: 5, high: 20 });
});
