import { FAR } from '@panfloor/constraints';
import { type Breach, keyOf, type Limit } from '../../problem/limits';
import type { Window } from '../../problem/outcome';
import type { BatchModel } from './batch-model';
import type { OpenModel } from './open-model';

export type Windows = ReadonlyMap<string, readonly Window[]>;

/** An upper bound this high comes from the far limit on time, and from no limit of the plant's. */
const UNLIMITED = FAR / 2;

/** Propagates the limits that a plan keeps and no arrival can lift, and leaves the engine there. */
export function propagateKept(model: OpenModel, breaches: readonly Breach[]): void {
  const broken = new Set(breaches.map(({ limit }) => keyOf(limit)));
  const isKept = (limit: Limit): boolean => !broken.has(keyOf(limit));
  const guards = [...model.resources.guards];
  for (const [batch, { limits, nodes }] of model.batches) {
    for (const { kind, node, guard } of limits.tasks)
      if (broken.size === 0 || isKept({ kind, batch, task: nodes.indexOf(node) })) guards.push(guard);
    if (limits.deadline !== undefined && isKept({ kind: 'deadline', batch })) guards.push(limits.deadline);
  }
  for (const { limit, guard } of model.ruleLimits()) if (broken.size === 0 || isKept(limit)) guards.push(guard);
  // The plan itself shows that this succeeds.
  model.engine.propagate(guards);
}

/** The bounds of each start as they stand. A batch whose windows are as in `last` keeps that array. */
export function readWindows(model: OpenModel, last: Windows | undefined): Windows {
  const windows = new Map<string, readonly Window[]>();
  for (const [id, batch] of model.batches) {
    const known = last?.get(id);
    windows.set(
      id,
      known && stillHold(model, batch, known) ? known : batch.nodes.map((_, index) => windowOf(model, batch, index)),
    );
  }
  return windows;
}

function windowOf({ engine }: OpenModel, { batch, nodes }: BatchModel, index: number): Window {
  const node = nodes[index];
  const earliest = node ? engine.min(node.start) : (batch.tasks[index].started?.start ?? 0);
  const latest = node ? engine.max(node.start) : earliest;
  return { earliest, latest: node && latest > UNLIMITED ? null : latest };
}

function stillHold(model: OpenModel, batch: BatchModel, known: readonly Window[]): boolean {
  if (known.length !== batch.nodes.length) return false;
  for (let index = 0; index < known.length; index++) {
    const { earliest, latest } = windowOf(model, batch, index);
    if (earliest !== known[index].earliest || latest !== known[index].latest) return false;
  }
  return true;
}
