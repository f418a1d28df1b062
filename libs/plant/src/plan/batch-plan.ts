import type { Placement, Placements } from '@panfloor/scheduling';
import type { Batch, BatchTask } from '../facts/batch';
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
  /** Without the tasks of routes not taken. */
  readonly rows: readonly Row[];
  end: number;
  /** Minutes past its due date. */
  late: number;
}

export function batchPlan(batch: Batch, placements: Placements | undefined): BatchPlan {
  const rows: Row[] = [];
  let last = -Infinity;
  batch.tasks.forEach((task, index) => {
    const { run } = task;
    const placement = placements ? placements[index] : finished(batch, index);
    if (!placement) return;
    const { start, end, freed, option } = placement;
    const state = !run ? 'planned' : run.end === undefined ? 'running' : 'done';
    rows.push({ index, task, way: run?.way ?? task.ways.possible[option], state, start, end, freed });
    last = Math.max(last, end);
  });
  return { batch, placements, rows, end: last, late: lateness(batch, last) };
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
    plan.end = Math.max(plan.end, row.end);
  }
  plan.placements = placements;
  plan.late = lateness(plan.batch, plan.end);
  return true;
}

function lateness({ told }: Batch, end: number): number {
  return Math.max(0, end - Math.floor(told.terms.due ?? Infinity));
}

function finished({ tasks }: Batch, index: number): Placements[number] {
  const { run } = tasks[index];
  if (run?.end === undefined) return null;
  const takers = run.way.holds === undefined ? [] : tasks.filter(({ after }) => after.includes(index));
  const freed = Math.max(run.end, ...takers.map((task) => task.run?.start ?? -Infinity));
  return { start: Math.floor(run.start), end: Math.floor(run.end), freed: Math.floor(freed), option: 0 };
}
