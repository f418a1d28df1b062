import {
  type Engine,
  FAR,
  type Future,
  type Lit,
  meaningOf,
  not,
  type OpenConstraint,
  openRule,
  Part,
  TRUE,
  type Var,
  ZERO,
} from '@panfloor/constraints';
import { isSame } from '../../primitives/equality';
import { type Sequence, type Source, termOf, valuesOf } from './sequences';

const NOTHING_FOLLOWS: Future = { values: [], count: 0 };

/** One sequence of a rule as an open constraint. Arrivals are added to it, and on closing it takes its exact form. */
export class RuleModel {
  /** A hard rule binds where this holds. */
  readonly guard: Lit = TRUE;
  /** For a soft rule: at least the violation that is certain. */
  readonly violation: Var = ZERO;
  private readonly part: Part;
  private readonly constraint: OpenConstraint;

  constructor(
    private readonly engine: Engine,
    public sequence: Sequence,
  ) {
    const { spec, future, softWeight } = sequence.rule;
    this.part = new Part(engine);
    if (softWeight === undefined) this.guard = this.part.extend(() => engine.newBool());
    else this.violation = this.part.extend(() => engine.newVar(0, FAR));
    this.constraint = this.part.extend(() => {
      const terms = sequence.sources.map((source) => termOf(engine, sequence, source));
      const { guard, violation: cost } = this;
      const constraint = openRule(engine, spec, { terms, future: future ?? NOTHING_FOLLOWS, guard, cost });
      if (!future) constraint.close();
      return constraint;
    });
  }

  /** Follows the sequence if it has only grown or closed as foreseen. Otherwise it changes nothing, and returns false. */
  follow(sequence: Sequence): boolean {
    const { rule, sources } = sequence;
    const { future, series, spec } = this.sequence.rule;
    const isAlike = placeOf(sequence) === placeOf(this.sequence) && series === rule.series && isSame(spec, rule.spec);
    const added = isAlike ? this.addedTo(sources) : undefined;
    if (!added) return false;
    const isUnchanged = added.length === 0 && isSame(future, rule.future);
    if (!isUnchanged) {
      const values = added.map((source) => (typeof source === 'number' ? [source] : valuesOf(source, series)));
      if (!future || !foresees(future, values, rule.future ?? NOTHING_FOLLOWS)) return false;
      this.part.extend(() => this.grow(sequence, added));
    }
    this.sequence = sequence;
    return true;
  }

  lift(): void {
    if (this.guard !== TRUE) this.engine.addClause([not(this.guard)]);
    this.part.remove();
  }

  private grow(sequence: Sequence, added: readonly Source[]): void {
    const { future } = sequence.rule;
    for (const source of added) {
      const { variable, presence } = termOf(this.engine, sequence, source);
      this.constraint.add(variable, presence);
    }
    if (future) this.constraint.foresee(future);
    else this.constraint.close();
  }

  /** The sources that are new, unless an old one has gone or, where order matters, a new one comes before it. */
  private addedTo(sources: readonly Source[]): Source[] | undefined {
    const { rule, sources: known } = this.sequence;
    const added: Source[] = [];
    let matched = 0;
    for (const source of sources) {
      if (source !== known[matched]) added.push(source);
      else if (added.length > 0 && meaningOf(rule.spec).dependsOnOrder) return undefined;
      else matched++;
    }
    return matched === known.length ? added : undefined;
  }
}

/** Where a task must be to count. A period goes by its times, since its number falls as earlier ones pass. */
function placeOf({ rule: { scope }, period = 0 }: Sequence): string {
  if (scope.per === 'period') return `${scope.bounds[2 * period]} to ${scope.bounds[2 * period + 1]}`;
  return scope.per === 'resource' ? `on ${scope.resource}` : '';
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
