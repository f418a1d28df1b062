import { periodOf, type Periods, RulePrice } from '../problem/rule-price';
import type { Batch, Rule } from '../problem/problem';

export interface Price {
  readonly excess: number;
  readonly cost: number;
}

const MOST_REMEMBERED = 50_000;

/** The values that a rule has in each of its periods. Their order plays no part, so prices are kept by a sum of hashes. */
export class PeriodWords {
  readonly periods: Periods;
  /** The work of pricing, in about nanoseconds. */
  effort = 0;
  private readonly pricing: RulePrice;
  private readonly words: number[][] = [];
  private readonly hashes: number[] = [];
  private readonly prices = new Map<number, Price>();

  /** It begins with the values of the past, and of the tasks that have started. */
  constructor(
    readonly rule: Rule,
    batches: readonly Batch[],
  ) {
    this.periods = rule.scope as Periods;
    this.pricing = new RulePrice(rule);
    if (this.periods.bounds.length > 0) for (const value of rule.history ?? []) this.add(0, value);
    for (const { tasks } of batches) {
      for (const { started, options } of tasks) {
        const value = started && options[0].values?.[rule.series];
        const period = started && value !== undefined ? periodOf(this.periods, started.end) : -1;
        if (period >= 0) this.add(period, value as number);
      }
    }
  }

  /** No later period has had a value. */
  get count(): number {
    return this.words.length;
  }

  add(period: number, value: number): void {
    while (this.words.length <= period) this.hashes[this.words.push([]) - 1] = 0;
    this.words[period].push(value);
    this.hashes[period] += hashOf(value);
  }

  remove(period: number, value: number): void {
    const word = this.words[period];
    word[word.lastIndexOf(value)] = word[word.length - 1];
    word.pop();
    this.hashes[period] -= hashOf(value);
  }

  /** Of a period as it stands, or with one more value. Past the last period is one that is always empty. */
  price(period: number, extra?: number): Price {
    const isNear = this.periods.bounds[2 * period] < this.periods.lookAheadTo;
    const hash = (period < this.hashes.length ? this.hashes[period] : 0) + (extra === undefined ? 0 : hashOf(extra));
    const key = isNear ? hash : -1 - hash;
    let price = this.prices.get(key);
    this.effort += 40;
    if (price) return price;
    const word = (this.words.at(period) ?? []).concat(extra ?? []);
    const { excess, cost } = this.pricing.priceInPeriod(word, period);
    if (this.prices.size > MOST_REMEMBERED) this.prices.clear();
    this.prices.set(key, (price = { excess, cost }));
    this.effort += 200 + this.pricing.effortOf(word.length);
    return price;
  }
}

/** Below 2^34, so that the sum for any period is exact. */
function hashOf(value: number): number {
  let bits = Math.imul(value ^ 0x2545f491, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return 1 + 4 * ((bits ^ (bits >>> 13)) >>> 0) + (value & 1);
}
