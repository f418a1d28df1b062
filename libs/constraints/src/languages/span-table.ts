import { headOf, roomOf, valuesAt } from '../rules/future';
import type { Future } from '../rules/spec';
import type { EditWeights } from '../soft/edit-weights';
import type { Domains } from './machine';
import type { NormalForm } from './normal-form';

/** The steps of `leastEdits` for so many terms, if inserting settles at once. */
export function tableSteps({ pairs, letters }: NormalForm, length: number): number {
  return (pairs.length * length ** 3) / 6 + (4 * pairs.length + letters.length) * length ** 2;
}

/**
 * The edit distance to a grammar without transpositions, by the CYK table: the least cost at which each nonterminal
 * derives each span. It takes as long however wrong the word is. Nothing if it would take more than `budget` steps.
 */
export function leastEdits(
  form: NormalForm,
  { substitute, insert, delete: remove }: EditWeights,
  domains: Domains,
  future: Future,
  budget: number,
): number | undefined {
  const isEndless = roomOf(future) === Infinity;
  const length = domains.length + (isEndless ? headOf(future) : roomOf(future));
  if ((budget -= tableSteps(form, length)) < 0) return undefined;
  const { size, letters, pairs } = form;
  const valuesOf = (at: number): readonly number[] => domains[at] ?? valuesAt(future, at - domains.length);
  const width = length + 1;
  const row = (name: number, at: number): number => (name * width + at) * width;
  // Each cost is kept twice, so that both halves of a split are read in the order of memory.
  const byStart = new Float64Array(size * width * width);
  const byEnd = new Float64Array(size * width * width);
  const cell = new Float64Array(size);

  for (let to = 0; to <= length; to++) {
    for (let from = to; from >= 0; from--) {
      for (let name = 0; name < size; name++) {
        cell[name] =
          from === to
            ? Infinity
            : remove + Math.min(byStart[row(name, from) + to - 1], byEnd[row(name, to) + from + 1]);
      }
      // An endless future writes letters after the last term, as an insertion does, but for less.
      if (from === to - 1 || (from === length && isEndless)) {
        const values = valuesOf(from);
        const change = values.length > 0 ? substitute : Infinity;
        for (const [head, value] of letters) cell[head] = Math.min(cell[head], values.includes(value) ? 0 : change);
      }
      if (from === to) for (const [head] of letters) cell[head] = Math.min(cell[head], insert);
      for (let index = 0; index < pairs.length; index++) {
        const pair = pairs[index];
        const left = row(pair[1], from);
        const right = row(pair[2], to);
        let least = cell[pair[0]];
        for (let split = from + 1; split < to; split++) {
          const cost = byStart[left + split] + byEnd[right + split];
          if (cost < least) least = cost;
        }
        cell[pair[0]] = least;
      }
      // One half of a pair may be all inserted, so the costs of one span depend on each other.
      for (let hasFallen = true; hasFallen;) {
        hasFallen = false;
        for (let index = 0; index < pairs.length; index++) {
          const pair = pairs[index];
          const cost =
            from === to
              ? cell[pair[1]] + cell[pair[2]]
              : Math.min(
                  cell[pair[1]] + byEnd[row(pair[2], to) + to],
                  byStart[row(pair[1], from) + from] + cell[pair[2]],
                );
          if (cost >= cell[pair[0]]) continue;
          cell[pair[0]] = cost;
          hasFallen = true;
        }
        if (hasFallen && (budget -= pairs.length) < 0) return undefined;
      }
      for (let name = 0; name < size; name++) byStart[row(name, from) + to] = byEnd[row(name, to) + from] = cell[name];
    }
  }
  const emptied = form.acceptsEmpty ? domains.length && remove * domains.length : Infinity;
  return size === 0 ? emptied : Math.min(emptied, ...byStart.subarray(domains.length, width));
}
