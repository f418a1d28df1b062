import type { Batch as ProblemBatch, Task } from '@panfloor/scheduling';
import { endOf, type Batch, type BatchTask } from '../facts/batch';
import { minuteOf } from '../time/instant';
import type { Codebook } from './codebook';

/** A live batch for the planner. Its tasks are in the batch's own order, and their options in that of their ways. */
export function compileBatch(batch: Batch, codebook: Codebook, now: number): ProblemBatch {
  const { due, deadline, weight = 1 } = batch.told.terms;
  return {
    id: batch.id,
    tasks: batch.tasks.map((task) => compileTask(task, batch, codebook, now)),
    due: minuteOrNone(due),
    weight: weight * codebook.plant.planning.objective.tardiness,
    deadline: minuteOrNone(deadline),
    furtherWork: furtherWorkOf(batch),
  };
}

/** One more round of each open loop is taken to be as long as its last planned one. */
function furtherWorkOf({ rounds, loopEnds, tasks }: Batch): number {
  let work = 0;
  rounds.forEach(({ open, planned }, loop) => {
    for (let at = loopEnds[loop] - 1; open && at >= (loopEnds[loop - 1] ?? 0) && tasks[at].round === planned; at--)
      if (!tasks[at].branch?.route) work += tasks[at].ways.possible[0].duration;
  });
  return work;
}

/** Whether the mere passing of time can change what the batch compiles to. */
export function followsClock(batch: Batch): boolean {
  return batch.tasks.some((task) => (task.run ? task.run.end === undefined : isHeldBack(task, batch)));
}

/** Nothing but the reading stands in its way. */
function isHeldBack({ waitingFor, after }: BatchTask, { tasks }: Batch): boolean {
  return waitingFor !== undefined && after.every((index) => tasks[index].run);
}

function compileTask(task: BatchTask, batch: Batch, codebook: Codebook, now: number): Task {
  const { key: id, after, run, pin, branch, waitingFor, step } = task;
  if (run) {
    const started = { start: Math.floor(run.start), end: endOf(task, run, now), done: run.end !== undefined };
    return { id, options: [codebook.startedOption(run, started.end - started.start)], after, started };
  }
  const { terms, origin } = batch.told;
  const labTime = (waitingFor !== undefined && step.awaits?.usually) || 0;
  const release = minuteOrNone(terms.release);
  const startBy = after.length === 0 ? minuteOrNone(origin?.startBy) : undefined;
  return {
    id,
    options: codebook.optionsOf(task.ways.possible, labTime),
    after,
    release: isHeldBack(task, batch) ? Math.max(release ?? now, now + 1) : release,
    expected: task.expected || undefined,
    afterOpenLoop: task.afterOpenLoop || undefined,
    pin: pin && { start: minuteOrNone(pin.start), machine: codebook.resource(pin.on) },
    startBy: startBy === undefined || batch.tasks.some((other) => other.run) ? undefined : startBy,
    branch,
  };
}

function minuteOrNone(instant: number | undefined): number | undefined {
  return instant === undefined ? undefined : minuteOf(instant);
}
