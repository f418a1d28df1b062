import { type Engine, TRUE } from '@panfloor/constraints';
import type { Rule } from '../../problem/problem';
import type { BatchModel } from './batch-model';
import { RuleModel } from './rule-model';
import { type Source, sourcesOf } from './terms';

/** A rule on more batches than this changes with almost every event, so it is left to the closed model. */
const MOST_BATCHES = 30;

/** The hard rules on batches that can narrow a choice, kept from one problem to the next. */
export class OpenRules {
  readonly byId = new Map<string, RuleModel>();
  private seen = new Set<Rule>();

  constructor(private readonly engine: Engine) {}

  update(rules: readonly Rule[], batches: ReadonlyMap<string, BatchModel>, changed: ReadonlySet<string>): void {
    const ids = new Set<string>();
    for (const rule of rules) {
      const { scope, id } = rule;
      if (scope.per !== 'batches' || rule.softWeight !== undefined || scope.batches.length > MOST_BATCHES) continue;
      ids.add(id);
      if (this.seen.has(rule) && !scope.batches.some((batch) => changed.has(batch))) continue;
      const sources = sourcesOf(rule, batches);
      if (this.byId.get(id)?.follow(rule, sources)) continue;
      this.lift(id);
      if (sources.some(hasChoice)) this.byId.set(id, new RuleModel(this.engine, rule, sources));
    }
    for (const id of this.byId.keys()) if (!ids.has(id)) this.lift(id);
    this.seen = new Set(rules);
  }

  private lift(id: string): void {
    this.byId.get(id)?.lift();
    this.byId.delete(id);
  }
}

function hasChoice(source: Source): boolean {
  return typeof source !== 'number' && (source.task.options.length > 1 || source.present !== TRUE);
}
