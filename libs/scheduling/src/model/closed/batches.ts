import { not, TRUE, type Var } from '@panfloor/constraints';
import { isFrozen } from '../../cost/batch';
import type { Limit } from '../../problem/limits';
import { at, type Conditions, enforce, excessOf, type NoLater } from '../conditions';
import type { BatchModel } from '../open/batch-model';
import {
  changeConditions,
  endConditions,
  holdConditions,
  placeConditions,
  runningConditions,
  waitConditions,
} from '../task-limits';
import type { TaskNode } from '../task-node';
import type { Context } from './context';
import type { Holders } from './holders';
import { addPredecessors } from './predecessors';
import { addEarliness, addFlow } from './waiting';

/** Adds every batch's limits, and the costs of its times. */
export function addBatches(context: Context, holders: Holders): void {
  const { model } = context;
  const { now, makespanWeight } = model.problem;
  const lastNodes: TaskNode[] = [];
  let startedEnd = now;
  for (const member of model.batches.values()) {
    const { id, tasks, due, weight = 1, deadline } = member.batch;
    const last = lastOf(member);
    const end = tasks.reduce((latest, { started }) => Math.max(latest, started?.end ?? latest), -Infinity);
    addTasks(context, member, holders);
    if (due !== undefined) addLateness(context, last, end, due, weight);
    addEarliness(context, member, last, end);
    addFlow(context, member, last, end);
    addSameMachines(context, member);
    if (deadline !== undefined) {
      addLimit(context, { kind: 'deadline', batch: id }, [
        [...endConditions(last, deadline), ...runningConditions(member.batch, deadline)],
      ]);
    }
    for (const node of last) lastNodes.push(node);
    startedEnd = Math.max(startedEnd, end);
  }
  addLateness(context, lastNodes, startedEnd, now, makespanWeight);
}

/** The nodes that may end last. */
function lastOf({ nodes }: BatchModel): TaskNode[] {
  const followed = new Set(nodes.flatMap((node) => (node?.present === TRUE ? node.task.after : [])));
  return nodes.filter((node, index): node is TaskNode => node !== undefined && !followed.has(index));
}

function addTasks(context: Context, member: BatchModel, holders: Holders): void {
  const { batch, nodes } = member;
  const { model, engine, baseline } = context;
  const { problem } = model;
  nodes.forEach((node, task) => {
    const name = { batch: batch.id, task };
    const freed = node ? node.freed : holders.freedOf(batch.tasks[task]);
    if (freed !== undefined) addLimit(context, { kind: 'hold', ...name }, holdConditions(batch, nodes, task, freed));
    if (!node) return;
    const { pin, id } = node.task;
    const former = baseline?.get(batch.id)?.get(id);
    const frozen = former && isFrozen(problem, former) ? former : undefined;
    addLimit(context, { kind: 'maxWait', ...name }, [
      ...waitConditions(batch, nodes, node),
      ...addPredecessors(context, member, node),
    ]);
    if (pin) addLimit(context, { kind: 'pin', ...name }, placeConditions(node, pin));
    if (frozen) addLimit(context, { kind: 'freeze', ...name }, placeConditions(node, frozen));
    if (former && problem.changeWeight) addCost(context, changeConditions(node, former), problem.changeWeight);
    engine.advice.setIdeal(node.start, pin?.start ?? frozen?.start ?? problem.now);
  });
}

function addSameMachines({ engine, guard }: Context, { nodes }: BatchModel): void {
  const groups = new Map<number, Var>();
  for (const node of nodes) {
    const group = node?.task.sameMachine;
    if (!node || group === undefined) continue;
    const machines = [...new Set(node.task.options.map(({ machine = -1 }) => machine))];
    if (!groups.has(group)) groups.set(group, engine.newVarOf(machines));
    for (const on of machines) {
      const isThere = node.options.where(({ machine = -1 }) => machine === on);
      engine.addClause([not(guard), not(isThere), engine.equals(groups.get(group) as Var, on)]);
    }
  }
}

/** What started work has already run over is a cost of its own, so that a lone last task needs no further variable. */
function addLateness(
  context: Context,
  last: readonly TaskNode[],
  startedEnd: number,
  due: number,
  weight: number,
): void {
  const sunk: NoLater[] = startedEnd > due ? [{ early: at(startedEnd), late: at(due), given: [] }] : [];
  addCost(context, [sunk, endConditions(last, Math.max(due, startedEnd))], weight);
}

function addCost({ engine, costs }: Context, conditions: Conditions, weight: number): void {
  if (weight > 0) costs.push(...excessOf(engine, conditions, weight));
}

function addLimit({ engine, limits }: Context, limit: Limit, conditions: Conditions): void {
  if (conditions.length === 0) return;
  limits.push({
    limit,
    enforce: (guard) => enforce(engine, conditions, guard),
    excess: () => excessOf(engine, conditions),
  });
}
