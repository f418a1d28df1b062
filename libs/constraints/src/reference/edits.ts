import type { AutomatonSpec, GrammarSpec } from '../rules/spec';
import type { Word } from './closed';
import type { Further } from './further';

// The distance to a language without transpositions, over all continuations. Nothing where it takes too many steps.

const MOST_STEPS = 50_000_000;

export interface Prices {
  readonly substitute: number;
  readonly insert: number;
  readonly delete: number;
  /** The values that an edited word may have. By default, any. */
  readonly alphabet?: Word;
}

/** Levenshtein's table, with a row for each state. */
export function editsToAutomaton(
  spec: AutomatonSpec,
  word: Word,
  further: Further,
  prices: Prices,
): number | undefined {
  const numbers = new Map([[spec.start, 0]]);
  const numberOf = (name: number | string): number => numbers.get(name) ?? numbers.set(name, numbers.size).size - 1;
  const arcs = spec.transitions
    .filter(([, value]) => prices.alphabet?.includes(value) ?? true)
    .map(([from, value, to]) => ({ from: numberOf(from), value, to: numberOf(to) }));
  const ends = spec.accept.map(numberOf);
  let steps = 0;
  const inserted = (costs: Float64Array): Float64Array => {
    for (let hasFallen = true; hasFallen && (steps += arcs.length + costs.length) < MOST_STEPS;) {
      hasFallen = false;
      for (const { from, to } of arcs) {
        if (costs[from] + prices.insert >= costs[to]) continue;
        costs[to] = costs[from] + prices.insert;
        hasFallen = true;
      }
    }
    return costs;
  };
  const read = (costs: Float64Array, values: Word): Float64Array => {
    const next = costs.map((cost) => cost + prices.delete);
    for (const { from, value, to } of arcs)
      next[to] = Math.min(next[to], costs[from] + (values.includes(value) ? 0 : prices.substitute));
    steps += arcs.length;
    return inserted(next);
  };

  let costs = inserted(Float64Array.from(numbers.values(), (state) => (state === 0 ? 0 : Infinity)));
  for (const value of word) if (steps < MOST_STEPS) costs = read(costs, [value]);
  let least = Infinity;
  for (let index = 0; steps < MOST_STEPS; index++) {
    for (const state of ends) least = Math.min(least, costs[state]);
    if (index >= further.head.length + further.rest) return least;
    const before = costs;
    costs = read(before, further.head[index] ?? further.values);
    if (index < further.head.length) continue;
    costs = costs.map((cost, state) => Math.min(cost, before[state]));
    if (steps < MOST_STEPS && costs.every((cost, state) => cost === before[state])) return least;
  }
  return undefined;
}

/** For each symbol, and each tail of a production, the cost at which it derives each span of the terms. */
export function editsToGrammar(spec: GrammarSpec, word: Word, further: Further, prices: Prices): number | undefined {
  const isEndless = further.rest === Infinity;
  const last = word.length + further.head.length + (isEndless ? 0 : further.rest);
  const bodies = Object.entries(spec.productions).flatMap(([name, all]) => all.map((body) => ({ name, body })));
  const size = bodies.reduce((sum, { body }) => sum + body.length + 1, 1);
  if (size * last ** 2 * (last / 3 + 16) > MOST_STEPS) return undefined;
  const span = (from: number, to: number): number => from * (last + 1) + to;
  const table = (): Float64Array => new Float64Array((last + 1) ** 2).fill(Infinity);
  const symbols = new Map<number | string, Float64Array>();
  const tableOf = (symbol: number | string): Float64Array => {
    const known = symbols.get(symbol) ?? table();
    symbols.set(symbol, known);
    return known;
  };
  const [empty, never] = [table(), table()];
  /** `whole` derives what `first` and then `rest` do, and what `same` does. */
  const links: Record<'whole' | 'first' | 'rest' | 'same', Float64Array>[] = [];
  for (const { name, body } of bodies) {
    const same = body.reduceRight((rest, symbol) => {
      const whole = table();
      links.push({ whole, first: tableOf(symbol), rest, same: never });
      return whole;
    }, empty);
    links.push({ whole: tableOf(name), first: never, rest: never, same });
  }

  let steps = 0;
  for (let to = 0; to <= last; to++) {
    for (let from = to; from >= 0; from--) {
      const here = span(from, to);
      const values = from < word.length ? [word[from]] : (further.head[from - word.length] ?? further.values);
      empty[here] = to - from && (to - from) * prices.delete;
      for (const [value, costs] of symbols) {
        if (typeof value !== 'number' || prices.alphabet?.includes(value) === false) continue;
        const written = values.includes(value) ? 0 : prices.substitute;
        if (from === to) costs[here] = Math.min(prices.insert, from === last && isEndless ? written : Infinity);
        else costs[here] = prices.delete + Math.min(costs[span(from + 1, to)], costs[here - 1]);
        if (from === to - 1) costs[here] = Math.min(costs[here], written);
      }
      for (let hasFallen = true; hasFallen;) {
        if ((steps += size * (to - from + 1)) > MOST_STEPS) return undefined;
        hasFallen = false;
        for (const { whole, first, rest, same } of links) {
          let least = same[here];
          if (first !== never)
            for (let at = from; at <= to; at++) least = Math.min(least, first[span(from, at)] + rest[span(at, to)]);
          hasFallen ||= least < whole[here];
          whole[here] = Math.min(whole[here], least);
        }
      }
    }
  }
  return Math.min(...tableOf(spec.start).subarray(word.length, last + 1));
}
