import type { Batch } from './problem';

/** Where one task lies. */
export interface Placement {
  readonly start: number;
  readonly end: number;
  /** Index in the task's options. */
  readonly option: number;
  /** When it gives up the resource that it `holds`: at least `end`, and equal to it for any other task. */
  readonly freed: number;
  /** Those that come between it and the task before it on each of its machines. */
  readonly upkeep?: readonly PlannedUpkeep[];
}

export interface PlannedUpkeep {
  readonly resource: number;
  /** Index in the resource's `upkeep`. */
  readonly upkeep: number;
  readonly start: number;
}

/** In the order of the batch's tasks; null for a task of a route not taken. */
export type Placements = readonly (Placement | null)[];

/** By batch id. Immutable, and a batch that has not moved keeps its array from one schedule to the next. */
export type Schedule = ReadonlyMap<string, Placements>;

/** Where the last plan put a task. */
export interface Former {
  readonly start: number;
  readonly machine?: number;
  /** Index in the task's options as they were then. Without it, any option on the same machine counts as the same. */
  readonly option?: number;
  readonly upkeep?: readonly PlannedUpkeep[];
}

/** The last plan published before the newest events, by batch id and task id. */
export type Baseline = ReadonlyMap<string, ReadonlyMap<string, Former>>;

export function lastEndOf(schedule: Schedule): number {
  let last = 0;
  for (const placements of schedule.values()) {
    for (const placement of placements) if (placement && placement.end > last) last = placement.end;
  }
  return last;
}

/** By task id. */
export function formersIn({ tasks }: Batch, placements: Placements): Map<string, Former> {
  const formers = new Map<string, Former>();
  placements.forEach((placement, index) => {
    if (!placement) return;
    const { id, options } = tasks[index];
    const { start, option, upkeep } = placement;
    formers.set(id, { start, option, machine: options[option].machine, upkeep });
  });
  return formers;
}
