import type { Batch, BatchTask } from '../facts/batch';
import { downtimesOf } from '../facts/equipment';
import type { State } from '../facts/state';
import type { PlanDocument, PlanTask } from '../plan/schema';
import type { Way } from '../recipes/recipe';
import type { Resource } from '../site/site';
import { timeIn, type Hours } from '../time/calendar';
import type { Span } from '../time/spans';

/** Sums of decimals come out with tails such as 0.30000000000000004. */
export const rounded = (value: number): number => Number(value.toFixed(6));

/** A task of the plan, with what the facts know of it. */
export interface Booking {
  readonly task: PlanTask;
  readonly batch: Batch;
  readonly known: BatchTask;
  readonly way: Way;
}

/** Leaves out the tasks that events since the plan have taken away. */
export function bookingsOf({ batches }: State, { tasks }: Pick<PlanDocument, 'tasks'>): Booking[] {
  return tasks.flatMap((task) => {
    const batch = batches.byId.get(task.batch);
    const known = batch?.tasks.find(({ step, round }) => step.id === task.step && round === task.round);
    const way = known?.run?.way ?? known?.ways.listed.find(({ on, mode }) => on === task.on && mode === task.mode);
    return batch && known && way ? { task, batch, known, way } : [];
  });
}

interface Shortage extends Span {
  readonly units: number;
  readonly cause: 'down' | 'shift';
}

/** When, in `within`, some of a resource's units are down or not staffed. */
export function shortagesOf(state: State, { id, capacity, byShift }: Resource, within: Span): Shortage[] {
  const { shifts, zone } = state.plant;
  const down = downtimesOf(state.resources.get(id) ?? [], within.from).map(
    ({ from, to, units = capacity }): Shortage => ({ from, to, units, cause: 'down' }),
  );
  const lean = [...byShift].flatMap(([shift, left]) =>
    timeIn([shifts.get(shift) as Hours], zone, within).map((span): Shortage => ({
      ...span,
      units: capacity - left,
      cause: 'shift',
    })),
  );
  return [...down, ...lean].filter(({ from, to, units }) => from < Math.min(to, within.to) && units > 0);
}

/** A change of a quantity: by an amount, or to a measured level. */
export type Step = { readonly at: number } & ({ readonly by: number } | { readonly to: number });

/** The quantity at the start of `within`, and after each instant in it at which it changes. */
export function curveOf(first: number, steps: readonly Step[], within: Span): { at: number; value: number }[] {
  const curve = new Map([[within.from, first]]);
  let value = first;
  // A measurement has seen all that flowed in its own instant.
  for (const step of steps.toSorted((a, b) => a.at - b.at || +('to' in a) - +('to' in b))) {
    if (step.at >= within.to) break;
    value = rounded('to' in step ? step.to : value + step.by);
    curve.set(Math.max(step.at, within.from), value);
  }
  return [...curve].map(([at, value]) => ({ at, value })).filter(({ value }, i, all) => value !== all[i - 1]?.value);
}

export function stepsOf({ from, to }: Span, units: number): Step[] {
  return [
    { at: from, by: units },
    { at: to, by: -units },
  ];
}
