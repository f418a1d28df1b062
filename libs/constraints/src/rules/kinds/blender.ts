import { Agenda, type Entry } from '../../languages/agenda';
import { greatestGain, headOf, mapFuture, roomOf, valuesAt } from '../future';
import { distanceOfNothing, gapTo } from '../range';
import type { Future, Range } from '../spec';
import { sumRule } from './sum';

/** The distance of an average from its range is rounded up to this fraction of the terms' unit. */
export const STEPS = 1000;

/** The terms that the search for the nearest average may try before it settles for a bound. */
const BLEND_BUDGET = 20_000;

export type TermOf = (term: number) => readonly [value: number, weight: number];

export interface Blend {
  /** Of each value times its weight. */
  readonly total: number;
  readonly weight: number;
}

export function blended(blend: Blend, [value, weight]: ReturnType<TermOf>): Blend {
  return { total: blend.total + value * weight, weight: blend.weight + weight };
}

/** How near to its range further terms can bring a weighted average. */
export class Blender {
  /** Whether any search has settled for a bound. */
  hasRunOut = false;

  constructor(
    private readonly range: Range,
    private readonly termOf: TermOf,
  ) {}

  violation(blend: Blend): number {
    if (blend.weight === 0) return STEPS * distanceOfNothing(this.range);
    return Math.ceil((STEPS * this.miss(blend)) / blend.weight);
  }

  certainViolation(blend: Blend, future: Future): number {
    if (blend.weight === 0) return this.fromNothing(future);
    const { min, max } = this.range;
    const approach = this.approach(blend, future);
    if (approach > 0 || min === undefined || max === undefined || this.canMix(future)) return approach;
    if (min < max) return this.search(blend, future, 0);
    // To hit one number, the terms' differences from it must add up to 0.
    const differences = mapFuture(future, (terms) =>
      terms.map(this.termOf).map(([value, weight]) => (value - min) * weight),
    );
    const balance = sumRule({ min: 0, max: 0 });
    const missed = balance.certainViolation([blend.total - min * blend.weight], differences);
    this.hasRunOut ||= balance.mayFallShort?.([], differences) === true;
    return missed === 0 ? 0 : this.search(blend, future, 1);
  }

  /** The distance from the range, times the weight. */
  private miss({ total, weight }: Blend): number {
    const { min = -Infinity, max = Infinity } = this.range;
    return gapTo(total, total, { min: min * weight, max: max * weight });
  }

  /** Tries each term that could be the first to have a weight. */
  private fromNothing(future: Future): number {
    const nothing = { total: 0, weight: 0 };
    let best = this.violation(nothing);
    for (let index = 0; index < Math.min(roomOf(future), headOf(future) + 1); index++) {
      const terms = valuesAt(future, index).map(this.termOf);
      const rest = after(future, index + 1);
      const firsts = terms.filter(([, weight]) => weight > 0).map((term) => blended(nothing, term));
      if (firsts.some((first) => this.violation(first) === 0)) return 0;
      for (const first of firsts) if (best > 0) best = Math.min(best, this.certainViolation(first, rest));
      if (firsts.length === terms.length) break;
    }
    return best;
  }

  /** The least violation on the side where the average now lies; 0 if it can reach the range or pass it. */
  private approach(blend: Blend, future: Future): number {
    let low = 0;
    if (this.canComeWithin(0, blend, future)) return low;
    let high = this.violation(blend);
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.canComeWithin(middle, blend, future)) high = middle;
      else low = middle;
    }
    return high;
  }

  /** An average reaches a mark when the weighted differences from the mark add up to 0, which is a question of sums. */
  private canComeWithin(steps: number, { total, weight }: Blend, future: Future): boolean {
    const { min = -Infinity, max = Infinity } = this.range;
    const [bound, sign] = total < min * weight ? [min, 1] : [max, -1];
    const lead = (sum: number, units: number): number => sign * STEPS * (sum - bound * units) + steps * units;
    const gain = greatestGain(future, (terms) =>
      terms.reduce((most, term) => {
        const [value, units] = this.termOf(term);
        return Math.max(most, lead(value * units, units));
      }, -Infinity),
    );
    return lead(total, weight) + gain >= 0;
  }

  /** Whether endless terms can be mixed to an average strictly inside the range, which in time outweighs any start. */
  private canMix(future: Future): boolean {
    const { min = -Infinity, max = Infinity } = this.range;
    if (roomOf(future) < Infinity || min === max) return false;
    const terms = valuesAt(future, headOf(future)).map(this.termOf);
    const values = terms.filter(([, weight]) => weight > 0).map(([value]) => value);
    return values.some((value) => value > min) && values.some((value) => value < max);
  }

  /** Finds out whether the average must step over the range. No violation is below `floor`. */
  private search(start: Blend, future: Future, floor: number): number {
    const agenda = new Agenda<Entry & { readonly blend: Blend }>();
    const head = headOf(future);
    const soonest = new Map<string, number>();
    let best = this.violation(start);
    let budget = BLEND_BUDGET;
    agenda.push({ blend: start, cost: 0, rank: 0 });
    for (let entry = agenda.pop(); entry && best > floor; entry = agenda.pop()) {
      const { blend, rank: index } = entry;
      if (index >= roomOf(future) || !this.canComeWithin(best - 1, blend, after(future, index))) continue;
      for (const term of valuesAt(future, index)) {
        if (--budget < 0) {
          this.hasRunOut = true;
          return floor;
        }
        const next = blended(blend, this.termOf(term));
        const key = `${Math.min(index + 1, head)};${next.total};${next.weight}`;
        if ((soonest.get(key) ?? Infinity) <= index) continue;
        soonest.set(key, index);
        best = Math.min(best, this.violation(next));
        agenda.push({ blend: next, cost: this.violation(next), rank: index + 1 });
      }
    }
    return best;
  }
}

/** What is left of a future once `terms` have come. */
function after({ values, count }: Future, terms: number): Future {
  return { values: values.slice(Math.min(terms, values.length - 1)), count: count - terms };
}
