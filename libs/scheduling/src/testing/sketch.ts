import type { Batch, Option, Problem, Task } from '../problem/problem';
import type { Placement, Schedule } from '../problem/schedule';

/** An option that holds one unit of each resource. */
export function option(duration: number, resources: number[] = [], rest: Partial<Option> = {}): Option {
  return { duration, uses: resources.map((resource) => ({ resource, units: 1 })), ...rest };
}

export function task(options: Option | Option[], rest: Partial<Task> = {}): Omit<Task, 'id'> {
  return { options: [options].flat(), after: [], ...rest };
}

/** Tasks are named t0, t1, and so on. */
export function batch(id: string, tasks: Omit<Task, 'id'>[], rest: Partial<Batch> = {}): Batch {
  return { id, tasks: tasks.map((unnamed, index) => ({ id: `t${index}`, ...unnamed })), ...rest };
}

/** By default it is time 0, there are two machines, and nothing has a cost. */
export function problem(batches: Batch[], rest: Partial<Problem> = {}): Problem {
  return { now: 0, resources: [{ capacity: 1 }, { capacity: 1 }], batches, makespanWeight: 0, ...rest };
}

/** A start, or whatever differs from the first option's plain run; null for a task that is left out. */
export type Sketch = number | null | (Partial<Placement> & { start: number });

/** Places the problem's batches, in their order. */
export function schedule({ batches }: Problem, ...sketches: Sketch[][]): Schedule {
  const place = ({ options }: Task, sketch: Sketch): Placement | null => {
    if (sketch === null) return null;
    const given: Exclude<Sketch, number | null> = typeof sketch === 'number' ? { start: sketch } : sketch;
    const { start, option = 0, end = start + (options[option]?.duration ?? 0), freed = end } = given;
    return { ...given, end, option, freed };
  };
  return new Map(sketches.map((row, at) => [batches[at].id, row.map((one, i) => place(batches[at].tasks[i], one))]));
}
