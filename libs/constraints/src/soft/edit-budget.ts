import { searchBudget } from '../languages/least-cost';
import type { RunBudget } from '../languages/runner';

/** The work that one edit distance may take before it settles for a lower bound. */
export interface EditBudget {
  readonly run: RunBudget;
  /** Where transpositions are so cheap that a term may move twice. */
  readonly exponentialRun: RunBudget;
  /** The steps of the table for a grammar, and of the parser that takes over from it. */
  readonly table: number;
  parse(length: number): number;
  /** How often a term may move under the lower weights that bound the distance to a grammar. */
  readonly grammarReach: 0 | 1;
}

const LONG_RUN: RunBudget = { word: (length) => 2_000_000 + 10_000 * length, further: searchBudget(0) };

/** For one question: up to a second or so. */
export const THOROUGH: EditBudget = {
  run: LONG_RUN,
  exponentialRun: LONG_RUN,
  table: 50_000_000,
  parse: (length) => 5 * searchBudget(length),
  grammarReach: 1,
};

/** For a planner, which asks about thousands of words: a few milliseconds. */
export const QUICK: EditBudget = {
  run: { word: (length) => 100_000 + 1_000 * length, further: 20_000 },
  exponentialRun: { word: (length) => 30_000 + 100 * length, further: 5_000 },
  table: 4_000_000,
  parse: (length) => 5_000 + 30 * length,
  grammarReach: 0,
};
