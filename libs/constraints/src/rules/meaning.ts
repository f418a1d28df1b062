import type { Least, Domains } from '../languages/machine';
import type { Future } from './spec';

/** What a rule says of sequences whose values are all known. It needs no engine. */
export interface Meaning {
  /**
   * Whether it is proved that every prefix of a sequence that holds also holds, for terms with the values that `future`
   * names, however many. With a `soft` measure: that the violation never falls as the sequence grows.
   */
  isContractible(future: Future): boolean;
  /** Whether the order of the terms can matter. */
  readonly dependsOnOrder: boolean;
  holds(word: readonly number[]): boolean;
  /**
   * How far the finished sequence is from holding, as a whole number of `unit`s. It is 0 if and only if the sequence
   * holds, unless the measure makes some edit free. An edit distance that is over budget is a lower bound.
   */
  violation(word: readonly number[]): number;
  /**
   * The violation that no further terms can take away. It is 0 if and only if the tightest contractible approximation
   * holds, and never falls as the word grows within `future`. Where finding it is over budget, it is a lower bound.
   */
  certainViolation(word: readonly number[], future: Future): number;
  /** Whether a search may have run out of budget, so that the violation given for this word is only a lower bound. */
  mayFallShort(word: readonly number[], future?: Future): boolean;
  /**
   * Roughly the work of `violation` or `certainViolation` on a new word of this length, in steps of about a nanosecond.
   * It depends on the rule and the length alone, so a search that counts it repeats exactly.
   */
  effortOf(length: number): number;
  /** The least violation that is certain of any word within `domains`; `Infinity` where no allowed edit helps. */
  leastViolation(domains: Domains, future: Future): Least;
  readonly unit: Unit;
}

/** What one step of a violation is worth: a distance in the terms' own unit, or a number of terms. */
export interface Unit {
  readonly of: 'value' | 'terms';
  readonly size: number;
  /** 2 where distances are squared; by default 1. */
  readonly power?: number;
}
