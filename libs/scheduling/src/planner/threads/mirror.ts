import type { Problem } from '../../problem/problem';

const LISTS = ['resources', 'batches', 'calendars', 'tanks', 'rules'] as const;

type List = (typeof LISTS)[number];

/** A problem in which each item that its predecessor has too is that item's index there. */
export type Delta = Omit<Problem, List> & { readonly [Key in List]?: readonly (object | number)[] };

export function deltaOf(problem: Problem, before: Problem | undefined): Delta {
  const lists = LISTS.map((key) => {
    const indices = new Map<object, number>(before?.[key]?.map((item, index) => [item, index]));
    return [key, problem[key]?.map((item) => indices.get(item) ?? item)];
  });
  return { ...problem, ...(Object.fromEntries(lists) as Pick<Delta, List>) };
}

/** The copy shares with its predecessor what the original does, which is how a solver finds what is new. */
export function problemOf(delta: Delta, before: Problem | undefined): Problem {
  const lists = LISTS.map((key) => [
    key,
    delta[key]?.map((item) => (typeof item === 'number' ? before?.[key]?.[item] : item)),
  ]);
  const rest: Omit<Problem, List> = delta;
  return { ...rest, ...(Object.fromEntries(lists) as Pick<Problem, List>) };
}
