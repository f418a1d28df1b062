import { compilePattern, numerals } from '../languages/pattern';
import { BEYOND_REPAIR } from '../rules/limits';
import type { EditMeasure, Future, RuleSpec, SpecOf } from '../rules/spec';
import { blendOf, type Counted, highestOf, type Word } from './closed';
import { editsToAutomaton, editsToGrammar, type Prices } from './edits';
import { type Bounds, exactly, type Further, furtherOf, groupsOf } from './further';
import { openViolation } from './open';

type Language = SpecOf<'regular' | 'cfg'>;

const UNKNOWN: Bounds = { low: 0, high: BEYOND_REPAIR };
/** The most that it costs to lose a term that no word of a language has room for. */
const DEAREST_SURPLUS = 1000;
/** More than changing and adding can ever cost, so that the fewest terms are lost. */
const LAST_RESORT = 2 ** 32;

/**
 * A rule's violation, worked out apart from its `Meaning` in order to check that: of the finished word, or with a
 * future the least of any continuation. The bounds differ only where no plain method is quick enough.
 */
export function violationBounds(spec: RuleSpec, word: Word, future?: Future): Bounds {
  const further = furtherOf(future);
  const { soft } = spec;
  if (soft?.measure === 'edit') return editBounds(spec, soft, word, further);
  const shaped = (error: number): number =>
    soft?.combine === 'count' ? Math.sign(error) : soft?.combine === 'squares' ? error * error : error;
  if (isLanguage(spec)) {
    const { low, high } = changeOrAdd(spec, word, further);
    return { low: shaped(low), high: shaped(high) };
  }
  const { low, high } = openViolation(spec, word, further, soft);
  if (!mayRound(spec, word, further)) return { low, high };
  const slack = (violation: number): number => shaped(2) + (soft?.combine === 'squares' ? 4 * Math.sqrt(violation) : 0);
  return { low: Math.max(0, low - slack(low)), high: high + slack(high) };
}

function isLanguage(spec: RuleSpec): spec is Language {
  return spec.kind === 'regular' || spec.kind === 'cfg';
}

/** Whether the thousandths of an open average pass the whole numbers that a float holds. Two methods then differ a little. */
function mayRound(spec: Counted, word: Word, further: Further): boolean {
  if ((spec.kind !== 'average' && spec.kind !== 'weightedAverage') || groupsOf(further).length === 0) return false;
  const terms = [...word, ...further.head.flat(), ...further.values].map((term) => blendOf(spec, [term]));
  const bound = Math.max(Math.abs(spec.min ?? 0), Math.abs(spec.max ?? 0));
  const largest = highestOf(terms.map(([total, weight]) => Math.abs(total) + bound * weight));
  const count = word.length + further.head.length + (further.rest < Infinity ? further.rest : 1);
  return 4000 * largest * count > Number.MAX_SAFE_INTEGER;
}

function editsTo(spec: Language, word: Word, further: Further, prices: Prices): number | undefined {
  if (spec.kind === 'cfg') return editsToGrammar(spec, word, further, prices);
  const automaton = 'automaton' in spec ? spec.automaton : compilePattern(spec.pattern, numerals(spec.alphabet));
  return editsToAutomaton(automaton, word, further, prices);
}

function changeOrAdd(spec: Language, word: Word, further: Further): Bounds {
  const cost = editsTo(spec, word, further, { substitute: 1, insert: 1, delete: LAST_RESORT });
  if (cost === undefined) return UNKNOWN;
  if (cost === Infinity) return exactly(BEYOND_REPAIR);
  const lost = Math.floor(cost / LAST_RESORT);
  // Terms are lost only down to the length of the longest word, and each costs one more than that.
  const total = Math.min(
    BEYOND_REPAIR,
    lost * Math.min(word.length - lost + 1, DEAREST_SURPLUS) + (cost % LAST_RESORT),
  );
  return cost % LAST_RESORT < DEAREST_SURPLUS ? exactly(total) : { low: DEAREST_SURPLUS, high: total };
}

function editBounds(spec: RuleSpec, measure: EditMeasure, word: Word, further: Further): Bounds {
  const { alphabet } = measure;
  const given = [measure.substitute, measure.insert, measure.delete, measure.transpose];
  const thousandths = given.map((weight) => (weight === null ? Infinity : Math.round(1000 * (weight ?? 1))));
  const step = [1000, 100, 10].find((size) => thousandths.every((each) => each === Infinity || each % size === 0)) ?? 1;
  const [substitute, insert, remove, transpose] = thousandths.map((each) => each / step);
  const cheapest = Math.min(substitute, insert, remove, transpose, BEYOND_REPAIR);
  if (!isLanguage(spec)) {
    const isWithin = [word, ...further.head, further.values].flat().every((value) => alphabet?.includes(value));
    if (!isWithin) return UNKNOWN;
    const { low, high } = violationBounds({ ...spec, soft: undefined }, word, {
      values: [...further.head, further.values],
      count: further.head.length + further.rest,
    });
    return { low: low > 0 ? cheapest : 0, high: high > 0 ? BEYOND_REPAIR : 0 };
  }
  const high = editsTo(spec, word, further, { substitute, insert, delete: remove, alphabet });
  if (high === undefined) return UNKNOWN;
  // Other edits can do the work of any transposition, so none saves more than they cost beyond it.
  const instead = Math.min(2 * substitute, insert + remove);
  const low =
    transpose >= instead ? high : Math.min(high, Math.max(transpose, Math.floor((high * transpose) / instead) || 0));
  return {
    low: Math.min(high === Infinity && transpose < instead ? cheapest : low, BEYOND_REPAIR),
    high: Math.min(high, BEYOND_REPAIR),
  };
}
