import type { DecompositionMeasure, Range, RuleSpec, SpecOf } from '../rules/spec';

// The rules as their definitions read. Nothing in this folder shares logic with the rest, so each catches the other out.

export type Word = readonly number[];

/** The kinds that are not given as a language. */
export type Counted = Exclude<RuleSpec, SpecOf<'regular' | 'cfg'>>;

export interface Run {
  readonly value: number;
  readonly at: number;
  length: number;
}

export const outside = (value: number, { min = -Infinity, max = Infinity }: Range): number =>
  Math.max(0, min - value, value - max);
export const totalOf = (word: Word): number => word.reduce((a, b) => a + b, 0);
export const highestOf = (word: Word): number => word.reduce((a, b) => Math.max(a, b), -Infinity);
export const lowestOf = (word: Word): number => word.reduce((a, b) => Math.min(a, b), Infinity);
export const countIn = (word: Word, values: Word): number => word.filter((value) => values.includes(value)).length;

export function runsOf(word: Word): Run[] {
  const runs: Run[] = [];
  word.forEach((value, at) =>
    word[at - 1] === value ? runs[runs.length - 1].length++ : runs.push({ value, at, length: 1 }),
  );
  return runs;
}

export const peaksOf = (word: Word): Run[] =>
  runsOf(word).filter(({ value, at, length }) => word[at - 1] < value && word[at + length] < value);

export const windowTotals = (word: Word, size: number): number[] =>
  word.slice(size - 1).map((_, at) => totalOf(word.slice(at, at + size)));

export const termOf = (spec: SpecOf<'average' | 'weightedAverage'>, term: number): readonly [number, number] =>
  'terms' in spec ? (spec.terms[term] ?? [0, 0]) : [term, 1];

/** The total of each value times its weight, and that of the weights. */
export function blendOf(spec: SpecOf<'average' | 'weightedAverage'>, word: Word): [total: number, weight: number] {
  const terms = word.map((term) => termOf(spec, term));
  return [totalOf(terms.map(([value, weight]) => value * weight)), totalOf(terms.map(([, weight]) => weight))];
}

/** In thousandths. */
export function averageOutside({ min = -Infinity, max = Infinity }: Range, total: number, weight: number): number {
  return Math.ceil((1000 * Math.max(0, min * weight - total, total - max * weight)) / weight);
}

/**
 * The violation of a finished sequence by the default measure, or by a decomposition. With `isOpen`, a count or a last
 * run that is too short is no error.
 */
export function closedViolation(spec: Counted, word: Word, measure?: DecompositionMeasure, isOpen = false): number {
  const fewest = measure ? undefined : fewestChanges(spec, word);
  if (fewest !== undefined) return fewest;
  const { combine = 'sum', valueWeights = [], positionWeights = [] } = measure ?? {};
  let total = 0;
  forEachError(spec, word, isOpen, (error, at, value) => {
    if (error === 0) return;
    const byPosition = at === undefined ? undefined : (positionWeights[at] ?? positionWeights.at(-1));
    const weight = valueWeights.find((each) => each.value === value)?.weight ?? byPosition ?? 1;
    if (combine === 'maximum') total = Math.max(total, weight * error);
    else total += weight * (combine === 'count' ? 1 : combine === 'squares' ? error * error : error);
  });
  return total;
}

/** For the kinds without bounds: the fewest terms to change or add. */
function fewestChanges(spec: Counted, word: Word): number | undefined {
  switch (spec.kind) {
    case 'allDifferent':
      return word.length - new Set(word).size;
    case 'interDistance': {
      const kept = [-Infinity];
      for (const value of word.toSorted((a, b) => a - b))
        if (value - kept[kept.length - 1] >= spec.gap) kept.push(value);
      return word.length + 1 - kept.length;
    }
    case 'contiguity': {
      let [before, inside, after] = [0, 0, 0];
      for (const value of word) {
        const marked = countIn([value], spec.values ?? [1]);
        after = Math.min(after, inside) + marked;
        inside = Math.min(inside, before) + 1 - marked;
        before += marked;
      }
      return Math.min(before, inside, after);
    }
    case 'noPeak': {
      // By its last value, the most terms that can stay: while they only fall, and once they may have turned.
      const kept = new Map<number, [falling: number, turned: number]>();
      for (const value of word) {
        let [falling, turned] = [0, 0];
        for (const [last, most] of kept) {
          if (last >= value) falling = Math.max(falling, most[0]);
          turned = Math.max(turned, most[last <= value ? 1 : 0]);
        }
        kept.set(value, [falling + 1, turned + 1]);
      }
      return word.length - Math.max(0, highestOf([...kept.values()].flat()));
    }
    case 'precedence':
      return Math.sign(closedViolation(spec, word, { measure: 'decomposition' }));
    default:
      return undefined;
  }
}

/** The error of each elementary constraint, with the position of its last term or the value that it is about. */
function forEachError(
  spec: Counted,
  word: Word,
  isOpen: boolean,
  note: (error: number, at?: number, value?: number) => void,
): void {
  const growing = (count: number, range: Range): number => outside(count, isOpen ? { max: range.max } : range);
  const nothing = (range: Range): number => Math.max(1, outside(0, range));
  switch (spec.kind) {
    case 'allDifferent':
    case 'interDistance': {
      const gap = 'gap' in spec ? spec.gap : 1;
      return word.forEach((value, at) => {
        for (let other = 0; other < at; other++) note(Math.max(0, gap - Math.abs(value - word[other])), at, value);
      });
    }
    case 'contiguity': {
      const places = word.flatMap((value, at) => ((spec.values ?? [1]).includes(value) ? [at] : []));
      return places.slice(1).forEach((at, index) => note(at - places[index] - 1, at));
    }
    case 'noPeak':
      return peaksOf(word).forEach(({ at, length }) => note(1, at + length));
    case 'precedence': {
      const early = word.includes(spec.first) ? word.slice(0, word.indexOf(spec.first)) : word;
      return early.forEach((value, at) => note(Number(value === spec.then), at));
    }
    case 'sequence':
    case 'slidingSum': {
      const terms = 'values' in spec ? word.map((value) => countIn([value], spec.values)) : word;
      return windowTotals(terms, spec.window).forEach((total, at) => note(outside(total, spec), at + spec.window - 1));
    }
    case 'gcc':
      return spec.counts.forEach((range) => note(growing(countIn(word, [range.value]), range), undefined, range.value));
    case 'stretch':
      return runsOf(word).forEach(({ value, at, length }) => {
        const span = spec.spans.find((each) => each.value === value) ?? {};
        note((at + length < word.length ? outside : growing)(length, span), undefined, value);
      });
    case 'relaxedSlidingSum':
      return note(
        growing(windowTotals(word, spec.window).filter((total) => !outside(total, spec)).length, spec.windows),
      );
    case 'sum':
      return note(outside(totalOf(word), spec));
    case 'average':
    case 'weightedAverage': {
      const [total, weight] = blendOf(spec, word);
      return note(weight === 0 ? 1000 * nothing(spec) : averageOutside(spec, total, weight));
    }
    case 'maximum':
      return note(word.length > 0 ? growing(highestOf(word), spec) : isOpen ? 0 : nothing(spec));
    case 'minimum':
      return note(
        word.length > 0 ? outside(lowestOf(word), isOpen ? { min: spec.min } : spec) : isOpen ? 0 : nothing(spec),
      );
    case 'nValue':
      return note(growing(new Set(word).size, spec));
    case 'peak':
      return note(growing(peaksOf(word).length, spec));
    case 'highestPeak': {
      const heights = peaksOf(word).map(({ value }) => value);
      if (heights.length > 0) return note(growing(highestOf(heights), spec));
      return note(isOpen || spec.min === undefined ? 0 : nothing({ min: spec.min }));
    }
    case 'among':
      return note(growing(countIn(word, spec.values), spec));
  }
}
