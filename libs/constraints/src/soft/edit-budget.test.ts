import { automatonOf, sizeOf } from '../languages/automaton';
import { compilePattern, numerals } from '../languages/pattern';
import { smallerOf, StateSets } from '../languages/state-sets';
import { violationBounds } from '../reference/violation-bounds';
import { NO_FUTURE } from '../rules/future';
import { meaningOf } from '../rules/meaning-of';
import type { RuleSpec } from '../rules/spec';
import { accepted } from '../testing/naive-rules';
import { seeded } from '../testing/random';
import { randomWord, times } from '../testing/random-rules';

const BRACKETS: RuleSpec = { kind: 'cfg', start: 'S', productions: { S: [[0, 'S', 1], ['S', 'S'], []] } };
const OPTIONAL: RuleSpec = { kind: 'regular', pattern: '(0? 1?){200} 1' };
const random = seeded(1);
const WORD = times(90, () => random.int(0, 2));

describe.each([BRACKETS, OPTIONAL])('90 random terms against a $kind rule', (spec) => {
  it('get their exact distance within the budget of a planner', () => {
    const { low, high } = violationBounds(spec, WORD);

    expect([low, high]).toEqual(times(2, () => meaningOf(spec).violation(WORD)));
  });

  it('get a lower bound above 0 under cheap transpositions, for the effort of some milliseconds', () => {
    const soft: RuleSpec = { ...spec, soft: { measure: 'edit', transpose: 0.1 } };
    const meaning = meaningOf(soft);

    expect(meaning.mayFallShort(WORD)).toBe(true);
    expect(meaning.violation(WORD)).toBeGreaterThan(0);
    expect(meaning.violation(WORD)).toBeLessThanOrEqual(violationBounds(soft, WORD).high);
    expect(meaning.effortOf(WORD.length)).toBeLessThan(2e7);
  });
});

it('replaces a dense automaton by a smaller one for the same words', () => {
  const written = compilePattern('(0? 1?){30} 1', numerals());
  const smaller = smallerOf(automatonOf(written));
  const sets = new StateSets(smaller);
  const words = times(40, () => randomWord(random, [0, 1], 60));

  expect(sizeOf(smaller)).toBeLessThan(sizeOf(automatonOf(written)) / 4);
  expect(words.map((word) => sets.canAccept(word, NO_FUTURE))).toEqual(words.map((word) => accepted(written, word)));
});
