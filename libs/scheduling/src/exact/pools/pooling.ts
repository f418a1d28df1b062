import { keepsOption } from '../../cost/batch';
import type { Batch, Option, Problem, Resource, Task } from '../../problem/problem';
import type { Baseline, Former, Placement, Schedule } from '../../problem/schedule';
import { assignMachines, type Run } from './assigning';
import type { Pool, Survey } from './detection';
import { type Symmetry, symmetryOf } from './symmetry';

/**
 * Restates problems with each pool as one resource, under the number of its first machine. Search then no longer
 * tries every way to deal the same tasks among the machines. The optimum is the same, except that a task which starts
 * sooner than in the last plan is taken to keep its machine: with a cost of change, the restatement is a relaxation.
 */
export class Pooling {
  private readonly poolOf = new Map<number, Pool>();
  private readonly batches = new WeakMap<Batch, Batch>();
  private readonly options = new WeakMap<readonly Option[], readonly Option[]>();

  constructor(readonly pools: readonly Pool[]) {
    for (const pool of pools) for (const machine of pool) this.poolOf.set(machine, pool);
  }

  /** What has not changed since an earlier call is the same object as then. */
  restate(problem: Problem, { busyUntil }: Survey): Problem {
    if (this.pools.length === 0) return problem;
    const { now } = problem;
    const resources = problem.resources.map((resource, index): Resource => {
      const pool = this.poolOf.get(index);
      if (pool?.[0] !== index) return pool ? { capacity: 1 } : resource;
      const busy = pool.filter((machine) => busyUntil[machine] > now);
      return {
        capacity: pool.length,
        outages: busy.map((machine) => ({ from: now, to: busyUntil[machine], units: 1 })),
      };
    });
    return { ...problem, resources, batches: problem.batches.map((batch) => this.batchOf(batch)) };
  }

  /** A schedule of a problem, as one of its restatement. */
  into({ batches }: Problem, schedule: Schedule): Schedule {
    if (this.pools.length === 0) return schedule;
    const pooled = (task: Task, placement: Placement | null): Placement | null => {
      const ways = this.pooledIn(task)?.ways;
      return ways && placement
        ? { ...placement, option: ways.findIndex((way) => way.includes(placement.option)) }
        : placement;
    };
    return new Map(
      batches.map(({ id, tasks }) => [id, (schedule.get(id) ?? []).map((at, index) => pooled(tasks[index], at))]),
    );
  }

  /** A baseline of a problem, as one of its restatement. */
  baselineOf({ batches }: Problem, baseline: Baseline): Baseline {
    if (this.pools.length === 0) return baseline;
    const pooled = (task: Task, former: Former): Former => {
      const symmetry = this.pooledIn(task);
      if (!symmetry) return former;
      const isKept = (option: number): boolean => keepsOption(former, option, task.options[option].machine);
      const way = symmetry.ways.findIndex((options) => options.some(isKept));
      const option = way < 0 || former.option !== undefined ? way : undefined;
      return { start: former.start, machine: symmetry.machines[0], option };
    };
    const formersIn = ({ id, tasks }: Batch): [string, Former][] =>
      tasks.flatMap((task) => {
        const former = baseline.get(id)?.get(task.id);
        return former ? [[task.id, pooled(task, former)]] : [];
      });
    return new Map(batches.map((batch) => [batch.id, new Map(formersIn(batch))]));
  }

  /** A schedule of the restatement, with machines. Where it can, a task keeps that of the baseline, or else of `last`. */
  outOf(
    { batches }: Problem,
    { busyUntil }: Survey,
    pooled: Schedule,
    last: Schedule | undefined,
    baseline: Baseline | undefined,
  ): Schedule {
    if (this.pools.length === 0) return pooled;
    const runs = new Map<number, Run[]>(this.pools.map(([first]) => [first, []]));
    const schedule = new Map(batches.map(({ id }) => [id, [...(pooled.get(id) ?? [])]]));
    for (const { id, tasks } of batches) {
      const placements = schedule.get(id) ?? [];
      placements.forEach((placement, index) => {
        const task = tasks[index];
        const symmetry = this.pooledIn(task);
        if (!placement || !symmetry) return;
        const { machines, ways } = symmetry;
        const former = baseline?.get(id)?.get(task.id);
        const inLast = task.options[last?.get(id)?.[index]?.option ?? 0].machine;
        const wanted = machines.indexOf(former?.machine ?? -1);
        runs.get(machines[0])?.push({
          start: placement.start,
          end: placement.end,
          wanted: wanted < 0 ? machines.indexOf(inLast ?? -1) : wanted,
          insists: former !== undefined && placement.start < former.start,
          take: (place) => (placements[index] = { ...placement, option: ways[placement.option][place] }),
        });
      });
    }
    for (const pool of this.pools)
      assignMachines(
        runs.get(pool[0]) ?? [],
        pool.map((machine) => busyUntil[machine]),
      );
    return schedule;
  }

  private pooledIn({ started, options }: Task): Symmetry | undefined {
    const symmetry = started ? undefined : symmetryOf(options);
    return symmetry && this.poolOf.has(symmetry.machines[0]) ? symmetry : undefined;
  }

  private batchOf(batch: Batch): Batch {
    let pooled = this.batches.get(batch);
    if (!pooled) this.batches.set(batch, (pooled = { ...batch, tasks: batch.tasks.map((task) => this.taskOf(task)) }));
    return pooled;
  }

  private taskOf(task: Task): Task {
    const { options, started } = task;
    if (started) {
      // The pool's outages stand for it.
      const uses = options[0].uses.filter(({ resource }) => !this.poolOf.has(resource));
      return { ...task, options: [{ ...options[0], uses }] };
    }
    const symmetry = this.pooledIn(task);
    if (!symmetry) return task;
    let pooled = this.options.get(options);
    if (!pooled) this.options.set(options, (pooled = symmetry.ways.map(([first]) => options[first])));
    return { ...task, options: pooled };
  }
}
