import { closedViolation, type Word } from '../reference/closed';
import type { AutomatonSpec, Future, GrammarSpec, RuleSpec } from '../rules/spec';

export { countIn, outside, peaksOf, runsOf, totalOf } from '../reference/closed';

export const windowsOf = (word: Word, size: number) => word.slice(size - 1).map((_, at) => word.slice(at, at + size));

/** Every word that takes one value from each domain. */
export function wordsIn(domains: readonly Word[]): number[][] {
  return domains.reduce<number[][]>((words, values) => words.flatMap((word) => values.map((v) => [...word, v])), [[]]);
}

/** Every continuation of at most `longest` terms that the future allows, shortest first. */
export function continuations({ values, count }: Future, longest = count): number[][] {
  const domains = Array.from({ length: Math.min(count, longest) }, (_, at) => values[at] ?? values.at(-1) ?? []);
  return [[], ...domains.flatMap((_, at) => wordsIn(domains.slice(0, at + 1)))];
}

export const wordsUpTo = (alphabet: Word, count: number) => continuations({ values: [alphabet], count });

export function accepted({ start, accept, transitions }: AutomatonSpec, word: Word): boolean {
  const step = (states: (number | string)[], value: number) => [
    ...new Set(transitions.filter(([from, on]) => on === value && states.includes(from)).map(([, , to]) => to)),
  ];
  return word.reduce(step, [start]).some((state) => accept.includes(state));
}

export function derived({ start, productions }: GrammarSpec, word: Word): boolean {
  const spans = new Map(Object.keys(productions).map((name) => [name, [...word, 0].map(() => new Set<number>())]));
  const step = (ends: number[], symbol: number | string) =>
    ends.flatMap((at) =>
      typeof symbol === 'string' ? [...(spans.get(symbol)?.[at] ?? [])] : word[at] === symbol ? [at + 1] : [],
    );
  for (let from = word.length; from >= 0; from--) {
    for (let grew = true; grew;) {
      grew = false;
      for (const [name, ends] of spans) {
        const known = ends[from].size;
        for (const body of productions[name]) for (const end of body.reduce(step, [from])) ends[from].add(end);
        grew ||= ends[from].size > known;
      }
    }
  }
  return spans.get(start)?.[0].has(word.length) ?? false;
}

/** The default measure, except that a word outside a language is just 1 away. */
export function distanceOutside(spec: RuleSpec, word: Word): number {
  if (spec.kind === 'regular') return +!('automaton' in spec && accepted(spec.automaton, word));
  return spec.kind === 'cfg' ? +!derived(spec, word) : closedViolation(spec, word);
}

export const holds = (spec: RuleSpec, word: Word) => distanceOutside(spec, word) === 0;
