import type { Machine } from '../../languages/machine';
import { type Definition, VALUE } from '../definition';
import { alphabetOf, FutureMemo, greatestGain, headOf, roomOf, valuesAt } from '../future';
import { distance, gapTo } from '../range';
import type { Future, Range } from '../spec';

/** The additions that the search for the nearest total may try before it settles for a bound. */
const SUM_BUDGET = 200_000;

export function sumRule(range: Range): Definition {
  const memo = new FutureMemo<number>();
  let hasRunOut = false;
  return {
    dependsOnOrder: false,
    unit: VALUE,
    mayFallShort: (_, future) => hasRunOut && future !== undefined,
    keepsPrefixes: (alphabet) => keepsPrefixes(range, alphabet),
    machine: (alphabet) => sumMachine(range, alphabet),
    violation: (word) => distance(total(word), range),
    certainViolation(word, future) {
      const start = total(word);
      if (distance(start, range) === 0) return 0;
      const low = start - greatestGain(future, (values) => -values[0]);
      const high = start + greatestGain(future, (values) => values[values.length - 1]);
      const gap = gapTo(low, high, range);
      if (gap > 0 || cannotStepOver(range, future)) return gap;
      return memo.get(future, start, () => {
        const nearest = nearestTotal(start, range, future);
        hasRunOut ||= nearest === undefined;
        return nearest ?? latticeBound(start, range, future);
      });
    },
  };
}

function total(word: readonly number[]): number {
  let sum = 0;
  for (let index = 0; index < word.length; index++) sum += word[index];
  return sum;
}

function keepsPrefixes({ min, max }: Range, alphabet: readonly number[]): boolean {
  const bothSigns = alphabet[0] < 0 && alphabet[alphabet.length - 1] > 0;
  return !bothSigns || (min === undefined && max === undefined);
}

/** A total that can only grow, or only shrink, pays for passing its bound at once, so that there are few states. */
function sumMachine(range: Range, alphabet: readonly number[]): Machine<number> {
  const { min, max } = range;
  const ceiling = alphabet.every((value) => value >= 0) ? Math.max(0, max ?? min ?? 0) : Infinity;
  const floor = alphabet.every((value) => value <= 0) ? Math.min(0, min ?? max ?? 0) : -Infinity;
  return {
    start: 0,
    step(before, value) {
      const next = Math.max(floor, Math.min(ceiling, before + value));
      return [[next, distance(before + value, range) - distance(next, range)]];
    },
    finish: (state) => distance(state, range),
    key: (state) => state,
  };
}

/** Whether the range is so wide that a total on its way from one side to the other must land in it. */
function cannotStepOver({ min = -Infinity, max = Infinity }: Range, future: Future): boolean {
  const width = max - min + 1;
  return future.values.every((values) => -values[0] <= width && values[values.length - 1] <= width);
}

/** The least distance from the range of any total within reach, or nothing if finding it is over budget. */
function nearestTotal(start: number, range: Range, future: Future): number | undefined {
  const head = headOf(future);
  const room = roomOf(future);
  let best = distance(start, range);
  let budget = SUM_BUDGET;
  let seen = new Set([start]);
  let frontier = [start];
  for (let index = 0; index < room && frontier.length > 0; index++) {
    const values = valuesAt(future, index);
    budget -= frontier.length * values.length;
    if (budget < 0) return undefined;
    if (index < head) seen = new Set();
    const next: number[] = [];
    for (const sum of frontier) {
      const towards = sum < (range.min ?? -Infinity) ? 1 : -1;
      for (const value of values) {
        // Terms that share their values can come in any order, so each may as well lead towards the range.
        if ((index >= head && value * towards <= 0) || seen.has(sum + value)) continue;
        best = Math.min(best, distance(sum + value, range));
        if (best === 0) return 0;
        seen.add(sum + value);
        next.push(sum + value);
      }
    }
    frontier = next;
  }
  return best;
}

/** Totals move in multiples of the values' common divisor, which may straddle the range. */
function latticeBound(start: number, range: Range, future: Future): number {
  const step = alphabetOf(future).reduce(greatestCommonDivisor, 0);
  const above = start + Math.ceil(((range.min ?? start) - start) / step) * step;
  return Math.min(distance(above, range), distance(above - step, range));
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}
