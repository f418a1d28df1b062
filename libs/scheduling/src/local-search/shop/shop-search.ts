import type { Graph } from './graph';
import type { ShopPlan } from './shop';

/** A search of the machines' orders that comes to an end. */
export interface ShopSearch {
  readonly graph: Graph;
  /** What one of the graph's steps takes, in about nanoseconds. */
  readonly stepEffort: number;
  /** The end of each batch counts, and not only the last. */
  readonly weighsBatches: boolean;
  /** The best of the search under way. Its `length` is what the search minimises. */
  readonly found: ShopPlan;
  /** Begins from some modes and an order, which `isRough` if nothing has been done to it. `scale` stretches the search. */
  begin(modes: Int32Array, keys: ArrayLike<number>, isRough: boolean, scale: number): void;
  /** Goes on until the graph's effort has come so far. Returns false once it has ended. */
  runTo(effort: number): boolean;
}
