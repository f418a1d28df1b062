import { type Engine, type Lit, not, Part, TRUE } from '@panfloor/constraints';
import { isFirst } from '../../problem/order';
import type { Batch, Task } from '../../problem/problem';
import { type Conditions, enforce } from '../conditions';
import type { Nodes } from '../precedences';
import { endConditions, holdConditions, placeConditions, runningConditions, waitConditions } from '../task-limits';
import type { TaskNode } from '../task-node';

export type TaskLimitKind = 'pin' | 'maxWait' | 'hold';

/** A guard that is true in every plan that keeps the limit. */
export interface TaskGuard {
  readonly kind: TaskLimitKind;
  readonly node: TaskNode;
  readonly guard: Lit;
}

/** Whether another task may yet come between this one and those that it follows, or one of those may not come. */
function mayFollowOthers({ afterOpenLoop, expected, after }: Task, { tasks }: Batch): boolean {
  return afterOpenLoop === true || (!expected && after.some((before) => tasks[before].expected));
}

/** Then the longest wait of its first tasks is part of the closed model, as is the order that it goes with. */
function waitsAfterOthers({ after = [] }: Batch): boolean {
  return after.some(({ maxWait }) => maxWait !== undefined);
}

/** The limits of a batch that no arrival can lift, each under a guard of its own. */
export class OpenLimits {
  readonly tasks: TaskGuard[] = [];
  deadline: Lit | undefined;
  private readonly part: Part;

  constructor(private readonly engine: Engine) {
    this.part = new Part(engine);
  }

  /** Puts the limits on nodes that are new to this object. */
  cover(batch: Batch, nodes: Nodes, added: readonly TaskNode[]): void {
    for (const node of added) {
      const { task, freed } = node;
      if (task.pin) this.guardTask('pin', node, placeConditions(node, task.pin));
      const isClosed = mayFollowOthers(task, batch) || (isFirst(task) && waitsAfterOthers(batch));
      if (!isClosed) this.guardTask('maxWait', node, waitConditions(batch, nodes, node));
      if (freed === undefined) continue;
      const index = nodes.indexOf(node);
      const mayChange = batch.tasks.some(
        (follower) => follower.after.includes(index) && mayFollowOthers(follower, batch),
      );
      if (!mayChange) this.guardTask('hold', node, holdConditions(batch, nodes, index, freed));
    }
    if (batch.deadline === undefined) return;
    const guard = (this.deadline ??= this.part.extend(() => this.engine.newBool()));
    // The deadline reaches a task that a certain one follows through that one.
    const isSure = (node: TaskNode | undefined): node is TaskNode => node?.present === TRUE && !node.task.expected;
    const followed = new Set(nodes.filter(isSure).flatMap(({ task }) => task.after.map((before) => nodes[before])));
    const last = added.filter((node) => !followed.has(node));
    const conditions = [endConditions(last, batch.deadline), runningConditions(batch, batch.deadline)];
    this.part.extend(() => enforce(this.engine, conditions, guard));
  }

  /** Switches every guard off for good. */
  lift(): void {
    for (const { guard } of this.tasks.splice(0)) this.engine.addClause([not(guard)]);
    if (this.deadline !== undefined) this.engine.addClause([not(this.deadline)]);
    this.deadline = undefined;
    this.part.remove();
  }

  private guardTask(kind: TaskLimitKind, node: TaskNode, conditions: Conditions): void {
    if (conditions.length === 0) return;
    this.part.extend(() => {
      const guard = this.engine.newBool();
      enforce(this.engine, conditions, guard);
      this.tasks.push({ kind, node, guard });
    });
  }
}

/** Whether a batch has only gained tasks, so that the guards on its limits still mean the same. */
export function hasOnlyGrown(before: Batch, batch: Batch): boolean {
  const idsAfter = ({ tasks }: Batch, { after }: Task): string => JSON.stringify(after.map((index) => tasks[index].id));
  const tasks = new Map(batch.tasks.map((task) => [task.id, task]));
  const isAsItWas = (old: Task): boolean => {
    const task = tasks.get(old.id);
    if (!task || task.pin !== old.pin || task.startBy !== old.startBy || task.started?.end !== old.started?.end)
      return false;
    if (task.started?.done !== old.started?.done || mayFollowOthers(old, before) !== mayFollowOthers(task, batch))
      return false;
    return mayFollowOthers(old, before) || idsAfter(before, old) === idsAfter(batch, task);
  };
  return (
    before.deadline === batch.deadline &&
    waitsAfterOthers(before) === waitsAfterOthers(batch) &&
    before.tasks.every(isAsItWas)
  );
}
