import type { Future } from '@panfloor/constraints';
import { isSame, type Rule, type Scope } from '@panfloor/scheduling';
import type { Batch, BatchTask } from '../facts/batch';
import type { Way } from '../recipes/recipe';
import type { RuleCode } from '../rules/code';
import type { Sequence } from './sequence';

/** A rule, and what it weighs in the problem. */
export interface Weighed {
  readonly code: RuleCode;
  readonly series: number;
  readonly weights: Pick<Rule, 'excessWeight' | 'shortfallWeight' | 'softWeight'>;
}

/** The times that a problem is made for. */
export interface Horizon {
  readonly now: number;
  /** Calendars and periods are exact up to here. */
  readonly reach: number;
}

/** What a rule reads of a batch in a plan. */
export interface PlacedBatch {
  readonly batch: Batch;
  readonly end: number;
  readonly rows: readonly {
    readonly index: number;
    readonly task: BatchTask;
    readonly way: Way;
    readonly state: 'planned' | 'running' | 'done';
    readonly start: number;
    readonly end: number;
  }[];
}

/** What the lines of a plan are drawn from. */
export interface Listing {
  readonly now: number;
  /** What ended before this is left out. */
  readonly since: number;
  readonly live: readonly PlacedBatch[];
}

/** Follows one rule through the facts, and keeps each of its sequences' `Rule` for as long as that stays the same. */
export abstract class Tracker {
  readonly code: RuleCode;
  /** By scope, the sequences that the planner can still affect. */
  protected readonly binding = new Map<string, Rule>();

  constructor(readonly weighed: Weighed) {
    this.code = weighed.code;
  }

  abstract update(old: Batch | undefined, batch: Batch | undefined): void;

  abstract rules(horizon: Horizon): Iterable<Rule>;

  /** Those of a rule per batch are listed with their batches, and not here. */
  abstract sequences(listing: Listing): Iterable<Sequence>;

  /** The scope, as the plan names it, of a limit of this rule. */
  scopeOf(id: string, _period?: number): string {
    return id.slice(id.indexOf(' ') + 1);
  }

  protected bind(name: string, scope: Scope, history: readonly number[], future: Future | undefined): void {
    const { series, weights, code } = this.weighed;
    const rule = { id: `${series} ${name}`, spec: code.spec, series, scope, history, future, ...weights };
    if (!isSame(rule, this.binding.get(name))) this.binding.set(name, rule);
  }
}

/** The series of the rule that a limit names, which is also its place among the plant's rules. */
export function seriesOf(id: string): number {
  return Number.parseInt(id);
}
