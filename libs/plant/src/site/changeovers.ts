import type { Changeover, Resource } from './site';

/** The entries of one machine by the families that they name. Of those that name the same, only the one that wins. */
interface Index {
  readonly both: Map<string, Map<string, Changeover>>;
  readonly from: Map<string, Changeover>;
  readonly to: Map<string, Changeover>;
  neither?: Changeover;
}

const indexes = new WeakMap<readonly Changeover[], Index>();

/** The entry that applies between two families: the one that names more sides, and of those the longest. */
export function changeoverOf({ changeovers }: Resource, from: string, to: string): Changeover | undefined {
  const index = indexOf(changeovers);
  const named = index.both.get(from)?.get(to);
  return named ?? (from === to ? undefined : (longer(index.from.get(from), index.to.get(to)) ?? index.neither));
}

export function familiesIn({ changeovers }: Resource): string[] {
  return changeovers.flatMap(({ from = [], to = [] }) => [...from, ...to]);
}

/** The families that can come after one, with a changeover. `families` are all that the machine knows. */
export function changeoversFrom(resource: Resource, from: string, families: Iterable<string>): [string, Changeover][] {
  const index = indexOf(resource.changeovers);
  const isOpen = index.neither !== undefined || index.from.has(from);
  const candidates = isOpen ? families : new Set([...(index.both.get(from)?.keys() ?? []), ...index.to.keys()]);
  return [...candidates].flatMap((to): [string, Changeover][] => {
    const changeover = changeoverOf(resource, from, to);
    return changeover ? [[to, changeover]] : [];
  });
}

/** At least as many as the pairs that have a changeover, on a machine that knows so many families. */
export function pairsIn(changeovers: readonly Pick<Changeover, 'from' | 'to'>[], families: number): number {
  return changeovers.reduce((sum, { from, to }) => sum + (from?.length ?? families) * (to?.length ?? families), 0);
}

function indexOf(changeovers: readonly Changeover[]): Index {
  let index = indexes.get(changeovers);
  if (index) return index;
  indexes.set(changeovers, (index = { both: new Map(), from: new Map(), to: new Map() }));
  for (const entry of changeovers) {
    const enter = (byFamily: Map<string, Changeover>, families: readonly string[]): Map<string, Changeover> => {
      for (const family of families) byFamily.set(family, longer(byFamily.get(family), entry) ?? entry);
      return byFamily;
    };
    const { from, to } = entry;
    if (from && to)
      for (const family of from)
        index.both.set(family, enter(index.both.get(family) ?? new Map<string, Changeover>(), to));
    else if (from) enter(index.from, from);
    else if (to) enter(index.to, to);
    else index.neither = longer(index.neither, entry);
  }
  return index;
}

/** Of two that take as long, the dearer. */
function longer(a: Changeover | undefined, b: Changeover | undefined): Changeover | undefined {
  return !a || (b && (b.duration - a.duration || b.cost - a.cost) > 0) ? b : a;
}
