import { type Engine, meaningOf, TRUE } from '@panfloor/constraints';
import { nearPeriods } from '../../problem/rule-price';
import type { Rule } from '../../problem/problem';
import type { BatchModel } from './batch-model';
import { RuleModel } from './rule-model';
import { type Sequence, sequencesOf, type Source } from './sequences';

// A rule beyond these sizes is rebuilt at almost every event, so it is left to the closed model.
const MOST_BATCHES = 30;
const MOST_BATCHES_IN_PLANT = 150;
const MOST_TERMS = 3000;

/** Rules as open constraints, kept from one problem to the next. */
export class OpenRules {
  /** By rule id. */
  private readonly known = new Map<string, { readonly rule: Rule; readonly models: readonly RuleModel[] }>();

  constructor(
    private readonly engine: Engine,
    private readonly batches: ReadonlyMap<string, BatchModel>,
  ) {}

  all(): RuleModel[] {
    return [...this.known.values()].flatMap(({ models }) => models);
  }

  find({ rule, period }: Sequence): RuleModel | undefined {
    return this.known.get(rule.id)?.models.find(({ sequence }) => sequence.period === period);
  }

  /** Without `changed`, any batch may have. */
  update(rules: readonly Rule[], changed?: ReadonlySet<string>): void {
    const { known } = this;
    for (const rule of rules) {
      const { scope, id } = rule;
      const before = known.get(id);
      const isUntouched =
        changed && (scope.per === 'batches' ? !scope.batches.some((batch) => changed.has(batch)) : changed.size === 0);
      if (before?.rule === rule && isUntouched) continue;
      const left = new Set(before?.models);
      const models = this.openSequencesOf(rule).flatMap((sequence) => {
        for (const model of left) if (model.follow(sequence) && left.delete(model)) return [model];
        const isOpen = (source: Source): boolean =>
          typeof source !== 'number' &&
          (scope.per === 'period' || source.task.options.length > 1 || source.present !== TRUE);
        return sequence.sources.some(isOpen) ? [new RuleModel(this.engine, sequence)] : [];
      });
      for (const model of left) model.lift();
      known.set(id, { rule, models });
    }
    if (known.size === rules.length) return;
    const ids = new Set(rules.map(({ id }) => id));
    for (const [id, { models }] of known) {
      if (ids.has(id)) continue;
      for (const model of models) model.lift();
      known.delete(id);
    }
  }

  /**
   * Those that an arrival only adds to. On a resource a new task may come between two others, which can mend a rule
   * that depends on order. A period beyond the look-ahead is judged only once it has a task.
   */
  private openSequencesOf(rule: Rule): Sequence[] {
    const { batches } = this;
    const { scope, spec } = rule;
    if (scope.per === 'batches') return scope.batches.length > MOST_BATCHES ? [] : sequencesOf(rule, batches, 0);
    if (batches.size > MOST_BATCHES_IN_PLANT || meaningOf(spec).dependsOnOrder) return [];
    const periods = scope.per === 'period' ? nearPeriods(scope) : 1;
    const terms = sequencesOf(rule, batches, 1)[0].sources.length;
    return periods * terms > MOST_TERMS ? [] : sequencesOf(rule, batches, periods);
  }
}
