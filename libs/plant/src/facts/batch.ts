import type { Plant } from '../document/plant';
import type { BatchEvent, EventOf } from '../events/schema';
import type { Extra, Rounds, Slot } from '../recipes/layout';
import type { Recipe, Way } from '../recipes/recipe';
import type { Span } from '../time/spans';

/** What a batch is asked to keep to. Instants here are minutes since 1970, with seconds as the fraction. */
export interface Terms {
  readonly release?: number;
  readonly due?: number;
  readonly deadline?: number;
  readonly weight?: number;
  readonly quantity?: number;
  /** The batches that must end before it starts. */
  readonly after?: readonly string[];
}

/** A task that has started. It keeps its way whatever becomes of the recipe. */
export interface Run {
  /** For the whole `quantity`, also where an aborted run has done a part. */
  readonly way: Way;
  /** The batch's, or 1 if its recipe has none. It follows the batch's until the run ends. */
  readonly quantity: number;
  /** Each change of that, and what it was before. */
  readonly resized?: readonly Dated<number>[];
  readonly start: number;
  /** False where the start is worked back from the finish. */
  readonly startReported: boolean;
  /** The downtimes for which it pauses. */
  readonly stops?: readonly Stop[];
  /** When it should end by its duration, its calendars and its stops. */
  readonly dueEnd: number;
  readonly end?: number;
  readonly measured?: ReadonlyMap<string, number>;
  /** By tank, what it really took and gave. */
  readonly drawn?: ReadonlyMap<string, number>;
  readonly filled?: ReadonlyMap<string, number>;
  /** For one that was aborted: when, and how much of the quantity was said to be through. */
  readonly aborted?: Dated<number | undefined>;
}

/** In whole minutes. */
export interface Stop extends Span {
  readonly reportedAt: number;
}

interface Pin {
  readonly start?: number;
  readonly on?: string;
}

/** A value that the event with the latest `at` decides, whatever the order of arrival. */
export interface Dated<Value> {
  readonly at: number;
  readonly value: Value;
}

/** All that events have said of one task, planned or not. */
export interface Report {
  readonly step: string;
  readonly round: number | null;
  readonly run?: Run;
  readonly until?: Dated<number>;
  readonly pin?: Dated<Pin | undefined>;
  readonly deferred?: Dated<number | undefined>;
  /** How much of the quantity was through, in the order of time. */
  readonly progress?: readonly Dated<number>[];
  readonly skippedAt?: number;
  readonly abortedAt?: number;
  /** Aborted runs, in the order of time. */
  readonly lost?: readonly Run[];
}

/** What a parent batch says of one that it spawns. It speaks again whenever that changes. */
export interface Spawned {
  readonly type: 'spawned';
  readonly batch: string;
  readonly recipe: string;
  readonly parent: string;
  readonly terms: Terms;
  readonly startBy?: number;
  /** Set while the step that gives rise to it is only planned or running. */
  readonly ahead?: Ahead;
  /** Its cause has been taken back. */
  readonly withdrawn?: boolean;
}

/** What a spawned batch waits for, before it has its cause. */
export interface Ahead {
  /** The key of its parent's task. */
  readonly task: string;
  readonly maxWait?: number;
  /** That task may never come. */
  readonly expected: boolean;
  /** The recipes of the batches that it hangs on which have no cause yet either, and its own. */
  readonly recipes: readonly string[];
}

/** The abort that a downtime brings about. It has the id of that downtime's first report. */
export type Interrupted = EventOf<'task.aborted'> & { readonly isByDowntime: true };

/** A batch is the fold of these, so that it can be folded again without one that is voided. */
export type Happening = BatchEvent | Interrupted | Spawned | { readonly type: 'revised'; readonly plant: Plant };

/** What has been said of a batch. */
export interface Told {
  readonly id: string;
  /** The revision that `recipe` comes from. A batch that is over stays with it. */
  readonly plant: Plant;
  /** Scaled to its quantity. */
  readonly recipe: Recipe;
  readonly terms: Terms;
  readonly changedAt: Readonly<Partial<Record<keyof Terms, number>>>;
  readonly campaign?: string;
  readonly origin?: Spawned;
  readonly cancelledAt?: number;
  /** By loop, the rounds that were planned when `batch.closed` came. */
  readonly closedAt?: ReadonlyMap<string, number>;
  /** By loop, the highest round that `round.added` has made certain. */
  readonly added: ReadonlyMap<string, number>;
  /** In order of arrival. */
  readonly readings: readonly EventOf<'reading'>[];
  /** By task key. */
  readonly reports: ReadonlyMap<string, Report>;
  readonly extras: readonly (Extra & { readonly event: EventOf<'task.added'> })[];
}

export interface BatchTask extends Slot {
  readonly run?: Run;
  /** The end of a running task, as its latest delay or progress has it. */
  readonly until?: number;
  readonly pin?: Pin;
  /** The reading that it may not start without. */
  readonly waitingFor?: string;
  /** The latest such reading, where that did not pass. */
  readonly failed?: EventOf<'reading'>;
  readonly deferredUntil?: number;
  /** How much of the quantity is through, for a task that is not finished. */
  readonly done?: number;
}

/** Product that is left in a vessel, since the step that was to take it out has gone. */
export interface Stranded {
  /** The index of the task that holds it. */
  readonly holder: number;
  readonly lostStep: string;
  readonly lostAt: number;
  /** How long that step would have taken. */
  readonly duration: number;
}

/** A batch and all that follows from what was told. Immutable: an event makes a new one. */
export interface Batch {
  readonly id: string;
  readonly told: Told;
  /** The plant when the batch was added. */
  readonly firstPlant: Plant;
  readonly history: readonly Happening[];
  readonly tasks: readonly BatchTask[];
  /** For each of the recipe's loops. */
  readonly rounds: readonly Rounds[];
  readonly loopEnds: readonly number[];
  readonly cancelled: boolean;
  /** A batch that it spawned has taken the place of its remaining tasks. */
  readonly replaced: boolean;
  readonly stranded: readonly Stranded[];
  readonly open: boolean;
  /** Some task is not done. */
  readonly live: boolean;
}

/** The end of a started task, where one that overruns is taken to end now, or with the stop that it is in. In whole minutes. */
export function endOf({ until }: Pick<BatchTask, 'until'>, run: Run, now: number): number {
  const expected = run.end ?? until ?? run.dueEnd;
  if (run.end !== undefined || expected >= now) return Math.floor(expected);
  return Math.floor(run.stops?.find(({ from, to }) => from <= now && now < to)?.to ?? now);
}

export function later<Value>(old: Dated<Value> | undefined, at: number, value: Value): Dated<Value> {
  return old && old.at > at ? old : { at, value };
}
