import type { Batch, Option, Task } from './problem';

/** Whether a vessel that is held for a task stays taken until the task ends, and not only until it starts. */
export function emptiesSlowly({ empties, uses }: Option, vessel: number): boolean {
  for (let at = 0; empties && at < uses.length; at++)
    if (uses[at].resource === vessel && uses[at].units > 0) return false;
  return empties === true;
}

/** Whether a task waits for its batch's predecessors. */
export function isFirst({ after, started }: Task): boolean {
  return after.length === 0 && !started;
}

/** Whether some option lets it start before the tasks that it follows have ended. */
export function mayOverlap({ options }: Task): boolean {
  for (let at = 0; at < options.length; at++) if (options[at].startsAfter !== undefined) return true;
  return false;
}

/** A task of another batch that must end before a batch begins. */
export interface Awaited {
  readonly batch: Batch;
  readonly task: number;
  readonly maxWait: number | undefined;
}

const indexes = new WeakMap<readonly Batch[], ReadonlyMap<string, number>>();

export function indexOfBatch(batches: readonly Batch[], id: string): number | undefined {
  let index = indexes.get(batches);
  if (!index) indexes.set(batches, (index = new Map(batches.map((batch, at) => [batch.id, at]))));
  return index.get(id);
}

/** The predecessors of a batch, task by task. Of a whole batch, only the tasks that may end last are listed. */
export function awaitedBy({ after = [] }: Batch, batches: readonly Batch[]): Awaited[] {
  return after.flatMap(({ batch: id, task, maxWait }): Awaited[] => {
    const batch = batches.at(indexOfBatch(batches, id) ?? batches.length);
    if (!batch) return [];
    if (task !== undefined)
      return batch.tasks.flatMap(({ id }, index) => (id === task ? { batch, task: index, maxWait } : []));
    const followed = new Set(batch.tasks.flatMap(({ after, branch, started }) => (branch || started ? [] : after)));
    return [...batch.tasks.keys()].flatMap((last) =>
      followed.has(last) ? [] : { batch, task: last, maxWait: undefined },
    );
  });
}
