import type { Batch } from '../problem/problem';
import { leastOf } from './precedences';

/** Of its tasks that have started; `Infinity` if none has. */
export function firstStartOf({ tasks }: Batch): number {
  return tasks.reduce((first, { started }) => Math.min(first, started?.start ?? first), Infinity);
}

/** The least time that the tasks which are in every plan, and have not started, take by their own order. */
export function leastLengthOf({ tasks }: Batch): number {
  const [starts, ends] = [tasks.map(() => 0), tasks.map(() => 0)];
  tasks.forEach((task, index) => {
    if (task.started || task.branch) return;
    for (const before of task.after) {
      if (before > index || tasks[before].started || tasks[before].branch) continue;
      const ready = task.options.map(({ minWait = 0, startsAfter }) =>
        startsAfter === undefined ? ends[before] + minWait : starts[before] + startsAfter,
      );
      starts[index] = Math.max(starts[index], Math.min(...ready));
      ends[index] = Math.max(ends[index], ends[before]);
    }
    ends[index] = Math.max(ends[index], starts[index] + leastOf(task, 'duration'));
  });
  return ends.reduce((last, end) => Math.max(last, end), 0);
}
