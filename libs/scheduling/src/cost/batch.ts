import { costOfSpan } from '../problem/dates';
import { WRONG_MACHINE } from '../problem/limits';
import { awaitedBy, emptiesSlowly, isFirst } from '../problem/order';
import type { Batch, Pin, Problem } from '../problem/problem';
import type { Baseline, Former, Placement, Placements, Schedule } from '../problem/schedule';
import type { Tally } from './tally';

export function isFrozen({ now, freeze = 0 }: Problem, former: Former): boolean {
  return freeze > 0 && former.start < now + freeze;
}

/** Whether an option, given by its index and machine, does a task as the last plan did. */
export function keepsOption(former: Former, option: number, machine: number | undefined): boolean {
  return former.machine === machine && (former.option ?? option) === option;
}

/** The minutes that count as change. Starting sooner is none, if the task keeps its machine and option. */
export function changeOf(former: Former, start: number, option: number, machine: number | undefined): number {
  if (start >= former.start) return start - former.start;
  return keepsOption(former, option, machine) ? 0 : former.start - start;
}

export function distanceFrom(wanted: Pin, start: number, machine: number | undefined): number {
  const elsewhere = wanted.machine !== undefined && wanted.machine !== machine;
  return Math.abs(start - (wanted.start ?? start)) + (elsewhere ? WRONG_MACHINE : 0);
}

/** Adds all that a batch costs and breaks by itself. Returns its last end, or `now` if that is later. */
export function scoreBatch(
  tally: Tally,
  problem: Problem,
  baseline: Baseline | undefined,
  batch: Batch,
  schedule: Schedule,
): number {
  const [placements, formers] = [schedule.get(batch.id) ?? [], baseline?.get(batch.id)];
  const { tasks, deadline } = batch;
  let firstStart = Infinity;
  let lastEnd = -Infinity;
  let lastEndToCome = -Infinity;
  let holds = false;
  for (let index = 0; index < tasks.length; index++) {
    const placement = placements[index];
    if (!placement) continue;
    const { started, options } = tasks[index];
    if (placement.start < firstStart) firstStart = placement.start;
    if (placement.end > lastEnd) lastEnd = placement.end;
    if (placement.end > lastEndToCome && !started?.done) lastEndToCome = placement.end;
    if (options[placement.option].holds !== undefined) holds = true;
    if (started) continue;
    const awaited = batch.after && isFirst(tasks[index]) ? overdueAfter(problem, batch, schedule, placement.start) : 0;
    scoreLimits(tally, batch, placements, index, awaited);
    const former = formers?.get(tasks[index].id);
    if (former) scoreMove(tally, problem, batch, index, placement, former);
  }
  if (holds) scoreHolds(tally, batch, placements);
  if (firstStart < Infinity) tally.cost += costOfSpan(batch, firstStart, lastEnd);
  if (deadline !== undefined && lastEndToCome > deadline) {
    tally.breach({ kind: 'deadline', batch: batch.id }, lastEndToCome - deadline);
  }
  return Math.max(lastEnd, problem.now);
}

/** How far a start is past the longest waits after the batch's predecessors. */
function overdueAfter({ batches }: Problem, own: Batch, schedule: Schedule, start: number): number {
  return awaitedBy(own, batches).reduce((sum, { batch, task, maxWait = Infinity }) => {
    const end = schedule.get(batch.id)?.[task]?.end ?? start;
    return sum + Math.max(0, start - end - maxWait);
  }, 0);
}

function scoreLimits(tally: Tally, batch: Batch, placements: Placements, task: number, overdue: number): void {
  const { start, option } = placements[task] as Placement;
  const { options, after, startBy, pin } = batch.tasks[task];
  const { maxWait, machine } = options[option];
  if (startBy !== undefined) overdue += Math.max(0, start - startBy);
  if (maxWait !== undefined) {
    for (const before of after) overdue += Math.max(0, start - maxWait - (placements[before]?.end ?? start));
  }
  if (overdue > 0) tally.breach({ kind: 'maxWait', batch: batch.id, task }, overdue);
  const offPin = pin ? distanceFrom(pin, start, machine) : 0;
  if (offPin > 0) tally.breach({ kind: 'pin', batch: batch.id, task }, offPin);
}

function scoreMove(
  tally: Tally,
  problem: Problem,
  batch: Batch,
  task: number,
  placement: Placement,
  former: Former,
): void {
  const { start, option } = placement;
  const { machine } = batch.tasks[task].options[option];
  tally.cost += (problem.changeWeight ?? 0) * changeOf(former, start, option, machine);
  if (!isFrozen(problem, former)) return;
  const moved = distanceFrom(former, start, machine);
  if (moved > 0) tally.breach({ kind: 'freeze', batch: batch.id, task }, moved);
}

function scoreHolds(tally: Tally, { id, tasks }: Batch, placements: Placements): void {
  let early: Map<number, number> | undefined;
  for (let index = 0; index < tasks.length; index++) {
    const follower = placements[index];
    if (!follower || tasks[index].started) continue;
    for (const task of tasks[index].after) {
      const holder = placements[task];
      if (!holder) continue;
      const { holds, duration } = tasks[task].options[holder.option];
      if (holds === undefined || duration === 0) continue;
      const emptied = emptiesSlowly(tasks[index].options[follower.option], holds) ? follower.end : follower.start;
      if (emptied > holder.freed)
        (early ??= new Map()).set(task, Math.max(early.get(task) ?? 0, emptied - holder.freed));
    }
  }
  early?.forEach((excess, task) => tally.breach({ kind: 'hold', batch: id, task }, excess));
}
