import { type Meaning, meaningOf } from '@panfloor/constraints';
import { instantsUpTo } from './calendar';
import type { Rule, Scope } from './problem';

export type Periods = Extract<Scope, { per: 'period' }>;

/** What one rule charges for a sequence. */
export class RulePrice {
  /** Of the sequence priced last. */
  excess = 0;
  cost = 0;
  private readonly meaning: Meaning;

  constructor(readonly rule: Rule) {
    this.meaning = meaningOf(rule.spec);
  }

  /** The work of pricing a sequence, in about nanoseconds. */
  effortOf(length: number): number {
    return 40 + this.meaning.effortOf(length);
  }

  /** The violation that no further term can take away. */
  certain(word: readonly number[]): number {
    const { future } = this.rule;
    return future ? this.meaning.certainViolation(word, future) : this.meaning.violation(word);
  }

  price(word: readonly number[], withShortfall = true): this {
    const { future, softWeight, shortfallWeight, excessWeight = 1 } = this.rule;
    const certain = this.certain(word);
    this.excess = softWeight === undefined ? excessWeight * certain : 0;
    if (softWeight !== undefined) this.cost = softWeight * certain;
    else this.cost = future && shortfallWeight && withShortfall ? shortfallWeight * this.meaning.violation(word) : 0;
    return this;
  }

  priceInPeriod(word: readonly number[], period: number): this {
    const { bounds, lookAheadTo } = this.rule.scope as Periods;
    const near = bounds[2 * period] < lookAheadTo;
    if (near || word.length > 0) return this.price(word, near);
    this.excess = this.cost = 0;
    return this;
  }
}

/** The period in which a task that ends at `end` counts, or -1. */
export function periodOf({ bounds }: Periods, end: number): number {
  const passed = instantsUpTo(bounds, end - 1);
  return passed % 2 === 1 ? passed >> 1 : -1;
}

/** How many periods count even while they are empty. */
export function nearPeriods({ bounds, lookAheadTo }: Periods): number {
  return (instantsUpTo(bounds, lookAheadTo - 1) + 1) >> 1;
}
