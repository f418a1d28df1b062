import { leastCost } from '../languages/least-cost';
import type { Machine } from '../languages/machine';
import { type Definition, type Gauge, TERMS } from './definition';
import { FutureMemo, roomOf } from './future';
import type { Unit } from './meaning';
import { type Errors, Penalty, PLAIN_SUM, type Tariff } from './penalty';
import type { Future, Range } from './spec';

/** The moves that the search for the best continuation may try before it settles for a bound. */
const TALLY_BUDGET = 50_000;

/**
 * A rule as a pass from left to right over a list of numbers, which reports the errors of its elementary constraints.
 * What `read` reports no later term can mend, so leaving out `finish` is a contractible weakening (Proposition 25).
 */
export interface Tally {
  readonly start: readonly number[];
  /** Changes `state` in place. */
  read(state: number[], value: number, errors: Errors): void;
  /** The errors that the sequence has only if it ends here. */
  finish?(state: readonly number[], errors: Errors): void;
  /** The best state that the future can reach with no further error, where that is plain without a search. */
  bestEnd?(state: readonly number[], future: Future): readonly number[] | undefined;
  /** The future without the values that no best continuation needs. */
  thinned?(state: readonly number[], future: Future): Future;
}

/** Counts one more, with no more states than the range can tell apart. */
export function countUp(count: number, { min = 0, max }: Range, errors: Errors): number {
  if (count < (max ?? min)) return count + 1;
  if (max !== undefined) errors.grow(0, 1);
  return count;
}

/** A rule whose violation is the total of its tally's errors, and that only a lower bound makes uncontractible. */
export function tallied(tally: Tally, dependsOnOrder: boolean, unit: Unit = TERMS): Definition {
  return { ...tallyGauge(tally, PLAIN_SUM, unit), dependsOnOrder, keepsPrefixes: () => true };
}

export function tallyGauge(tally: Tally, tariff: Tariff, unit: Unit): Gauge {
  const machine = tallyMachine(tally, tariff);
  const memo = new FutureMemo<number | string>();
  const run = (word: readonly number[], penalty: Penalty): number[] => {
    const state = tally.start.slice();
    for (; penalty.position < word.length; penalty.position++) tally.read(state, word[penalty.position], penalty);
    return state;
  };
  const ended = (state: readonly number[], { total, position }: Penalty): number => {
    const penalty = new Penalty(tariff, total, position);
    tally.finish?.(state, penalty);
    return penalty.total;
  };
  let hasRunOut = false;
  return {
    unit,
    mayFallShort: (_, future) => hasRunOut && future !== undefined,
    machine: () => machine,
    violation(word) {
      const penalty = new Penalty(tariff);
      return ended(run(word, penalty), penalty);
    },
    certainViolation(word, future) {
      const penalty = new Penalty(tariff);
      const state = run(word, penalty);
      const now = ended(state, penalty);
      if (now === penalty.total || roomOf(future) === 0) return now;
      const best = tally.bestEnd?.(state, future);
      if (best) return ended(best, penalty);
      const from = progressOf(state, penalty);
      const search = (): number => {
        const { cost, exact } = leastCost(
          machine,
          [],
          tally.thinned?.(state, future) ?? future,
          [[from, 0]],
          TALLY_BUDGET,
        );
        hasRunOut ||= !exact;
        return cost;
      };
      return penalty.total + memo.get(future, machine.key(from), search);
    },
  };
}

interface Progress {
  readonly state: readonly number[];
  /** Only as much of the penalty as later costs depend on. */
  readonly total: number;
  readonly position: number;
}

function progressOf(state: readonly number[], { tariff, total, position }: Penalty): Progress {
  return { state, total: tariff.combine === 'maximum' ? total : 0, position: Math.min(position, tariff.lastPosition) };
}

export function tallyMachine(tally: Tally, tariff: Tariff = PLAIN_SUM): Machine<Progress> {
  return {
    start: { state: tally.start, total: 0, position: 0 },
    step({ state, total, position }, value) {
      const penalty = new Penalty(tariff, total, position);
      const next = state.slice();
      tally.read(next, value, penalty);
      penalty.position++;
      return [[progressOf(next, penalty), penalty.total - total]];
    },
    finish({ state, total, position }) {
      const penalty = new Penalty(tariff, total, position);
      tally.finish?.(state, penalty);
      return penalty.total - total;
    },
    key: ({ state, total, position }) => `${total};${position};${state.join()}`,
  };
}
