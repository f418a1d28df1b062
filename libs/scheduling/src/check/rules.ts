import { violationBounds } from '@panfloor/constraints';
import type { Batch, Rule, Scope } from '../problem/problem';
import type { Placements } from '../problem/schedule';
import { countUpTo } from './ascending';
import type { Audit } from './audit';
import type { RunningOrder } from './running-order';

export interface PlacedBatch {
  readonly batch: Batch;
  readonly placements: Placements;
}

type ScopePer<Per> = Extract<Scope, { per: Per }>;
type Placed = ReadonlyMap<string, PlacedBatch>;

interface Verdict {
  readonly word: readonly number[];
  /** By whether the sequence is open. Each is worked out when it is first asked for. */
  readonly bounds: ReturnType<typeof violationBounds>[];
}

/** The last verdict on each of a rule's sequences. Few change from plan to plan, and some measures are costly. */
const verdicts = new WeakMap<Rule, Verdict[]>();

export function scoreRules(audit: Audit, placed: Placed, order: RunningOrder): void {
  for (const rule of audit.problem.rules ?? []) {
    const { scope } = rule;
    if (scope.per === 'period') scorePeriods(audit, rule, scope, placed);
    else if (scope.per === 'batches') scoreWord(audit, rule, 0, wordOfBatches(rule, scope, placed), true);
    else scoreWord(audit, rule, 0, wordOnResource(rule, scope, order), true);
  }
}

function wordOfBatches(rule: Rule, scope: ScopePer<'batches'>, placed: Placed): number[] {
  const word = rule.history?.slice() ?? [];
  for (const id of scope.batches) {
    const member = placed.get(id);
    if (!member) continue;
    const count = Math.min(member.placements.length, scope.firstTasks ?? Infinity);
    for (let index = 0; index < count; index++) {
      const value = valueOf(member, index, rule.series);
      if (value !== undefined) word.push(value);
    }
  }
  return word;
}

function wordOnResource(rule: Rule, scope: ScopePer<'resource'>, order: RunningOrder): number[] {
  const word = rule.history?.slice() ?? [];
  order.forEachTurn((resource, option) => {
    const value = resource === scope.resource ? option.values?.[rule.series] : undefined;
    if (value !== undefined) word.push(value);
  });
  return word;
}

function scorePeriods(audit: Audit, rule: Rule, { bounds, lookAheadTo }: ScopePer<'period'>, placed: Placed): void {
  const words = new Map<number, number[]>();
  const begin = (period: number): number[] => {
    const word = (period === 0 && rule.history?.slice()) || [];
    words.set(period, word);
    return word;
  };
  for (let period = 0; bounds[2 * period] < lookAheadTo; period++) begin(period);
  if (rule.history?.length && bounds.length > 0) begin(0);
  for (const member of placed.values()) {
    member.placements.forEach((placement, index) => {
      const value = valueOf(member, index, rule.series);
      if (!placement || value === undefined) return;
      const passed = countUpTo(bounds, placement.end - 1);
      if (passed % 2 === 1) (words.get(passed >> 1) ?? begin(passed >> 1)).push(value);
    });
  }
  for (const [period, word] of words) scoreWord(audit, rule, period, word, bounds[2 * period] < lookAheadTo);
}

function valueOf({ batch, placements }: PlacedBatch, index: number, series: number): number | undefined {
  const placement = placements[index];
  return placement ? batch.tasks[index].options[placement.option].values?.[series] : undefined;
}

function scoreWord(audit: Audit, rule: Rule, sequence: number, word: number[], withinLookAhead: boolean): void {
  const { spec, softWeight, excessWeight = 1, shortfallWeight } = rule;
  const { bounds } = verdictOn(rule, sequence, word);
  const charge = (term: 'cost' | 'rule', weight: number, future: Rule['future']): void => {
    const { low, high } = (bounds[future ? 1 : 0] ??= violationBounds(spec, word, future));
    // Even out of budget, a broken sequence that is finished never passes for whole.
    const least = low > 0 && audit.mayFallShort?.(spec, word, future) ? Number(!future && !spec.soft) : low;
    audit.doubt[term] += weight * (high - least);
    if (term === 'cost') audit.cost += weight * high;
    else audit.exceed(term, weight * high);
  };
  if (softWeight !== undefined) return charge('cost', softWeight, rule.future);
  charge('rule', excessWeight, rule.future);
  if (withinLookAhead && rule.future && shortfallWeight) charge('cost', shortfallWeight, undefined);
}

function verdictOn(rule: Rule, sequence: number, word: readonly number[]): Verdict {
  let known = verdicts.get(rule);
  if (!known) verdicts.set(rule, (known = []));
  const last = known[sequence];
  if (last?.word.length === word.length && last.word.every((value, index) => value === word[index])) return last;
  return (known[sequence] = { word, bounds: [] });
}
