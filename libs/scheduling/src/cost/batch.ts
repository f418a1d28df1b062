import { WRONG_MACHINE } from '../problem/limits';
import type { Batch, Pin, Problem } from '../problem/problem';
import type { Baseline, Former, Placement, Placements } from '../problem/schedule';
import type { Tally } from './tally';

/** In the order of a batch's tasks. It may stop short. */
export type Formers = readonly (Former | undefined)[];

export function formersOf(batch: Batch, baseline: Baseline | undefined): Formers {
  const formers = baseline?.get(batch.id);
  return formers ? batch.tasks.map(({ id }) => formers.get(id)) : [];
}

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
  batch: Batch,
  placements: Placements,
  formers: Formers,
): number {
  const { tasks, due, deadline } = batch;
  let lastEnd = -Infinity;
  let lastEndToCome = -Infinity;
  let holds = false;
  for (let index = 0; index < tasks.length; index++) {
    const placement = placements[index];
    if (!placement) continue;
    const { started, options } = tasks[index];
    if (placement.end > lastEnd) lastEnd = placement.end;
    if (placement.end > lastEndToCome && !started?.done) lastEndToCome = placement.end;
    if (options[placement.option].holds !== undefined) holds = true;
    if (started) continue;
    scoreLimits(tally, batch, placements, index, placement);
    const former = index < formers.length ? formers[index] : undefined;
    if (former) scoreMove(tally, problem, batch, index, placement, former);
  }
  if (holds) scoreHolds(tally, batch, placements);
  if (due !== undefined && lastEnd > due) tally.cost += (batch.weight ?? 1) * (lastEnd - due);
  if (deadline !== undefined && lastEndToCome > deadline) {
    tally.breach({ kind: 'deadline', batch: batch.id }, lastEndToCome - deadline);
  }
  return Math.max(lastEnd, problem.now);
}

function scoreLimits(
  tally: Tally,
  batch: Batch,
  placements: Placements,
  task: number,
  { start, option }: Placement,
): void {
  const { options, after, startBy, pin } = batch.tasks[task];
  const { maxWait, machine } = options[option];
  let overdue = startBy === undefined ? 0 : Math.max(0, start - startBy);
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
      if (!holder || holder.freed >= follower.start) continue;
      const { holds, duration } = tasks[task].options[holder.option];
      if (holds === undefined || duration === 0) continue;
      early ??= new Map();
      early.set(task, Math.max(early.get(task) ?? 0, follower.start - holder.freed));
    }
  }
  early?.forEach((excess, task) => tally.breach({ kind: 'hold', batch: id, task }, excess));
}
