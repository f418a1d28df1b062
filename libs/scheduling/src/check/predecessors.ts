import type { Batch } from '../problem/problem';
import type { Placements, Schedule } from '../problem/schedule';
import type { Audit } from './audit';

/** Checks the first tasks of each batch against the work of other batches that they follow. */
export function checkPredecessors(audit: Audit, schedule: Schedule): void {
  const { batches } = audit.problem;
  if (!batches.some(({ after }) => after)) return;
  const byId = new Map(batches.map((batch) => [batch.id, batch]));
  for (const batch of batches) {
    for (const { batch: id, task, maxWait } of batch.after ?? []) {
      const ends = (byId.get(id)?.tasks ?? []).flatMap((each, index) =>
        each.id === (task ?? each.id) ? (schedule.get(id)?.[index]?.end ?? []) : [],
      );
      const last = ends.reduce((a, b) => Math.max(a, b), -Infinity);
      if (ends.length > 0)
        checkFirstTasks(audit, batch, schedule.get(batch.id) ?? [], last, task === undefined ? undefined : maxWait);
    }
  }
}

function checkFirstTasks(audit: Audit, batch: Batch, placements: Placements, ready: number, maxWait = Infinity): void {
  batch.tasks.forEach(({ after, started }, index) => {
    const start = placements[index]?.start;
    if (start === undefined || started || after.length > 0) return;
    if (start < ready) audit.taskFault(batch, index, `starts at ${start}, before a predecessor ends at ${ready}`);
    audit.exceed('maxWait', start - ready - maxWait);
  });
}
