import type { Solution } from '../../timing/times';
import type { Totals } from '../../cost/totals';

/** Some moves on a list, and the form that the list must have for them. */
export interface Neighbourhood {
  /** Makes the working list one that is like this solution, and times it. */
  load(solution: Solution & { readonly totals: Totals }): void;
  /** Before each sweep through the list. It leaves the list timed. */
  tidy(): void;
  /** Makes a move at a place in the list, if there is one worth trying. Returns what the tanks and rules may gain. */
  propose(cursor: number): number;
  /** Says how the last move went. `effort` is the work that it took. */
  learn(cursor: number, isKept: boolean, hasChanged: boolean, effort: number): void;
}
