import type { Batch, Task } from '../../problem/problem';
import { ancestorsOf, type Nodes } from '../precedences';
import { isSame } from './equality';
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
  for (let changed = true; changed;) {
    changed = false;
    nodes.forEach((node, index) => {
      if (!node || linksStillHold(node, tasks, index, nodes, now)) return;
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
    (old.expected === true || !task.expected) &&
    isReleasedNoSooner &&
    isSame(old.options, task.options)
  );
}

function linksStillHold(node: TaskNode, tasks: readonly Task[], index: number, nodes: Nodes, now: number): boolean {
  const ancestors = [...ancestorsOf(tasks, tasks[index])];
  const longestWait = Math.max(...node.task.options.map(({ minWait = 0 }) => minWait));
  const followsAsLate = ancestors.some((before) => (tasks[before].started?.end ?? -Infinity) >= node.followedEnd);
  // The link from an expected task to a certain one is switched off when the expected one is retired.
  const lapses = (earlier: TaskNode): boolean =>
    node.followedIfItComes.includes(earlier) && earlier.task.expected === true && !nodes.includes(earlier);
  return (
    (followsAsLate || node.followedEnd + longestWait <= now) &&
    node.followed.every((earlier) => lapses(earlier) || ancestors.some((before) => nodes[before] === earlier))
  );
}
