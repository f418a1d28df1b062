import type { Placements } from '@panfloor/scheduling';
import type { Batch, BatchTask } from '../facts/batch';
import type { Way } from '../recipes/recipe';

/** One task where a plan has it. */
export interface Row {
  /** In the batch. */
  readonly index: number;
  readonly task: BatchTask;
  readonly way: Way;
  readonly state: 'planned' | 'running' | 'done';
  readonly start: number;
  readonly end: number;
  readonly freed: number;
}

/** One batch as a plan has it. */
export interface BatchPlan {
  readonly batch: Batch;
  /** Nothing for a batch that has left the problem. */
  readonly placements?: Placements;
  /** Without the tasks of routes not taken. */
  readonly rows: readonly Row[];
  readonly end: number;
  /** Minutes past its due date. */
  readonly late: number;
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
  return { batch, placements, rows, end: last, late: Math.max(0, last - Math.floor(batch.told.terms.due ?? Infinity)) };
}

/** Whether two plans of a batch differ at most in their times. */
export function haveSameChoices(a: BatchPlan, b: BatchPlan): boolean {
  if (a.batch !== b.batch || a.rows.length !== b.rows.length) return false;
  return a.rows.every(({ index, way }, place) => index === b.rows[place].index && way === b.rows[place].way);
}

function finished({ tasks }: Batch, index: number): Placements[number] {
  const { run } = tasks[index];
  if (run?.end === undefined) return null;
  const takers = run.way.holds === undefined ? [] : tasks.filter(({ after }) => after.includes(index));
  const freed = Math.max(run.end, ...takers.map((task) => task.run?.start ?? -Infinity));
  return { start: Math.floor(run.start), end: Math.floor(run.end), freed: Math.floor(freed), option: 0 };
}
