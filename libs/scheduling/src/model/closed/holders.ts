import { type Engine, FAR, type Lit, type Var } from '@panfloor/constraints';
import type { Task } from '../../problem/problem';
import type { OpenModel } from '../open/open-model';
import type { ResourceModel } from '../open/resource-model';
import { isHolding } from '../task-node';

/** Started tasks whose product is still in its vessel, since something that follows them has not started. */
export class Holders {
  private readonly freed = new Map<Task, Var>();

  constructor(private readonly model: OpenModel) {
    for (const { batch, nodes } of model.batches.values()) {
      batch.tasks.forEach((task, index) => {
        if (!task.started || !isHolding(task.options[0]) || !nodes.some((node) => node?.task.after.includes(index)))
          return;
        this.freed.set(task, model.engine.newVar(task.started.end, FAR));
      });
    }
  }

  freedOf(task: Task): Var | undefined {
    return this.freed.get(task);
  }

  /** When the task that started last on a resource frees it, if that is still open. */
  freedOfLast({ index }: ResourceModel): Var | undefined {
    const { last } = this.model.problem.resources[index];
    const isLast = ({ started, options: [option] }: Task): boolean =>
      option.holds === index && started?.end === last?.end && option.family === last?.family;
    const all = [...this.freed].flatMap(([task, freed]) => (isLast(task) ? [freed] : []));
    if (all.length <= 1) return all[0];
    const latest = this.model.engine.newVar(-FAR, FAR);
    for (const freed of all) this.model.engine.addDifference(freed, 0, latest);
    return latest;
  }

  /** Keeps all planned work, crews included, out of a vessel until it is freed. */
  block(engine: Engine, guard: Lit): void {
    for (const [{ options }, freed] of this.freed) {
      for (const { start, presence } of this.model.resources.all[options[0].holds ?? 0].constraint.intervals) {
        engine.addDifference(freed, 0, start, engine.allOf([guard, presence]));
      }
    }
  }
}
