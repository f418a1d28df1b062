/** A part of the objective that several batches share. It is priced again when one of its tasks has changed. */
export interface Term {
  /** The tasks that can change it. */
  readonly tasks: readonly number[];
  /** Where its excess counts in `Totals.excess`. */
  readonly kind: number;
  readonly excess: number;
  readonly cost: number;
  /** Beside the excess, a measure of it that falls sooner as search comes near. */
  readonly spread: number;
  /** Takes note of a task's new times or mode. Returns whether that may change the price. */
  notice(task: number, hasOtherMode: boolean): boolean;
  /** Returns the work that it took, in about nanoseconds. */
  price(): number;
}
