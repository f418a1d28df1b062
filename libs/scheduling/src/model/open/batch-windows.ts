import { type Breach, keyOf } from '../../problem/limits';
import { mayOverlap } from '../../problem/order';
import type { Window } from '../../problem/outcome';
import type { Batch, Problem } from '../../problem/problem';
import { leastOf } from '../precedences';
import type { Windows } from './windows';

/** Windows for a problem that is too large for a model: each batch by itself, as if no resource were ever short. */
export function batchWindows({ batches, now }: Problem, breaches: readonly Breach[]): Windows {
  const broken = new Set(breaches.map(({ limit }) => keyOf(limit)));
  const deadlineOf = ({ id, deadline = Infinity }: Batch): number =>
    broken.has(keyOf({ kind: 'deadline', batch: id })) ? Infinity : deadline;
  return new Map(batches.map((batch) => [batch.id, windowsOf(batch, now, deadlineOf(batch))]));
}

/** One pass each way. A task that is listed before one that it follows gains nothing from that one. */
function windowsOf({ tasks }: Batch, now: number, deadline: number): Window[] {
  const lengths = tasks.map((task) => leastOf(task, 'duration'));
  const waits = tasks.map((task) => leastOf(task, 'minWait'));
  // Only these are in every plan.
  const isCertain = tasks.map(({ expected, branch }) => !expected && !branch);
  const earliest = tasks.map(({ started, release = now }) => started?.start ?? Math.max(now, release));
  const latest = lengths.map((length, index) => (isCertain[index] ? deadline - length : Infinity));
  tasks.forEach(({ started, after }, index) => {
    for (const before of started ? [] : after) {
      const end = tasks[before].started?.end ?? earliest[before] + lengths[before];
      const ready = mayOverlap(tasks[index]) ? earliest[before] : end + waits[index];
      if (isCertain[before]) earliest[index] = Math.max(earliest[index], ready);
    }
  });
  for (let index = tasks.length - 1; index >= 0; index--) {
    for (const before of tasks[index].started ? [] : tasks[index].after) {
      const lead = mayOverlap(tasks[index]) ? 0 : waits[index] + lengths[before];
      if (isCertain[before]) latest[before] = Math.min(latest[before], latest[index] - lead);
    }
  }
  return tasks.map(({ started }, index) => ({
    earliest: earliest[index],
    latest: started?.start ?? (latest[index] < Infinity ? latest[index] : null),
  }));
}
