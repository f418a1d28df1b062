import type { Option, Task } from '../problem/problem';
import type { Placement } from '../problem/schedule';

export interface TaskRef {
  readonly batch: string;
  /** Index in the batch. */
  readonly task: number;
}

/** One task where a schedule has it. */
export interface Placed extends TaskRef, Omit<Placement, 'option'> {
  readonly spec: Task;
  readonly option: Option;
}

/** What keeps a task from starting at some time. `waitsFor` is the task that would have to come sooner first. */
export type Cause = { readonly waitsFor?: TaskRef } & (
  | { readonly kind: 'started' | 'now' | 'release' | 'pin' | 'freeze' | 'order' | 'maxWait' | 'calendar' | 'choice' }
  /** Its batch would end earlier before its due date, or be under way for longer. */
  | { readonly kind: 'earliness' | 'flow' }
  /** With a `holder`, that task's product stays in the resource until `waitsFor` starts. */
  | { readonly kind: 'resource'; readonly resource: number; readonly holder?: TaskRef }
  | { readonly kind: 'downtime'; readonly resource: number; readonly from: number; readonly to: number }
  /** With `needsCrew`, the machine is free in time, and the crew is not. */
  | { readonly kind: 'changeover'; readonly resource: number; readonly duration: number; readonly needsCrew?: boolean }
  /** An upkeep of the machine `on` has the resource: that machine, or its crew. */
  | {
      readonly kind: 'upkeep';
      readonly resource: number;
      readonly on: number;
      readonly upkeep: number;
      readonly to: number;
    }
  | { readonly kind: 'tank'; readonly tank: number }
  | { readonly kind: 'rule'; readonly rule: string; readonly period?: number }
);

export interface Delay {
  readonly of: TaskRef;
  readonly cause: Cause;
  /** The task does not fit after a break or a downtime begins, and this keeps it from starting early enough before. */
  readonly beforeBreak?: boolean;
}

export function refOf({ batch, task }: TaskRef): TaskRef {
  return { batch, task };
}
