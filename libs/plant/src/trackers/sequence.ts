import type { Future } from '@panfloor/constraints';
import type { Batch, BatchTask } from '../facts/batch';
import type { RuleCode } from '../rules/code';

/** One sequence of a rule as a plan has it. */
export interface Sequence {
  readonly scope: string;
  readonly done: readonly number[];
  /** Those of running tasks among them. */
  readonly planned: readonly number[];
  /** All the terms in order, where that is not simply `done` and then `planned`. */
  readonly word?: readonly number[];
  /** How many terms of the word come before whatever is added, where that is not all. */
  readonly seen?: number;
  /** Absent once it has closed. */
  readonly future?: Future;
  /** It is of a period in which none of its steps could be on shift, so nothing is asked of it. */
  readonly isIdle?: boolean;
  /** Finished work alone has broken it, at this time. */
  readonly brokenAt?: number;
}

/** What some batches have finished towards a rule, and whether anything planned can still add to it. */
export interface Record {
  readonly terms: readonly number[];
  /** The terms that no unfinished task can come before. */
  readonly leading: readonly number[];
  readonly isPending: boolean;
  readonly lastEnd: number;
}

export function doneTerm(code: RuleCode, { run }: BatchTask): number | undefined {
  return run?.end === undefined ? undefined : code.termOf(run.way, run.measured);
}

export function recordOf(code: RuleCode, batches: Iterable<Batch>): Record {
  const terms: number[] = [];
  let [leading, lastEnd] = [Infinity, -Infinity];
  for (const { tasks } of batches) {
    for (const task of tasks) {
      const { run, ways } = task;
      const term = doneTerm(code, task);
      if (run?.end !== undefined) lastEnd = Math.max(lastEnd, run.end);
      if (term !== undefined) terms.push(term);
      const mayAdd =
        run?.end === undefined && (run ? [run.way] : ways.possible).some((way) => code.termOf(way) !== undefined);
      if (mayAdd) leading = Math.min(leading, terms.length);
    }
  }
  const isPending = leading < Infinity;
  return {
    terms,
    leading: isPending && code.meaning.dependsOnOrder ? terms.slice(0, leading) : terms,
    isPending,
    lastEnd,
  };
}

/** Whether finished work alone has broken a hard rule, which is then history and binds no more. */
export function isHistory(
  code: RuleCode,
  { terms, leading, isPending }: Omit<Record, 'lastEnd'>,
  future: Future | undefined,
): boolean {
  const { meaning, anyFuture, rule } = code;
  if (rule.soft) return false;
  if (!isPending) return future ? meaning.certainViolation(terms, future) > 0 : !meaning.holds(terms);
  return leading.length > 0 && meaning.certainViolation(leading, anyFuture) > meaning.certainViolation([], anyFuture);
}
