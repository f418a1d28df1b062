import type { Future, RuleSpec } from '@panfloor/constraints';

/**
 * Everything that is to be planned. Times, units, amounts and values are whole numbers, and times stay below 2^30;
 * only weights may have fractions.
 *
 * A problem is immutable. Its successor shares every batch, rule, resource, tank and calendar that has not changed,
 * because the planner finds what is new by comparing references.
 */
export interface Problem {
  /** No task that has not started begins before this. */
  readonly now: number;
  readonly resources: readonly Resource[];
  readonly batches: readonly Batch[];
  readonly calendars?: readonly Calendar[];
  readonly tanks?: readonly Tank[];
  readonly rules?: readonly Rule[];
  /** The cost of each unit of time from `now` to the last end. */
  readonly makespanWeight: number;
  /**
   * The cost of each unit of time by which a task that has not started moves from the last plan. A move to an earlier
   * time is free if the task keeps its machine and option.
   */
  readonly changeWeight?: number;
  /** Where positive, tasks that the last plan starts before `now + freeze` keep their time and machine if they can. */
  readonly freeze?: number;
  /** The cost of each unit of a changeover's duration, as far as that fits between `now` and the task that it is for. */
  readonly changeoverWeight?: number;
  /** Nothing will arrive and nothing will be taken back, so the planner may treat every fact as permanent. */
  readonly final?: boolean;
  /**
   * A floor follows the plans, and will not run quite as planned. With a `changeWeight`, re-planning then weighs
   * slack and calm beside the cost, so a schedule that is not proved may cost a little more than the cheapest known.
   */
  readonly hedging?: Hedging;
}

/** People notice when a task that was to start within `near` of now changes its machine, or slips by over `slip`. */
export interface Hedging {
  readonly near: number;
  readonly slip: number;
}

/**
 * Working time as ascending instants: work stops at the first, resumes at the second, and so on. There is an even
 * number of them, so time before the first and after the last is working time.
 */
export type Calendar = readonly number[];

export interface Resource {
  readonly capacity: number;
  /** Units that planned work cannot have. Outages may overlap each other and started tasks, in any order. */
  readonly outages?: readonly Outage[];
  /** Only at capacity 1. A pair of families that is not listed needs no changeover. */
  readonly changeovers?: readonly Changeover[];
  /** Every family that can ever run here. A later task of any of them may offer a way round a long changeover. */
  readonly families?: readonly number[];
  /** Of the tasks that have started here, the one that started last, even if its batch has left the problem. */
  readonly last?: { readonly family: number; readonly end: number };
  /** No changeover falls between a task that holds it and one that follows that task in its batch. */
  readonly holdsWithoutChangeover?: boolean;
  /** Only at capacity 1, and at most `MOST_UPKEEPS`. */
  readonly upkeep?: readonly Upkeep[];
  /** For each upkeep, the use since the last one. Running tasks count in full. By default there is none, as of `now`. */
  readonly usage?: readonly Usage[];
}

/**
 * Cleaning or servicing that use brings on. It takes its machine, and never gives way: no task that has not started ends
 * there beyond a limit. For `time`, a task that holds the machine ends when it frees it.
 */
export interface Upkeep {
  /** At least 1. */
  readonly duration: number;
  /** The most tasks, working time and clock time from the end of one to the end of any task before the next. */
  readonly every: { readonly tasks?: number; readonly work?: number; readonly time?: number };
  readonly crew?: readonly Use[];
  /** It must fit in one stretch of this. */
  readonly calendar?: number;
}

export interface Usage {
  readonly tasks: number;
  readonly work: number;
  /** The end of the last upkeep. */
  readonly since: number;
}

export interface Outage {
  readonly from: number;
  readonly to: number;
  readonly units: number;
}

/** The least time from when one task frees the resource to the start of the next, unless that one has started. */
export interface Changeover {
  readonly from: number;
  readonly to: number;
  readonly duration: number;
  /** What the changeover holds. With a crew, it takes place right before the next task, and not before `now`. */
  readonly crew?: readonly Use[];
  /** With a crew, it must fit in one stretch of this, unless it is pausable. */
  readonly calendar?: number;
  /** Only the working time of `calendar` counts, and the crew is free outside it. */
  readonly pausable?: boolean;
  /** Added to the objective each time. */
  readonly cost?: number;
}

export interface Tank {
  readonly capacity: number;
  /** The level before the flows of any task in the problem. It may lie outside 0 and `capacity`. */
  readonly level: number;
  /** Changes at known times from `now` on; a negative amount is a collection. */
  readonly deliveries?: readonly { readonly at: number; readonly amount: number }[];
}

export interface Batch {
  readonly id: string;
  readonly tasks: readonly Task[];
  readonly due?: number;
  /** The cost of each unit of time by which the batch's last end passes `due`. */
  readonly weight?: number;
  /** The cost of each unit of time by which its last end comes before `due`. */
  readonly earlyWeight?: number;
  /** The cost of each unit of time from its first start to its last end. */
  readonly flowWeight?: number;
  /** A limit on the last end of the tasks that are not done. */
  readonly deadline?: number;
  readonly lags?: readonly Lag[];
  /** Work of other batches that must end before those of its tasks start which follow none. It never gives way. */
  readonly after?: readonly Predecessor[];
  /** For hedging: how much longer it takes if more tasks come, as with one more round of an open loop. */
  readonly furtherWork?: number;
}

export interface Predecessor {
  /** A batch that is listed earlier. A batch or a task that is not in the problem counts as over. */
  readonly batch: string;
  /** The id of a task there. Without it, all its tasks. */
  readonly task?: string;
  /** With `task`: a limit on the time from its end, of the same kind as an option's. */
  readonly maxWait?: number;
}

/** start(to) >= start(from) + length, by index in the batch. It never gives way, and may be negative. */
export interface Lag {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

export interface Task {
  /** Unique in its batch, and the same from one problem to the next. */
  readonly id: string;
  /** The planner picks one. A started task has exactly one. */
  readonly options: readonly Option[];
  /** The tasks that it follows, by index in the batch; they form no cycle. Ignored once it has started. */
  readonly after: readonly number[];
  readonly release?: number;
  /** It is planned, but may never come. */
  readonly expected?: boolean;
  /** A later task may come between it and those that it follows, as after an open loop. */
  readonly afterOpenLoop?: boolean;
  /** What happened. It is exempt from every constraint, and may overload a resource. */
  readonly started?: Started;
  readonly pin?: Pin;
  /** A limit on its start, of the same kind as a longest wait. */
  readonly startBy?: number;
  /**
   * For each `choice` in a batch the planner takes one `route`, and leaves out the tasks of the others. Order and waits
   * apply only between tasks that are both in the plan. No task of a choice that is still to be made has started.
   */
  readonly branch?: { readonly choice: number; readonly route: number };
  /**
   * The tasks of a batch that have the same number here, and have not started, run on one `machine`. Their options
   * offer the same machines. It never gives way.
   */
  readonly sameMachine?: number;
}

export interface Started {
  /** At most `now`. */
  readonly start: number;
  /** At most `now` if done; otherwise the expected end, which is at least `now`. */
  readonly end: number;
  readonly done: boolean;
  /** For a gradual task that runs: its option's amounts flow from this time to `end`. At most `now`; by default `start`. */
  readonly flowsFrom?: number;
}

export interface Pin {
  readonly start?: number;
  readonly machine?: number;
}

/** One way to do a task: a mode on a machine. */
export interface Option {
  /** Working time. An option of no duration uses no resource and keeps no calendar. */
  readonly duration: number;
  /** Each resource at most once, `machine` included. Unless the task has started, no use exceeds the capacity. */
  readonly uses: readonly Use[];
  /** The resource that this option picks among alternatives; what pins and the freeze go by. */
  readonly machine?: number;
  /** Limits on the time from the end of each task that it follows to its own start. */
  readonly minWait?: number;
  readonly maxWait?: number;
  /** In place of those: it starts at least this long after each of them has started, and ends no sooner than they do. */
  readonly startsAfter?: number;
  readonly family?: number;
  readonly calendar?: number;
  /** It starts in working time, stops outside it, and keeps its resources meanwhile. Otherwise it fits in one stretch. */
  readonly pausable?: boolean;
  /** A capacity-1 resource among `uses` that stays occupied until every task that follows this one has started. */
  readonly holds?: number;
  /** What the tasks that it follows hold stays occupied until it ends, unless it uses that resource itself. */
  readonly empties?: boolean;
  /** Its draws and fills flow evenly over its working time. */
  readonly gradual?: boolean;
  /** Taken at the start. Those of a started task count only if it is gradual, since `Tank.level` has the others. */
  readonly draws?: readonly Flow[];
  /** Added at the end. A done task has none. */
  readonly fills?: readonly Flow[];
  /** What it adds to the sequence of the rules that read each series; nothing where undefined. */
  readonly values?: readonly (number | undefined)[];
}

export interface Use {
  readonly resource: number;
  readonly units: number;
  /** For an option, on a resource of capacity 2 or more: it has the units only in the working time of this. */
  readonly calendar?: number;
}

export interface Flow {
  readonly tank: number;
  readonly amount: number;
}

/** A constraint on `history` followed by the values in `series` of the tasks in `scope`. */
export interface Rule {
  readonly id: string;
  readonly spec: RuleSpec;
  readonly series: number;
  readonly scope: Scope;
  /** Values of work that is past. A task whose value is here has none in `series`. For periods: those of the first. */
  readonly history?: readonly number[];
  /** What may still follow the planned tasks. Absent once the rule has closed. */
  readonly future?: Future;
  /** What each unit of violation counts as excess, so that rules in different units add up. Whole; by default 1. */
  readonly excessWeight?: number;
  /** While it is open, the cost of each unit by which the plan misses the exact form. */
  readonly shortfallWeight?: number;
  /** With this, the rule never binds, and each unit of its violation that is certain costs this much. */
  readonly softWeight?: number;
}

export type Scope =
  /** The tasks of these batches, in the order of `tasks`; with `firstTasks`, only that many of each. */
  | { readonly per: 'batches'; readonly batches: readonly string[]; readonly firstTasks?: number }
  /**
   * One sequence for each period (from, to], of the tasks that end in it, in no order. `bounds` lists from and to of
   * each, ascending. Shortfall, and the cost of a period with no task, count only in periods that begin before `lookAheadTo`.
   */
  | { readonly per: 'period'; readonly bounds: readonly number[]; readonly lookAheadTo: number }
  /** The tasks that have not started and use a capacity-1 resource, in running order. */
  | { readonly per: 'resource'; readonly resource: number };
