/**
 * What may give way, from the most reluctant to the most ready. Plans are compared by their total excess in each kind,
 * in this order, and then by cost.
 *
 * - hold: the time from when a task frees what it holds to when the last task that follows it takes the product out.
 * - tank: all that is drawn short and all that spills. Each instant with a flow is a step, and so is each stretch in
 *   which the gradual flows keep their rates. A step is short by what it draws, or by how far it ends below zero if that
 *   is less, and likewise for spills. So it is least when no flow breaks a limit that it could have waited to keep.
 * - maxWait: the time past `maxWait`, for each task followed, in its batch or another, and past `startBy`.
 * - pin: the distance from the pinned start, plus `WRONG_MACHINE` on another machine.
 * - rule: the violation that is certain, for each sequence.
 * - deadline: the time past it.
 * - freeze: as for a pin. A move that is forced is no violation, so this kind is never reported.
 */
export const LIMIT_KINDS = ['hold', 'tank', 'maxWait', 'pin', 'rule', 'deadline', 'freeze'] as const;

export type LimitKind = (typeof LIMIT_KINDS)[number];

/** Another machine counts as much as a day's move. */
export const WRONG_MACHINE = 1440;

/** One limit of a problem. */
export type Limit =
  | { readonly kind: 'hold' | 'maxWait' | 'pin' | 'freeze'; readonly batch: string; readonly task: number }
  | { readonly kind: 'deadline'; readonly batch: string }
  | { readonly kind: 'tank'; readonly tank: number }
  /** `period` counts the periods of the rule's scope from 0. */
  | { readonly kind: 'rule'; readonly rule: string; readonly period?: number };

/** A limit that a schedule exceeds. */
export interface Breach {
  readonly limit: Limit;
  readonly excess: number;
}

export interface Score {
  /** The total for each of `LIMIT_KINDS`. */
  readonly excess: readonly number[];
  readonly cost: number;
}

/** Costs this close are a tie. It is far below any weight, so that no search or proof passes over a cheaper plan. */
export function costTolerance(cost: number): number {
  return 1e-7 + Math.abs(cost) * 1e-13;
}

/** The terms of a cost: five for each of 200,000 tasks. */
const MOST_TERMS = 1_000_000;

/**
 * Whether two scores can be those of one schedule. Each addition rounds by up to half of `EPSILON` of the total, so two
 * long sums of the same terms drift further apart than a tie. That is too coarse to rank plans by.
 */
export function scoresAgree(a: Score, b: Score): boolean {
  const drift = costTolerance(a.cost) + Math.abs(a.cost) * MOST_TERMS * Number.EPSILON;
  return a.excess.every((amount, kind) => amount === b.excess[kind]) && Math.abs(a.cost - b.cost) <= drift;
}

/** Negative where `a` is the better. */
export function compareScores(a: Score, b: Score): number {
  for (let kind = 0; kind < LIMIT_KINDS.length; kind++) {
    if (a.excess[kind] !== b.excess[kind]) return a.excess[kind] - b.excess[kind];
  }
  return Math.abs(a.cost - b.cost) <= costTolerance(a.cost) ? 0 : a.cost - b.cost;
}

/** Equal for two descriptions of one limit, and for no others. */
export function keyOf(limit: Limit): string {
  if (limit.kind === 'tank') return `tank ${limit.tank}`;
  if (limit.kind === 'rule') return `rule ${limit.period ?? ''} ${limit.rule}`;
  return `${limit.kind} ${'task' in limit ? limit.task : ''} ${limit.batch}`;
}
