import { atLeast, atMost, type Engine, type Lit, not, TRUE } from '@panfloor/constraints';
import { mayOverlap } from '../problem/order';
import type { Batch, Option, Task } from '../problem/problem';
import type { TaskNode } from './task-node';

/** The nodes of a batch in the order of its tasks, with none for a task that has started. */
export type Nodes = readonly (TaskNode | undefined)[];

/**
 * Adds the order and shortest waits that are not at the root yet. One pass each way brings the bounds to where they will
 * rest: left to propagation, each task of a long chain would send a wave along all the others.
 */
export function addPrecedences(engine: Engine, batch: Batch, nodes: Nodes): void {
  nodes.forEach((node, index) => {
    if (!node) return;
    link(engine, batch, nodes, index);
    const { start, end, task } = node;
    if (end.variable !== start)
      engine.addClause([atLeast(end.variable, engine.min(start) + leastOf(task, 'duration'))]);
  });
  for (const node of nodes.toReversed()) {
    if (!node) continue;
    const { start, end, task } = node;
    if (end.variable !== start) engine.addClause([atMost(start, engine.max(end.variable) - leastOf(task, 'duration'))]);
    const latest = engine.max(start) - leastOf(task, 'minWait');
    for (const { end: before, present, comes } of mayOverlap(task) ? [] : node.followed) {
      const binds = engine.isTrue(present) && (task.expected || engine.isTrue(comes));
      if (binds) engine.addClause([atMost(before.variable, latest - before.offset)]);
    }
  }
}

export function leastOf({ options }: Task, key: 'duration' | 'minWait'): number {
  return options.reduce((least, option) => Math.min(least, option[key] ?? 0), Infinity);
}

function link(engine: Engine, { tasks }: Batch, nodes: Nodes, index: number): void {
  const node = nodes[index];
  if (!node) return;
  const { task } = node;
  for (const before of followedBy(tasks, task)) {
    const earlier = nodes[before];
    if (!earlier) {
      const { start = -Infinity, end = -Infinity } = tasks[before].started ?? {};
      forEachOverlap(node, (lag, chosen) => {
        engine.addClause([not(chosen), atLeast(node.start, start + lag)]);
        engine.addClause([not(chosen), atLeast(node.end.variable, end - node.end.offset)]);
      });
      if (end <= node.followedEnd) continue;
      node.followedEnd = end;
      forEachWait(node, (wait, chosen) => engine.addClause([not(chosen), atLeast(node.start, end + wait)]));
    } else if (!node.followed.includes(earlier)) {
      node.followed.push(earlier);
      if (earlier.task.expected && !task.expected) node.followedIfItComes.push(earlier);
      const binds = [earlier.present, task.expected ? TRUE : earlier.comes];
      forEachWait(node, (wait, chosen) => {
        const condition = node.part.extend(() => engine.allOf([...binds, chosen]));
        engine.addDifference(earlier.end.variable, earlier.end.offset + wait, node.start, condition);
      });
      forEachOverlap(node, (lag, chosen) => {
        const condition = node.part.extend(() => engine.allOf([...binds, chosen]));
        engine.addDifference(earlier.start, lag, node.start, condition);
        engine.addDifference(earlier.end.variable, earlier.end.offset - node.end.offset, node.end.variable, condition);
      });
    }
  }
}

export function addLags(engine: Engine, { tasks, lags = [] }: Batch, nodes: Nodes): void {
  for (const { from, to, length } of lags) {
    const [first, second] = [nodes[from], nodes[to]];
    if (!second) continue;
    const binds = [second.present, second.comes, first?.present ?? TRUE, first?.comes ?? TRUE];
    const condition = second.part.extend(() => engine.allOf(binds));
    if (first) engine.addDifference(first.start, length, second.start, condition);
    else engine.addClause([not(condition), atLeast(second.start, (tasks[from].started?.start ?? 0) + length)]);
  }
}

/** Every task that this one cannot end before, nor start before the end of unless it overlaps. */
export function ancestorsOf(tasks: readonly Task[], task: Task, through = (_task: Task): boolean => true): Set<number> {
  const found = new Set(task.after);
  for (const index of found) {
    const ancestor = tasks[index];
    if (!ancestor.started && !ancestor.branch && through(ancestor)) for (const next of ancestor.after) found.add(next);
  }
  return found;
}

/** What a certain task follows if the expected ones before it do not come, it follows in any case. */
function followedBy(tasks: readonly Task[], task: Task): Iterable<number> {
  if (task.expected || !task.after.some((before) => tasks[before].expected)) return task.after;
  const ancestors = ancestorsOf(tasks, task, ({ expected }) => expected === true);
  return [...ancestors].filter((before) => !tasks[before].expected || task.after.includes(before));
}

function forEachWait({ options, task }: TaskNode, visit: (wait: number, chosen: Lit) => void): void {
  const isSure = !mayOverlap(task);
  if (isSure && options.items.every(({ minWait }) => !minWait)) return visit(0, TRUE);
  const waitOf = ({ minWait = 0, startsAfter }: Option): number => (startsAfter === undefined ? minWait : -1);
  const waits = [...new Set(options.items.map(waitOf))].filter((wait) => wait >= 0).sort((a, b) => a - b);
  waits.forEach((wait, rank) =>
    visit(wait, rank === 0 && isSure ? TRUE : options.where((option) => waitOf(option) >= wait)),
  );
}

function forEachOverlap({ options, task }: TaskNode, visit: (lag: number, chosen: Lit) => void): void {
  for (const lag of mayOverlap(task) ? new Set(options.items.flatMap(({ startsAfter }) => startsAfter ?? [])) : [])
    visit(
      lag,
      options.where(({ startsAfter = -1 }) => startsAfter >= lag),
    );
}
