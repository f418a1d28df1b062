import type { Batch as ProblemBatch, Predecessor, Task } from '@panfloor/scheduling';
import { endOf, type Batch, type BatchTask, type Report, type Run } from '../facts/batch';
import { hasBegun } from '../facts/derive';
import { flowingOn } from '../facts/flows';
import { isEmptying } from '../facts/vessels';
import { minuteOf } from '../time/instant';
import type { Codebook } from './codebook';
import type { Holds } from './holds';

/** What a batch is compiled against. */
interface Setting {
  readonly codebook: Codebook;
  readonly now: number;
  readonly holds: Holds | undefined;
}

/** A live batch for the planner. Its tasks are in the batch's own order, and their options in that of their ways. */
export function compileBatch(batch: Batch, setting: Setting): ProblemBatch {
  const { due, deadline, weight = 1 } = batch.told.terms;
  const { tardiness, earliness, flow } = setting.codebook.plant.planning.objective;
  return {
    id: batch.id,
    tasks: batch.tasks.map((task, index) =>
      task.run ? startedTask(index, task.run, batch, setting) : plannedTask(task, batch, setting),
    ),
    due: minuteOrNone(due),
    weight: weight * tardiness,
    earlyWeight: batch.cancelled ? 0 : weight * earliness,
    flowWeight: flow,
    deadline: minuteOrNone(deadline),
    furtherWork: furtherWorkOf(batch),
    after: predecessorsIn(batch),
  };
}

/** They hold up only its beginning. */
function predecessorsIn({ told }: Batch): Predecessor[] | undefined {
  const { terms, origin } = told;
  const all: Predecessor[] = terms.after?.map((batch) => ({ batch })) ?? [];
  if (origin?.ahead) all.push({ batch: origin.parent, task: origin.ahead.task, maxWait: origin.ahead.maxWait });
  return all.length > 0 && !hasBegun(told) ? all : undefined;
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

function startedTask(index: number, run: Run, batch: Batch, setting: Setting): Task {
  const { codebook, now } = setting;
  const task = batch.tasks[index];
  const [start, end, done] = [Math.floor(run.start), endOf(task, run, now), run.end !== undefined];
  const { share, from } = done ? { share: 0 } : flowingOn(task, run, batch.told.reports.get(task.key) as Report, now);
  const option = codebook.startedOption(withVessels(run, index, batch, setting), end - start, share);
  return { id: task.key, options: [option], after: task.after, started: { start, end, done, flowsFrom: from } };
}

/** A vessel that is known to be empty is held no longer, and one that a running task empties is in its use. */
function withVessels(run: Run, index: number, { tasks }: Batch, { holds }: Setting): Run {
  if (!holds) return run;
  const { way } = run;
  const emptied = tasks[index].after.flatMap((before) => {
    const hold = holds.get(before);
    return hold && !hold.isCleared && run.end === undefined && isEmptying(tasks[index], hold.vessel)
      ? [[hold.vessel, 1] as const]
      : [];
  });
  const isCleared = holds.get(index)?.isCleared;
  if (emptied.length === 0 && !isCleared) return run;
  return {
    ...run,
    way: { ...way, uses: new Map([...way.uses, ...emptied]), holds: isCleared ? undefined : way.holds },
  };
}

function plannedTask(task: BatchTask, batch: Batch, { codebook, now }: Setting): Task {
  const { key: id, after, pin, branch, sameMachine, waitingFor, step } = task;
  const labTime = (waitingFor !== undefined && step.awaits?.usually) || 0;
  const startBy = after.length === 0 ? minuteOrNone(batch.told.origin?.startBy) : undefined;
  const releases = releasesOf(task, batch, now);
  const release = Math.max(releases.batch, releases.deferred, releases.reading);
  return {
    id,
    options: codebook.optionsOf(task.ways.possible, labTime),
    after,
    release: release > -Infinity ? release : undefined,
    expected: task.expected || undefined,
    afterOpenLoop: task.afterOpenLoop || undefined,
    pin: pin && { start: minuteOrNone(pin.start), machine: codebook.resource(pin.on) },
    startBy: startBy === undefined || hasBegun(batch.told) ? undefined : startBy,
    branch,
    sameMachine,
  };
}

/** The first start that each of these allows a task; `-Infinity` for no limit. A new sample takes the usual time. */
export function releasesOf(
  task: BatchTask,
  batch: Batch,
  now: number,
): Record<'batch' | 'deferred' | 'reading', number> {
  const { deferredUntil = -Infinity, failed, step } = task;
  const resampled = failed ? minuteOf(failed.at) + (step.awaits?.usually ?? 0) : -Infinity;
  return {
    batch: minuteOf(batch.told.terms.release ?? -Infinity),
    deferred: minuteOf(deferredUntil),
    reading: isHeldBack(task, batch) ? Math.max(resampled, now + 1) : resampled,
  };
}

function minuteOrNone(instant: number | undefined): number | undefined {
  return instant === undefined ? undefined : minuteOf(instant);
}
