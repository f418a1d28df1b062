import { NO_EDITS } from '../soft/edit-weights';
import { cheapestEdit } from '../testing/naive-edits';
import { continuations, distanceOutside, holds, wordsIn, wordsUpTo } from '../testing/naive-rules';
import { seeded } from '../testing/random';
import { KINDS, randomFuture, randomRule, randomWord, someOf, times } from '../testing/random-rules';
import { endless, NO_FUTURE } from './future';
import { meaningOf } from './meaning-of';
import { ruleProblems } from './problems';
import type { RuleKind } from './spec';
import { acceptorFor, machineFor } from './views';

const WITHOUT_BOUNDS: RuleKind[] = [
  'allDifferent',
  'interDistance',
  'contiguity',
  'noPeak',
  'precedence',
  'regular',
  'cfg',
];

const samples = (kind: RuleKind, count: number) =>
  times(count, (seed) => {
    const random = seeded(seed);
    const { spec, alphabet } = randomRule(random, kind);
    return { random, spec, alphabet, meaning: meaningOf(spec), word: randomWord(random, alphabet, 5) };
  });

describe.each(KINDS)('%s', (kind) => {
  it('holds of the sequences that its definition names, with the distance outside its bounds as the violation', () => {
    for (const { spec, alphabet, meaning } of samples(kind, 25)) {
      const words = wordsUpTo(alphabet, kind === 'cfg' ? 3 : 5);
      const measured = words.map((word) => meaning.violation(word));

      expect(ruleProblems(spec)).toEqual([]);
      expect({ spec, measured: kind === 'regular' || kind === 'cfg' ? measured.map(Math.sign) : measured }).toEqual({
        spec,
        measured: words.map((word) => distanceOutside(spec, word)),
      });
    }
  });

  it('is certain of the least violation of any continuation', () => {
    for (const { random, spec, alphabet, meaning, word } of samples(kind, kind === 'cfg' ? 80 : 300)) {
      const future = randomFuture(random, alphabet, kind === 'cfg' ? 3 : 5);
      const least = Math.min(...continuations(future).map((more) => meaning.violation([...word, ...more])));

      expect([spec, word, future, meaning.certainViolation(word, future)]).toEqual([spec, word, future, least]);
    }
  });

  it('treats an endless future as the limit of long ones', () => {
    for (const { random, spec, alphabet, meaning, word } of samples(kind, 60)) {
      const { values } = randomFuture(random, alphabet, 0);
      const limit = meaning.certainViolation(word, { values, count: Infinity });
      // An average only creeps towards its limit.
      const long = meaning.certainViolation(word, { values, count: /average/i.test(kind) ? 1e9 : 30 });

      expect([spec, word, values, limit]).toEqual([spec, word, values, long]);
    }
  });

  it('finds the least violation over domains', () => {
    for (const { random, spec, alphabet, meaning } of samples(kind, 40)) {
      const domains = times(random.int(0, 4), () => someOf(random, alphabet));
      const future = randomFuture(random, alphabet, 2);
      const least = Math.min(...wordsIn(domains).map((word) => meaning.certainViolation(word, future)));
      const { cost, exact } = meaning.leastViolation(domains, future);

      expect([spec, domains, future, Math.min(cost, 1e9), exact]).toEqual([spec, domains, future, least, true]);
    }
  });

  it('ignores order if it says so', () => {
    for (const { meaning, word } of samples(kind, 40)) {
      const reordered = meaning.dependsOnOrder ? word : word.toSorted();

      expect(meaning.violation(reordered)).toBe(meaning.violation(word));
    }
  });

  it('has an acceptor for the same sequences', () => {
    for (const { spec, alphabet, word } of samples(kind, 60)) {
      const acceptor = acceptorFor(spec, alphabet);
      expect([acceptor, machineFor(spec, alphabet)].map(Boolean)).toEqual([kind !== 'cfg' || !!acceptor, !!acceptor]);
      if (!acceptor) continue;
      const ends = word.reduce(
        (states, value) => states.flatMap((state) => acceptor.step(state, value)),
        [acceptor.start],
      );

      expect([spec, word, ends.some((state) => acceptor.accepts(state))]).toEqual([spec, word, holds(spec, word)]);
    }
  });
});

describe.each(WITHOUT_BOUNDS)('the default measure of %s', (kind) => {
  it('is the fewest values to change or add', () => {
    let compared = 0;
    for (const { spec, alphabet, meaning, word: long } of samples(kind, 40)) {
      const word = long.slice(0, 4);
      const letters = /Different|Distance/.test(kind)
        ? [20, 30, 40]
        : [...alphabet, ...(kind === 'contiguity' ? [9] : [])];
      const fewest = cheapestEdit(
        [word],
        (edited) => holds(spec, edited),
        letters,
        { ...NO_EDITS, substitute: 1, insert: 1 },
        5,
      );
      // A cheaper way could lead through words that are too long to try.
      if (word.length + fewest > 6) continue;
      compared++;

      expect([spec, word, meaning.violation(word)]).toEqual([spec, word, fewest]);
    }
    expect(compared).toBeGreaterThan(15);
  });
});

describe('at full size', () => {
  it('charges for terms beyond the longest word of a language', () => {
    const meaning = meaningOf({ kind: 'regular', pattern: '1 2' });

    // Two changes, and one term too many, which costs one more than the longest word.
    expect(meaning.violation([0, 0, 0])).toBe(2 + 3);
  });

  it('finds that even terms never reach an odd total', () => {
    const meaning = meaningOf({ kind: 'sum', min: 1_000_001, max: 1_000_001 });

    expect(meaning.certainViolation([0], endless([-4, 2, 6]))).toBe(1);
  });

  it('never lets an average reach a bound that no term passes', () => {
    const meaning = meaningOf({ kind: 'average', max: 45 });

    expect(meaning.certainViolation([60], endless([45, 50]))).toBe(1);
    expect(meaning.certainViolation([60], endless([44, 50]))).toBe(0);
    expect(meaning.certainViolation([60], { values: [[45, 50]], count: 2 }) * meaning.unit.size).toBe(5);
  });

  it('sees an average step over a narrow range', () => {
    // The averages are 100, 50, 33.3, …
    expect(meaningOf({ kind: 'average', min: 60, max: 61 }).certainViolation([100], endless([0]))).toBe(10_000);
  });

  it('counts what a long future cannot make up of many minimums', () => {
    const meaning = meaningOf({ kind: 'gcc', counts: times(50, (value) => ({ value, min: 20, max: 30 })) });

    expect(meaning.certainViolation([0, 0], { values: [times(50, (value) => value)], count: 900 })).toBe(98);
  });

  it('measures thousands of terms against a pattern or a grammar', () => {
    const word = times(3000, (at) => (at === 1500 ? 2 : at % 2));
    const brackets = meaningOf({ kind: 'cfg', start: 'S', productions: { S: [['S', 0, 'S', 1], []] } });

    expect(meaningOf({ kind: 'regular', pattern: '(0 1)*' }).violation(word)).toBe(1);
    expect(
      brackets.leastViolation(
        word.slice(1400, 1600).map((value) => [value]),
        NO_FUTURE,
      ),
    ).toEqual({ cost: 1, exact: true });
  });
});
