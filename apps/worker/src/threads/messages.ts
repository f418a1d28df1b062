import type { Plan } from '@panfloor/plant';
import type { LogPage, NewAlert } from '@panfloor/store';
import type { Closings } from '../in-thread/closings';

/** A plan as it leaves its thread. `serial` counts the plans that its planner has handed out. */
export interface Offer extends Pick<Plan, 'json' | 'event' | 'now' | 'proved' | 'status' | 'score' | 'withdrawn'> {
  readonly alerts: readonly NewAlert[];
  readonly serial: number;
}

/** What can be asked of a plant's planner, in the order of one round. */
export interface Calls {
  /** Ends its search. Returns the serial of its last plan; no plan of that search comes after the answer. */
  halt(): number;
  read(page: LogPage): void;
  /** `lastPlan` is the stored plan's text, where that is not the planner's own last plan. */
  repair(lastPlan: string | undefined): Offer;
  /** Returns at once. Better plans come as notices. */
  search(): void;
  /** How many threads may search for it from now on, its own among them. */
  lend(threads: number): void;
  /** Ends all its threads but its own. */
  recall(): void;
  /** The periods that are over by its last plan, given the end of the last closed one of each kind. */
  closings(lastEnds: Record<string, number | undefined>): Closings;
  snapshot(): Uint8Array;
  close(): void;
}

/** `planner` names one planner of one plant: a plant that is rebuilt gets a new one. */
export interface Request<Method extends keyof Calls = keyof Calls> {
  readonly id: number;
  readonly planner: number;
  readonly method: Method;
  readonly args: Parameters<Calls[Method]>;
}

export type Answer = { readonly id: number } & ({ readonly result: unknown } | { readonly error: Error });

/** What a search comes to. */
export type Finding = { readonly offer: Offer } | { readonly error: Error };

/** What a search says unasked. */
export type Notice = Finding | { readonly isSearching: boolean };

export type Message = Answer | (Notice & { readonly planner: number });
