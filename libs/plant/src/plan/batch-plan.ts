import type { Placement, Placements } from '@panfloor/scheduling';
import type { Batch, BatchTask } from '../facts/batch';
import type { Holds } from '../problem/holds';
import type { Way } from '../recipes/recipe';

/** One task where a plan has it. */
export interface Row {
  /** In the batch. */
  readonly index: number;
  readonly task: BatchTask;
  readonly way: Way;
  readonly state: 'planned' | 'running' | 'done';
  start: number;
  end: number;
  freed: number;
}

/** One batch as a plan has it. */
export interface BatchPlan {
  readonly batch: Batch;
  /** Nothing for a batch that has left the problem. */
  placements?: Placements;
  readonly holds?: Holds;
  /** Without the tasks of routes not taken. */
  readonly rows: readonly Row[];
  end: number;
  /** Minutes past its due date. */
  late: number;
}

export function batchPlan(batch: Batch, placements: Placements | undefined, holds?: Holds): BatchPlan {
  const rows: Row[] = [];
  let last = -Infinity;
  batch.tasks.forEach((task, index) => {
    const { run } = task;
    const placement = placements ? placements[index] : finished(task);
    if (!placement) return;
    const { start, end, option } = placement;
    const freed = Math.max(placement.freed, holds?.get(index)?.until ?? end);
    const state = !run ? 'planned' : run.end === undefined ? 'running' : 'done';
    rows.push({ index, task, way: run?.way ?? task.ways.possible[option], state, start, end, freed });
    last = Math.max(last, end);
  });
  return { batch, placements, holds, rows, end: last, late: lateness(batch, last) };
}

/**
 * Gives a live batch's plan new times, where the placements differ in nothing else; otherwise returns false. It does so in
 * place, since collecting new rows for every task of a plan costs more than writing them.
 */
export function retime(plan: BatchPlan, placements: Placements): boolean {
  const old = plan.placements;
  if (!old || placements.some((placement, index) => placement?.option !== old[index]?.option)) return false;
  plan.end = -Infinity;
  for (const row of plan.rows) {
    ({ start: row.start, end: row.end, freed: row.freed } = placements[row.index] as Placement);
    if (plan.holds) row.freed = Math.max(row.freed, plan.holds.get(row.index)?.until ?? row.freed);
    plan.end = Math.max(plan.end, row.end);
  }
  plan.placements = placements;
  plan.late = lateness(plan.batch, plan.end);
  return true;
}

function lateness({ told }: Batch, end: number): number {
  return Math.max(0, end - Math.floor(told.terms.due ?? Infinity));
}

function finished({ run }: BatchTask): Placements[number] {
  if (run?.end === undefined) return null;
  return { start: Math.floor(run.start), end: Math.floor(run.end), freed: Math.floor(run.end), option: 0 };
}
