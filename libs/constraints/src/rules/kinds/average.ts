import type { Machine } from '../../languages/machine';
import type { Definition } from '../definition';
import { FutureMemo } from '../future';
import type { Range } from '../spec';
import { type Blend, blended, Blender, STEPS, type TermOf } from './blender';

export function averageRule(range: Range): Definition {
  return blendRule(range, (value) => [value, 1]);
}

/** A term that is no index into `terms` has no weight. */
export function weightedAverageRule(range: Range, terms: readonly (readonly [number, number])[]): Definition {
  return blendRule(range, (index) => terms[index] ?? [0, 0]);
}

function blendRule(range: Range, termOf: TermOf): Definition {
  const blender = new Blender(range, termOf);
  const memo = new FutureMemo<string>();
  const blendOf = (word: readonly number[]): Blend => {
    let total = 0;
    let weight = 0;
    for (const index of word) {
      const term = termOf(index);
      total += term[0] * term[1];
      weight += term[1];
    }
    return { total, weight };
  };
  const machine: Machine<Blend> = {
    start: blendOf([]),
    step: (blend, value) => [[blended(blend, termOf(value)), 0]],
    finish: (blend) => blender.violation(blend),
    key: ({ total, weight }) => `${total};${weight}`,
  };
  return {
    dependsOnOrder: false,
    unit: { of: 'value', size: 1 / STEPS },
    keepsPrefixes: () => false,
    mayFallShort: (_, future) => blender.hasRunOut && future !== undefined,
    machine: () => machine,
    violation: (word) => blender.violation(blendOf(word)),
    certainViolation(word, future) {
      const blend = blendOf(word);
      if (blender.violation(blend) === 0) return 0;
      return memo.get(future, `${blend.total};${blend.weight}`, () => blender.certainViolation(blend, future));
    },
  };
}
