import { append } from '../engine/growth';
import { union } from '../rules/future';
import type { AutomatonSpec } from '../rules/spec';
import type { Acceptor } from './machine';

/**
 * A finite automaton that may be nondeterministic. It starts in state 0, and is trim: every state lies on a path from
 * the start to an accepting state. Only for the empty language does it not, and then that is the one state.
 */
export interface Automaton {
  readonly accepting: readonly boolean[];
  /** For each state, the states that each value leads to. */
  readonly arcs: readonly ReadonlyMap<number, readonly number[]>[];
}

type Name = AutomatonSpec['start'];

/** Numbers and trims an automaton. With an `alphabet`, other values are left out first. */
export function automatonOf({ start, accept, transitions }: AutomatonSpec, alphabet?: readonly number[]): Automaton {
  const allowed = alphabet && new Set(alphabet);
  const usable = transitions.filter(([, value]) => allowed?.has(value) ?? true);
  const ending = reachable(
    accept,
    usable.map(([from, , to]) => [to, from]),
  );
  const useful = usable.filter(([, , to]) => ending.has(to));
  const names = reachable(
    [start],
    useful.map(([from, , to]) => [from, to]),
  );
  const arcs = Array.from(names, () => new Map<number, number[]>());
  const seen = new Set<string>();
  for (const [fromName, value, toName] of useful) {
    const from = names.get(fromName);
    const to = names.get(toName);
    if (from === undefined || to === undefined || seen.has(`${from} ${value} ${to}`)) continue;
    seen.add(`${from} ${value} ${to}`);
    append(arcs[from], value, to);
  }
  const accepted = new Set(accept);
  return { accepting: Array.from(names.keys(), (name) => accepted.has(name)), arcs };
}

/** The states that `roots` lead to, numbered in the order in which they are found. */
function reachable(roots: readonly Name[], edges: readonly (readonly [Name, Name])[]): Map<Name, number> {
  const after = new Map<Name, Name[]>();
  for (const [from, to] of edges) append(after, from, to);
  const found = new Set(roots);
  for (const name of found) for (const next of after.get(name) ?? []) found.add(next);
  return new Map(Array.from(found, (name, index) => [name, index]));
}

/** The same automaton on fewer values, and so perhaps with fewer states. */
export function restricted({ accepting, arcs }: Automaton, alphabet: readonly number[]): Automaton {
  const transitions = arcs.flatMap((out, from) =>
    [...out].flatMap(([value, targets]) => targets.map((to) => [from, value, to] as const)),
  );
  const accept = accepting.flatMap((accepts, state) => (accepts ? [state] : []));
  return automatonOf({ start: 0, accept, transitions }, alphabet);
}

/** Proposition 9: every state on a way from the start to acceptance accepts. */
export function prefixAutomaton(automaton: Automaton): Automaton {
  return isEmpty(automaton) ? automaton : { arcs: automaton.arcs, accepting: automaton.accepting.map(() => true) };
}

export function isEmpty({ accepting }: Automaton): boolean {
  return !accepting.includes(true);
}

/** Its states and transitions together. */
export function sizeOf({ arcs }: Automaton): number {
  return arcs.reduce((size, out) => [...out.values()].reduce((sum, targets) => sum + targets.length, size + 1), 0);
}

export function acceptorOf({ accepting, arcs }: Automaton): Acceptor<number> {
  return {
    start: 0,
    step: (state, value) => arcs[state].get(value) ?? [],
    accepts: (state) => accepting[state],
    key: (state) => state,
  };
}

/** The values that occur in accepted words, ascending. */
export function lettersOf({ arcs }: Automaton): number[] {
  return union(arcs.map((out) => [...out.keys()]));
}

/** The length of the longest accepted word: `Infinity` if there is a cycle. */
export function longestWord({ arcs }: Automaton): number {
  const targets = arcs.map((out) => [...out.values()].flat());
  const waiting = arcs.map(() => 0);
  for (const to of targets.flat()) waiting[to]++;
  const depth = arcs.map(() => 0);
  const ready = waiting[0] === 0 ? [0] : [];
  for (const from of ready) {
    for (const to of targets[from]) {
      depth[to] = Math.max(depth[to], depth[from] + 1);
      if (--waiting[to] === 0) ready.push(to);
    }
  }
  return ready.length < arcs.length ? Infinity : depth.reduce((a, b) => Math.max(a, b));
}
