import { isSame } from '../../primitives/equality';
import { mayOverlap } from '../../problem/order';
import type { Batch, Task } from '../../problem/problem';
import { ancestorsOf, type Nodes } from '../precedences';
import type { TaskNode } from '../task-node';

/** For each task of a changed batch, its old node if all that the root says of that node is still true. */
export function survivorsIn(batch: Batch, before: Batch, oldNodes: Nodes, now: number): (TaskNode | undefined)[] {
  const { tasks } = batch;
  if ([batch, before].some(({ lags, tasks }) => lags || tasks.some(({ branch }) => branch)))
    return tasks.map(() => undefined);
  const byId = new Map(oldNodes.flatMap((node) => (node ? [[node.task.id, node] as const] : [])));
  const nodes = tasks.map((task) => {
    const node = byId.get(task.id);
    return node && isStillItself(node.task, task, now) ? node : undefined;
  });
  const alive = new Set(nodes);
  const linksStillHold = (node: TaskNode, task: Task): boolean => {
    // The link from an expected task to a certain one is switched off when the expected one is retired.
    const lapses = (earlier: TaskNode): boolean =>
      earlier.task.expected === true && !alive.has(earlier) && node.followedIfItComes.includes(earlier);
    const binding = node.followed.filter((earlier) => !lapses(earlier));
    const isPast = node.followedEnd + Math.max(...node.task.options.map(({ minWait = 0 }) => minWait)) <= now;
    const areAmong = (ancestors: readonly number[]): boolean => {
      const followed = new Set(ancestors.map((before) => nodes[before]));
      const followsAsLate = ancestors.some((before) => (tasks[before].started?.end ?? -Infinity) >= node.followedEnd);
      return (isPast || followsAsLate) && binding.every((earlier) => followed.has(earlier));
    };
    // Listing the ancestors of every task of a long chain would take the square of its length.
    return (
      binding.every((earlier) => alive.has(earlier)) &&
      (areAmong(task.after) || areAmong([...ancestorsOf(tasks, task)]))
    );
  };
  for (let changed = true; changed;) {
    changed = false;
    nodes.forEach((node, index) => {
      if (!node || linksStillHold(node, tasks[index])) return;
      alive.delete(node);
      nodes[index] = undefined;
      changed = true;
    });
  }
  return nodes;
}

function isStillItself(old: Task, task: Task, now: number): boolean {
  const isReleasedNoSooner = (old.release ?? now) <= Math.max(now, task.release ?? now);
  return (
    !task.started &&
    !mayOverlap(task) &&
    (old.expected === true || !task.expected) &&
    isReleasedNoSooner &&
    isSame(old.options, task.options)
  );
}
