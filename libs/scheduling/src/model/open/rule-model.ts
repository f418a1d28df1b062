import {
  type Engine,
  type Future,
  type Lit,
  meaningOf,
  not,
  type OpenConstraint,
  openRule,
  Part,
} from '@panfloor/constraints';
import type { Rule } from '../../problem/problem';
import { isSame } from './equality';
import { type Source, termOf, valuesOf } from './terms';

const NOTHING_FOLLOWS: Future = { values: [], count: 0 };

/**
 * A hard rule on batches as an open constraint, under a guard that outlives arrivals. A new round is added to it, and
 * when its batch closes it takes its exact form.
 */
export class RuleModel {
  readonly guard: Lit;
  private readonly part: Part;
  private readonly constraint: OpenConstraint;

  constructor(
    private readonly engine: Engine,
    public rule: Rule,
    private sources: readonly Source[],
  ) {
    const { spec, series, future } = rule;
    this.part = new Part(engine);
    const guard = (this.guard = this.part.extend(() => engine.newBool()));
    this.constraint = this.part.extend(() => {
      const terms = sources.map((source) => termOf(engine, source, series));
      const constraint = openRule(engine, spec, { terms, future: future ?? NOTHING_FOLLOWS, guard });
      if (!future) constraint.close();
      return constraint;
    });
  }

  /** Follows the rule if it has only grown or closed as foreseen. Otherwise it changes nothing, and returns false. */
  follow(rule: Rule, sources: readonly Source[]): boolean {
    const { future, series, spec } = this.rule;
    const added = series === rule.series && isSame(spec, rule.spec) ? this.addedTo(sources) : undefined;
    if (!added) return false;
    const isUnchanged = added.length === 0 && isSame(future, rule.future);
    if (!isUnchanged) {
      const values = added.map((source) => (typeof source === 'number' ? [source] : valuesOf(source, series)));
      if (!future || !foresees(future, values, rule.future ?? NOTHING_FOLLOWS)) return false;
      this.part.extend(() => this.grow(added, rule.future));
    }
    this.rule = rule;
    this.sources = sources;
    return true;
  }

  lift(): void {
    this.engine.addClause([not(this.guard)]);
    this.part.remove();
  }

  private grow(added: readonly Source[], future: Future | undefined): void {
    for (const source of added) {
      const { variable, presence } = termOf(this.engine, source, this.rule.series);
      this.constraint.add(variable, presence);
    }
    if (future) this.constraint.foresee(future);
    else this.constraint.close();
  }

  /** The sources that are new, unless an old one has gone or, where order matters, a new one comes before it. */
  private addedTo(sources: readonly Source[]): Source[] | undefined {
    const added: Source[] = [];
    let matched = 0;
    for (const source of sources) {
      if (source !== this.sources[matched]) added.push(source);
      else if (added.length > 0 && meaningOf(this.rule.spec).dependsOnOrder) return undefined;
      else matched++;
    }
    return matched === this.sources.length ? added : undefined;
  }
}

/** Whether `future` allowed terms with these values, and after them all that `rest` allows. */
function foresees(future: Future, added: readonly (readonly number[])[], rest: Future): boolean {
  const valuesAt = ({ values }: Future, index: number): readonly number[] =>
    values[Math.min(index, values.length - 1)] ?? [];
  const distinctPlaces = Math.min(rest.count, Math.max(rest.values.length, future.values.length));
  const following = [...added, ...Array.from({ length: distinctPlaces }, (_, index) => valuesAt(rest, index))];
  const isAllowed = (values: readonly number[], index: number): boolean =>
    values.every((value) => valuesAt(future, index).includes(value));
  return added.length + rest.count <= future.count && following.every(isAllowed);
}
