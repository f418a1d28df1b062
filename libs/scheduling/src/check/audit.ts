import { LIMIT_KINDS, type LimitKind } from '../problem/limits';
import type { Batch, Option, Problem, Rule } from '../problem/problem';

/** The solver's own word that it ran out of budget on a sequence, and has charged only a lower bound. */
export type MayFallShort = (spec: Rule['spec'], word: readonly number[], future: Rule['future']) => boolean;

/** What one run of the checker has found so far. */
export class Audit {
  readonly faults: string[] = [];
  readonly excess: number[] = LIMIT_KINDS.map(() => 0);
  cost = 0;
  /** How much of the cost, and of the rules' excess, is counted but could not be confirmed. */
  readonly doubt = { cost: 0, rule: 0 };

  constructor(
    readonly problem: Problem,
    readonly mayFallShort?: MayFallShort,
  ) {}

  taskFault(batch: Batch, task: number, what: string): void {
    this.faults.push(`batch ${JSON.stringify(batch.id)}, task ${JSON.stringify(batch.tasks[task].id)} ${what}`);
  }

  /** An amount below zero means that the limit is kept. */
  exceed(kind: LimitKind, amount: number): void {
    if (amount > 0) this.excess[LIMIT_KINDS.indexOf(kind)] += amount;
  }
}

/** The resource that an option keeps past its end, if any. */
export function heldBy(option: Option): number | undefined {
  return option.duration > 0 ? option.holds : undefined;
}
