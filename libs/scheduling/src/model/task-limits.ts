import { FALSE, type Lit, TRUE, type Var } from '@panfloor/constraints';
import { keepsOption } from '../cost/batch';
import { WRONG_MACHINE } from '../problem/limits';
import { emptiesSlowly } from '../problem/order';
import type { Batch, Option, Pin } from '../problem/problem';
import type { Former } from '../problem/schedule';
import { at, type Condition, type Conditions, type NoLater } from './conditions';
import type { Nodes } from './precedences';
import { isHolding, type Moment, type TaskNode } from './task-node';

// Each limit of a batch as conditions on its nodes. None at all means that the batch has no such limit.

export function startOf({ start }: TaskNode): Moment {
  return { variable: start, offset: 0 };
}

export function isPlanned({ present, comes }: TaskNode): Lit[] {
  return [present, comes];
}

/** For a pin, and for a place in the last plan that is frozen. */
export function placeConditions(node: TaskNode, { start, machine }: Pin): Conditions {
  const given = isPlanned(node);
  const conditions: Condition[] = [];
  if (start !== undefined) {
    conditions.push({ early: startOf(node), late: at(start), given }, { early: at(start), late: startOf(node), given });
  }
  if (machine !== undefined) {
    conditions.push({
      literal: node.options.where((option) => option.machine !== machine),
      excess: WRONG_MACHINE,
      given,
    });
  }
  return conditions.map((condition) => [condition]);
}

/** Their excess is the minutes that count as change. */
export function changeConditions(node: TaskNode, former: Former): Conditions {
  const given = isPlanned(node);
  const differs = node.options.where(({ machine }, option) => !keepsOption(former, option, machine));
  const later = { early: startOf(node), late: at(former.start), given };
  const sooner = { early: at(former.start), late: startOf(node), given: [...given, differs] };
  return differs === FALSE ? [[later]] : [[later], [sooner]];
}

export function waitConditions({ tasks }: Batch, nodes: Nodes, node: TaskNode): Conditions {
  const { task, options } = node;
  const groups: NoLater[][] = [];
  if (task.startBy !== undefined)
    groups.push([{ early: startOf(node), late: at(task.startBy), given: isPlanned(node) }]);
  if (options.items.every(({ maxWait }) => maxWait === undefined)) return groups;
  const waits = [...new Set(options.items.flatMap(({ maxWait }) => maxWait ?? []))];
  for (const before of task.after) {
    const earlier = nodes[before];
    const end = earlier?.end ?? at(tasks[before].started?.end ?? 0);
    const conditionFor = (wait: number): NoLater => ({
      early: startOf(node),
      late: { variable: end.variable, offset: end.offset + wait },
      given: [
        options.where(({ maxWait = Infinity }) => maxWait <= wait),
        node.comes,
        ...(earlier ? isPlanned(earlier) : []),
      ],
    });
    groups.push(waits.map(conditionFor));
  }
  return groups;
}

/** The task at `index` keeps its vessel until `freed`, and none of its followers takes the product out later. */
export function holdConditions({ tasks }: Batch, nodes: Nodes, index: number, freed: Var): Conditions {
  const holder = nodes[index];
  const holding = (test: (option: Option) => boolean): Lit[] =>
    holder ? [holder.options.where((option) => isHolding(option) && test(option)), holder.comes] : [TRUE];
  const vessels = [...new Set(tasks[index].options.filter(isHolding).map(({ holds }) => holds as number))];
  const followers = nodes.filter((node): node is TaskNode => node?.task.after.includes(index) === true);
  const late = { variable: freed, offset: 0 };
  const group = followers.flatMap((node) => [
    { early: startOf(node), late, given: [...holding(() => true), ...isPlanned(node)] },
    ...vessels.flatMap((vessel) => {
      const slowly = node.options.where((option) => emptiesSlowly(option, vessel));
      return slowly === FALSE
        ? []
        : { early: node.end, late, given: [...holding(({ holds }) => holds === vessel), slowly, node.comes] };
    }),
  ]);
  return group.length > 0 ? [group] : [];
}

/** These nodes end by `time`. */
export function endConditions(nodes: readonly TaskNode[], time: number): NoLater[] {
  return nodes.map((node) => ({ early: node.end, late: at(time), given: isPlanned(node) }));
}

/** The batch's running tasks end by `time`, which is no matter of choice. */
export function runningConditions({ tasks }: Batch, time: number): NoLater[] {
  const late = tasks.flatMap(({ started }) => (started && !started.done && started.end > time ? [started.end] : []));
  return late.map((end) => ({ early: at(end), late: at(time), given: [] }));
}
