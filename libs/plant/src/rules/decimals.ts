import { tidy } from '../input/numbers';

/** Numbers are kept exact to this many decimals, and rounded beyond. */
const MOST_DECIMALS = 6;

/** What the planner's whole numbers stay within. */
export const LARGEST = 1e9;

export function decimalsOf(value: number): number {
  let decimals = 0;
  while (decimals < MOST_DECIMALS && Number(value.toFixed(decimals)) !== tidy(value)) decimals++;
  return decimals;
}

/** Turns the user's decimals into the planner's whole numbers, by a power of ten. */
export class Scale {
  readonly factor: number;

  /** Fine enough for all of `numbers` and for `decimals`, unless that would take `largest` out of range. */
  constructor(numbers: readonly number[], decimals: number, largest: number) {
    const wanted = numbers.reduce((most, number) => Math.max(most, decimalsOf(number)), decimals);
    this.factor = 10 ** Math.min(wanted, Math.floor(Math.log10(LARGEST / Math.max(largest, Number.MIN_VALUE))));
  }

  whole(value: number): number {
    return Math.max(-LARGEST, Math.min(LARGEST, Math.round(value * this.factor))) + 0;
  }

  real(whole: number): number {
    return tidy(whole / this.factor);
  }
}

export function largestOf(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
}
