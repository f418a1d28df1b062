import type { EditMeasure } from '../rules/spec';

/** The paper's α, β, γ and δ, as whole numbers. `Infinity` forbids an edit. */
export interface EditWeights {
  readonly substitute: number;
  readonly insert: number;
  readonly delete: number;
  readonly transpose: number;
}

export const EDITS = ['substitute', 'insert', 'delete', 'transpose'] as const;

export const NO_EDITS: EditWeights = { substitute: Infinity, insert: Infinity, delete: Infinity, transpose: Infinity };

/** The weights of a measure, multiplied by the `scale` that makes them whole. */
export function weightsOf(measure: EditMeasure): { weights: EditWeights; scale: number } {
  const given = EDITS.map((edit) => (measure[edit] === null ? Infinity : (measure[edit] ?? 1)));
  const scale = scaleFor(given.filter(Number.isFinite)) ?? 1000;
  const [substitute, insert, remove, transpose] = given.map((weight) => Math.round(weight * scale));
  return { weights: { substitute, insert, delete: remove, transpose }, scale };
}

/** The least power of ten, up to 1000, that makes all the weights whole. */
export function scaleFor(weights: readonly number[]): number | undefined {
  return [1, 10, 100, 1000].find((scale) => weights.every((weight) => Math.round(weight * scale) / scale === weight));
}

/** The most transpositions that one term need take part in: more cost no less than deleting and inserting it. */
export function reachOf({ substitute, insert, delete: remove, transpose }: EditWeights): number {
  if (transpose >= 2 * substitute || transpose >= insert + remove) return 0;
  return Math.ceil((insert + remove) / transpose) - 1;
}

/**
 * Lower weights under which the distance takes polynomial time, so by Lemma 19 each gives a lower bound: in the first
 * a transposition never beats two substitutions, and in the second no term is moved over `reach` times (Proposition 18).
 */
export function quickRelaxations(weights: EditWeights, reach: 0 | 1): EditWeights[] {
  const { insert, delete: remove, transpose } = weights;
  const both = (reach + 1) * transpose;
  const cheapInsert = Math.min(insert, both / 2);
  return [
    { ...weights, substitute: Math.min(weights.substitute, transpose / 2) },
    { ...weights, insert: cheapInsert, delete: Math.min(remove, both - cheapInsert) },
  ];
}

export type Guarantee = 'Theorem 21' | 'Corollary 22' | 'Corollary 23';

/**
 * Why the distance to a prefix closure cannot fall as the word grows, or nothing if it may. Corollary 23 also claims
 * this of free transpositions, but Example 7 refutes it: there `abba` then costs nothing, and `abb` still an edit.
 */
export function whyContractible(weights: EditWeights, dependsOnOrder: boolean): Guarantee | undefined {
  const cheapest = Math.min(weights.substitute, weights.insert, weights.delete);
  if (cheapest <= weights.transpose) return cheapest === 0 ? 'Corollary 23' : 'Theorem 21';
  return dependsOnOrder ? undefined : 'Corollary 22';
}
