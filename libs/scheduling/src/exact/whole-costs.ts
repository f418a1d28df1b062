import type { Cost } from '@panfloor/constraints';

/** Costs with whole weights. A total of `n` stands for `n * unit`. */
export interface WholeCosts {
  readonly costs: readonly Cost[];
  readonly unit: number;
}

const FINEST_SCALE = 1e6;

/** A weight with more than six decimals is rounded down, so that every bound stays true. */
export function wholeCosts(costs: readonly Cost[]): WholeCosts {
  const weights = [...new Set(costs.map(({ weight }) => weight))];
  let scale = 1;
  while (scale < FINEST_SCALE && !weights.every((weight) => isWhole(weight * scale))) scale *= 10;
  const scaled = (weight: number): number => (isWhole(weight * scale) ? Math.round : Math.floor)(weight * scale);
  const divisor = weights.map(scaled).reduce(greatestCommonDivisor, 0) || 1;
  const whole = costs.map((cost) => ({ ...cost, weight: scaled(cost.weight) / divisor }));
  return { costs: whole.filter(({ weight }) => weight > 0), unit: divisor / scale };
}

function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= value * 1e-14;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
