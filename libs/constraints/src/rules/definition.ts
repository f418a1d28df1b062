import type { Automaton } from '../languages/automaton';
import type { Grammar } from '../languages/grammar';
import type { Least, Domains, Machine } from '../languages/machine';
import type { Meaning, Unit } from './meaning';
import type { Future } from './spec';

export const TERMS: Unit = { of: 'terms', size: 1 };
export const VALUE: Unit = { of: 'value', size: 1 };

/** A measure of violation. It has a `machine`, its own `least`, or both. */
export interface Gauge {
  readonly unit: Unit;
  readonly violation: Meaning['violation'];
  readonly certainViolation: Meaning['certainViolation'];
  /** By default, never. */
  readonly mayFallShort?: Meaning['mayFallShort'];
  /** By default, that of one pass over the word. */
  readonly effortOf?: Meaning['effortOf'];
  /** Under it a word costs its violation, provided that its terms are in `alphabet`. */
  readonly machine?: (alphabet: readonly number[]) => Machine;
  readonly least?: (domains: Domains, future: Future) => Least;
}

/** A kind of rule under its default measure. */
export interface Definition extends Gauge {
  readonly dependsOnOrder: boolean;
  /**
   * Whether every prefix of a sequence that holds also holds; `null` if that is undecided. It is asked only if the
   * empty sequence holds, since otherwise any sequence that does shows that the answer is no.
   */
  keepsPrefixes(alphabet: readonly number[]): boolean | null;
  /** For the kinds that are given as a language. */
  readonly automaton?: Automaton;
  readonly grammar?: Grammar;
}

/** A rule whose violation never falls as the sequence grows, so that all of it is certain. */
export function contractible(
  dependsOnOrder: boolean,
  machine: Machine,
  violation: (word: readonly number[]) => number,
): Definition {
  return {
    dependsOnOrder,
    unit: TERMS,
    violation,
    certainViolation: violation,
    keepsPrefixes: () => true,
    machine: () => machine,
  };
}
