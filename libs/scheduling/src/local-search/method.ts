import type { Candidate } from '../repair/candidate';

/** One way to search. All of them work on the same list, and are judged by its timing and its cost. */
export interface Method {
  /** The best that it has found or been given. */
  readonly best: Candidate;
  /** Begins a run of its own, or one that only works over the given solution. */
  begin(from: Candidate, polishes: boolean): void;
  /** Goes on for so much work, in about nanoseconds. The run has `left` to go in all. */
  run(effort: number, left: number): void;
}
