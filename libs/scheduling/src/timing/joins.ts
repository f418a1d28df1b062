import { FAR } from '../problem/calendar';
import type { Compiled } from '../problem/compiled/compiled';
import { ABSENT, type Mode } from '../problem/compiled/mode';
import type { TaskList } from './task-list';
import type { Solution } from './times';

// The ways in which a task is joined to others of its batch, beyond waiting for their ends.

/** A list of which the first `placed` tasks are booked. */
interface Booked {
  readonly compiled: Compiled;
  readonly list: TaskList;
  readonly times: Solution;
  readonly placed: number;
}

/** The first start of a mode that may overlap the tasks that it follows. */
export function startBeside({ compiled, times }: Booked, task: number, mode: Mode, followedEnd: number): number {
  if (followedEnd === -FAR) return followedEnd;
  const { before, problem, batchOf, tasks } = compiled;
  let start = -FAR;
  for (let at = before.first[task]; at < before.first[task + 1]; at++)
    start = Math.max(start, times.start[before.items[at]]);
  for (const index of compiled.followedEnd[task] > -FAR ? tasks[task].after : [])
    start = Math.max(start, problem.batches[batchOf[task]].tasks[index].started?.start ?? start);
  return Math.min(FAR, Math.max(start + mode.startsAfter, mode.startFor(followedEnd)));
}

/** Of the tasks that must share a machine, the first to be booked chooses it. Returns the mode that this leaves a task. */
export function modeBesideMates({ compiled, list, times, placed }: Booked, task: number): Mode | undefined {
  const mate = compiled.mates.get(task)?.find((other) => list.position[other] < placed && times.mode[other] !== ABSENT);
  const wanted = list.mode[task];
  if (mate === undefined || wanted === ABSENT) return undefined;
  const isThere = ({ option }: Mode): boolean => option.machine === times.mode[mate].option.machine;
  return isThere(wanted) ? wanted : (wanted.alternatives.find(isThere) ?? compiled.modeSets[task].modes.find(isThere));
}
