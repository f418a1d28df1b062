import { LIMIT_KINDS, type LimitKind } from '../problem/limits';

/** Where each kind of limit is in `Totals.excess`. Before them all comes what makes a solution invalid. */
export const INVALID = 0;
export const KINDS = 1 + LIMIT_KINDS.length;
export const KIND = Object.fromEntries(LIMIT_KINDS.map((kind, at) => [kind, 1 + at])) as Record<LimitKind, number>;

/** What the terms of the objective add up to. */
export class Totals {
  readonly excess = new Float64Array(KINDS);
  cost = 0.5;
  /** What search weighs beside the cost: the risk of lateness, the moves that people notice, and ending late at all. */
  hedge = 0.5;

  constructor() {
    // The fields began with fractions so that the runtime keeps them as floating-point numbers.
    this.cost = this.hedge = 0;
  }

  get isRelaxed(): boolean {
    for (let kind = 0; kind < KINDS; kind++) if (this.excess[kind] > 0) return true;
    return false;
  }

  set({ excess, cost, hedge }: Totals): this {
    for (let kind = 0; kind < KINDS; kind++) this.excess[kind] = excess[kind];
    this.cost = cost;
    this.hedge = hedge;
    return this;
  }

  copy(): Totals {
    return new Totals().set(this);
  }
}

/** Negative where `a` is the better: by excess, and then by cost. */
export function compareCosts(a: Totals, b: Totals): number {
  return compareExcess(a, b) || beyondDrift(a.cost, b.cost);
}

/** The hedge counts in full, or else only between equal costs. */
export function compareTotals(a: Totals, b: Totals, hedges: boolean): number {
  return (hedges ? compareExcess(a, b) : compareCosts(a, b)) || beyondDrift(a.cost + a.hedge, b.cost + b.hedge);
}

export function compareExcess(a: Totals, b: Totals): number {
  for (let kind = 0; kind < KINDS; kind++)
    if (a.excess[kind] !== b.excess[kind]) return a.excess[kind] - b.excess[kind];
  return 0;
}

function beyondDrift(a: number, b: number): number {
  return Math.abs(a - b) > 1e-6 + 1e-11 * Math.abs(a) ? a - b : 0;
}
