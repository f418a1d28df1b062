import type { RuleCode } from '../rules/code';
import { tidy } from '../input/numbers';
import type { PlantRule } from '../rules/rule';
import type { Sequence } from '../trackers/sequence';
import type { RuleLine } from './schema';

export function ruleLine(code: RuleCode, sequence: Sequence): RuleLine {
  const { scope, done, planned, word = [...done, ...planned], seen = word.length, future, brokenAt } = sequence;
  const { rule, meaning } = code;
  const { min: least = null, max = null } = rule as { min?: number; max?: number };
  const min = sequence.isIdle ? null : least;
  const isMet = sequence.isIdle
    ? word.length === 0 || meaning.certainViolation(word, code.anyFuture) === 0
    : meaning.holds(word);
  const isReachable = (): boolean =>
    future !== undefined && meaning.certainViolation(word.slice(0, seen), future) === 0;
  const status = brokenAt !== undefined ? 'violated' : isMet ? 'met' : isReachable() ? 'reachable' : 'violated';
  const value = valueOf(code, word);
  const distance = (): number => (status === 'met' ? 0 : meaning.violation(word) * code.worthOf(code.exact));
  const needed = tidy(value === null ? distance() : Math.max(0, (min ?? value) - value));
  const over = value === null ? 0 : tidy(Math.max(0, value - (max ?? value)));
  // The average of the later tasks alone may lie far outside the bounds of a rule that is met.
  const isAverage = rule.kind === 'average' || rule.kind === 'weightedAverage';
  const parts = {
    done: valueOf(code, done),
    planned: isAverage && planned.length > 0 ? value : valueOf(code, planned),
  };
  return { rule: rule.id, scope, open: future !== undefined, status, value, min, max, ...parts, needed, over };
}

/** The number that the rule's `min` and `max` bound, where there is one. */
function valueOf(code: RuleCode, word: readonly number[]): number | null {
  const { scale, exact: spec } = code;
  const total = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);
  const real = (whole: number): number | null => (Number.isFinite(whole) ? scale.real(whole) : null);
  const greatest = (terms: readonly number[]): number => terms.reduce((most, term) => Math.max(most, term), -Infinity);
  switch (spec.kind) {
    case 'sum':
      return real(total(word));
    case 'average':
      return real(total(word) / word.length);
    case 'weightedAverage': {
      const pairs = word.map((term) => code.pairs[term]);
      return real(total(pairs.map(([value, weight]) => value * weight)) / total(pairs.map(([, weight]) => weight)));
    }
    case 'maximum':
      return real(greatest(word));
    case 'minimum':
      return real(-greatest(word.map((term) => -term)));
    case 'nValue':
      return new Set(word).size;
    case 'among':
      return word.filter((term) => spec.values.includes(term)).length;
    case 'peak':
      return peaksOf(word).length;
    case 'highestPeak':
      return real(greatest(peaksOf(word)));
    default:
      return null;
  }
}

function peaksOf(word: readonly number[]): number[] {
  const steps = word.filter((term, index) => term !== word[index - 1]);
  return steps.filter((term, index) => term > steps[index - 1] && term > steps[index + 1]);
}

/** Such as `for B1` or `in the week of 2027-03-01`. */
export function spokenScope({ per }: PlantRule, scope: string): string {
  const lead = {
    batch: 'for ',
    campaign: 'for campaign ',
    day: 'on ',
    week: 'in the week of ',
    shift: 'in the shift from ',
    resource: 'on ',
  };
  return lead[per] + scope;
}

/** How the line stands against its bounds, such as `sugar comes to 30, 8 short of its minimum of 38`. */
export function spokenStanding({ of, kind }: PlantRule, { value, min, max, needed, over }: RuleLine): string {
  if (value === null) return `its tasks' ${of} does not keep to this ${kind} rule`;
  const what = kind === 'sum' ? of : `the ${kind} of ${of}`;
  const brief = (number: number): number => Number(number.toPrecision(6));
  const gap =
    over > 0
      ? `, ${brief(over)} over its maximum of ${max}`
      : needed > 0
        ? `, ${brief(needed)} short of its minimum of ${min}`
        : '';
  return `${what} comes to ${brief(value)}${gap}`;
}
