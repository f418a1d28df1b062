import type { DecompositionMeasure, SpecOf } from '../rules/spec';
import {
  averageOutside,
  blendOf,
  closedViolation,
  type Counted,
  countIn,
  highestOf,
  lowestOf,
  outside,
  peaksOf,
  runsOf,
  termOf,
  totalOf,
  type Word,
} from './closed';
import { type Bounds, exactly, type Further, groupsOf, nextOf } from './further';

/** The terms that the search for a best continuation may read. Each word counts as at least `SHORTEST`. */
const MOST_READ = 20_000;
const SHORTEST = 40;

interface Trial extends Bounds {
  readonly word: Word;
  readonly further: Further;
}

/** The least violation of any continuation: by a formula where there is one, and else by trying continuations. */
export function openViolation(spec: Counted, word: Word, further: Further, measure?: DecompositionMeasure): Bounds {
  const first = { word, further, ...boundsOf(spec, word, further, measure) };
  const soonest = new Map<string, number>();
  let { high } = first;
  let budget = MOST_READ;
  let trials: Trial[] = [first];
  while ((trials = trials.filter(({ low }) => low < high)).length > 0 && high > first.low) {
    const trial = trials.reduce((best, other) => (other.high < best.high ? other : best));
    const [values, after] = nextOf(trial.further);
    if ((budget -= values.length * Math.max(SHORTEST, trial.word.length)) < 0)
      return { low: Math.max(first.low, lowestOf(trials.map(({ low }) => low))), high };
    trials.splice(trials.indexOf(trial), 1);
    for (const value of values) {
      const longer = [...trial.word, value];
      const bounds = boundsOf(spec, longer, after, measure);
      const key = `${after.head.length} ${bounds.high} ${stateOf(spec, longer, measure).join()}`;
      if ((soonest.get(key) ?? Infinity) <= longer.length) continue;
      soonest.set(key, longer.length);
      high = Math.min(high, bounds.high);
      trials.push({ word: longer, further: after, ...bounds });
    }
  }
  return exactly(high);
}

/** What can be said without trying any continuation. */
function boundsOf(spec: Counted, word: Word, further: Further, measure?: DecompositionMeasure): Bounds {
  const high = closedViolation(spec, word, measure);
  if (high === 0 || groupsOf(further).length === 0) return exactly(high);
  const shaped = (error: number): number =>
    measure?.combine === 'count' ? Math.sign(error) : measure?.combine === 'squares' ? error * error : error;
  const orElse = (least: number | undefined): Bounds =>
    least === undefined ? { low: 0, high } : exactly(shaped(least));
  switch (spec.kind) {
    case 'sum':
      return orElse(nearestSum(spec, totalOf(word), further));
    case 'average':
    case 'weightedAverage':
      return orElse(nearestAverage(spec, word, further));
    case 'among': {
      const count = countIn(word, spec.values);
      const more = mostAdded(further, (values) => Math.sign(countIn(values, spec.values)));
      return orElse(Math.max(outside(count, { max: spec.max }), (spec.min ?? 0) - count - more));
    }
    default:
      return { low: closedViolation(spec, word, measure, true), high };
  }
}

/** With the violation so far, all of a word that the violation of its continuations depends on. */
function stateOf(spec: Counted, word: Word, measure?: DecompositionMeasure): readonly (number | undefined)[] {
  const [before, last] = [-2, -1].map((back) => runsOf(word).at(back));
  const slope = [last?.value, Math.sign((last?.value ?? 0) - (before?.value ?? Infinity))];
  switch (spec.kind) {
    case 'sum':
      return [totalOf(word)];
    case 'average':
    case 'weightedAverage':
      return blendOf(spec, word);
    case 'maximum':
      return [highestOf(word)];
    case 'minimum':
      return [lowestOf(word)];
    case 'nValue':
      return [...new Set(word)].sort();
    case 'gcc':
      return spec.counts.map(({ value, min = 0, max }) =>
        Math.min(countIn(word, [value]), max === undefined ? min : Infinity),
      );
    case 'peak':
      return [...slope, peaksOf(word).length];
    case 'highestPeak':
      return [...slope, highestOf(peaksOf(word).map(({ value }) => value))];
    case 'stretch':
      return [last?.value, last?.length, closedViolation(spec, word, measure, true)];
    default:
      return word;
  }
}

/** The greatest total of any number of further terms. */
function mostAdded(further: Further, bestOf: (values: Word) => number): number {
  let [total, most] = [0, 0];
  for (const [values, times] of groupsOf(further))
    most = Math.max(most, (total += bestOf(values) && bestOf(values) * times));
  return most;
}

/** Nothing where the total might step over the range. */
function nearestSum(
  { min = -Infinity, max = Infinity }: SpecOf<'sum'>,
  total: number,
  further: Further,
): number | undefined {
  const sign = total < min ? 1 : -1;
  const stride = (values: Word): number => highestOf(values.map((value) => sign * value));
  const left = outside(total, { min, max }) - mostAdded(further, stride);
  if (left >= 0) return left;
  return groupsOf(further).every(([values]) => stride(values) <= max - min + 1) ? 0 : undefined;
}

/** Nothing where the average might step over the range, or there is none yet. */
function nearestAverage(spec: SpecOf<'average' | 'weightedAverage'>, word: Word, further: Further): number | undefined {
  const { min = -Infinity, max = Infinity } = spec;
  const start = blendOf(spec, word);
  if (start[1] === 0) return undefined;
  const [sign, bound] = start[0] < min * start[1] ? [1, min] : [-1, max];
  const lead = ([total, weight]: Word, mark: number): number => sign * (total - mark * weight);
  // Dinkelbach's method: the terms that pull hardest from the best average so far give a better one, if any do.
  let best = start;
  for (let mark = NaN; mark !== best[0] / best[1];) {
    mark = best[0] / best[1];
    let blend = start;
    for (const [values, times] of groupsOf(further)) {
      if (times === Infinity) break;
      const terms = values.map((value) => blendOf(spec, [value]));
      const [total, weight] = terms.reduce((a, b) => (lead(b, mark) > lead(a, mark) ? b : a));
      blend = [blend[0] + total * times, blend[1] + weight * times];
      if (sign * (blend[0] / blend[1] - best[0] / best[1]) > 0) best = blend;
    }
  }
  const endless = (further.rest === Infinity ? further.values : []).map((term) => termOf(spec, term));
  const limits = endless.flatMap(([value, weight]) => (weight > 0 ? [value] : []));
  // An average only creeps towards the value of endless terms, so it stays one step further off.
  const creeping = lowestOf(limits.map((value) => Math.max(0, 1000 * sign * (bound - value) + 1)));
  const least = Math.min(creeping, averageOutside(sign > 0 ? { min } : { max }, ...best));
  if (least > 0 || max - min === Infinity) return least;
  return min < max && highestOf(limits) > min && lowestOf(limits) < max ? 0 : undefined;
}
