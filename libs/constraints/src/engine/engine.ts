import type { Advice } from './branching';
import { assertInRange, DECISION } from './domains';
import { Equalities } from './equalities';
import { withRoom } from './growth';
import { asBound, atLeast, atMost, type Bound, type Fact, FALSE, FAR, type Lit, not, TRUE, type Var } from './literal';
import type { Part, Removable } from './part';
import { Propagation } from './propagation';
import { Reason } from './reason';
import { Search, type Verdict } from './search';

/** A thousand units of work take about a millisecond. */
const TICKS_PER_WORK = 150;
const NO_ASSUMPTIONS: readonly Lit[] = [];

/**
 * A lazy-clause-generation solver whose model may grow between searches. Adding to it returns to the root, and keeps
 * the root's bounds and all that was learned.
 */
export class Engine {
  /** @internal */
  readonly propagation = new Propagation();
  /** @internal */
  readonly search = new Search(this.propagation);
  private readonly domains = this.propagation.domains;
  private readonly equalities = new Equalities(this);
  private readonly literals = new Reason();
  /** By signed variable: where it last stood in `literals`. */
  private places = new Int32Array(64);
  private part: Part | undefined;

  newVar(min: number, max: number): Var {
    assertInRange(min, max);
    return this.addVariable(min, max, false);
  }

  /** A variable that takes one of `values`, with an equality literal for each. */
  newVarOf(values: readonly number[]): Var {
    return this.equalities.newVarOf(values);
  }

  newBool(): Lit {
    return this.addVariable(0, 1, true) + 1;
  }

  /** The literal `variable = value`, made on first use. */
  equals(variable: Var, value: number): Lit {
    return this.equalities.literalOf(variable, value);
  }

  min(variable: Var): number {
    return this.domains.min(variable);
  }

  max(variable: Var): number {
    return this.domains.max(variable);
  }

  isTrue(literal: Lit): boolean {
    return this.domains.isTrue(literal);
  }

  isFalse(literal: Lit): boolean {
    return this.domains.isFalse(literal);
  }

  /** The values that are left, ascending. */
  valuesOf(variable: Var): number[] {
    return this.equalities.valuesOf(variable);
  }

  /** At least one of the facts holds. */
  addClause(facts: readonly Fact[]): void {
    this.toRoot();
    const { literals, domains } = this;
    literals.size = 0;
    for (const fact of facts) {
      const [variable, bound] = asBound(fact);
      if (domains.max(variable) <= bound) return;
      if (domains.min(variable) <= bound) this.addLiteral(variable, bound);
    }
    if (literals.size === 0) this.search.hasFailed = true;
    else if (literals.size === 2) domains.set(literals.items[0], literals.items[1], DECISION, 0);
    else this.propagation.clauses.add(literals, 0);
  }

  /** `x + gap <= y` wherever `condition` holds. */
  addDifference(x: Var, gap: number, y: Var, condition: Lit = TRUE): void {
    this.toRoot();
    if (this.isFalse(condition) || this.max(x) + gap <= this.min(y)) return;
    if (x === y && gap <= 0) return;
    if (x === y || gap > 2 * FAR) this.addClause([not(condition)]);
    else if (!this.propagation.differences.add(x, gap, y, condition)) this.search.hasFailed = true;
  }

  /** A literal that is true exactly where all of these are. */
  allOf(literals: readonly Lit[]): Lit {
    this.toRoot();
    const open = [...new Set(literals)].filter((literal) => !this.isTrue(literal));
    if (open.some((literal) => this.isFalse(literal))) return FALSE;
    if (open.length <= 1) return open[0] ?? TRUE;
    const all = this.newBool();
    for (const literal of open) this.addClause([not(all), literal]);
    this.addClause([all, ...open.map(not)]);
    return all;
  }

  anyOf(literals: readonly Lit[]): Lit {
    return not(this.allOf(literals.map(not)));
  }

  /** A literal that is true exactly where the fact is. */
  literalOf([variable, bound]: Bound): Lit {
    this.toRoot();
    if (this.max(variable) <= bound) return TRUE;
    if (this.min(variable) > bound) return FALSE;
    const literal = this.newBool();
    this.addClause([not(literal), atMost(variable, bound)]);
    this.addClause([literal, atLeast(variable, bound + 1)]);
    return literal;
  }

  /** Advice on where to look first. It never changes what is a solution. */
  get advice(): Advice {
    return this.search.branching;
  }

  /** Propagates under the assumptions, and stays there so that bounds can be read. On false, see `core`. */
  propagate(assumptions: readonly Lit[] = NO_ASSUMPTIONS): boolean {
    return this.search.assume(assumptions);
  }

  /** Once solved, `min` gives each variable's value. A paused search goes on if it gets the same array again. */
  solve(assumptions: readonly Lit[] = NO_ASSUMPTIONS, work = Infinity): Verdict {
    // What rounding leaves of a budget must still buy a step, or a caller that spends it all would never end.
    return this.search.solve(assumptions, Math.ceil(work * TICKS_PER_WORK));
  }

  /** After a refutation: assumptions that cannot all hold. Empty if the model has no solution at all. */
  get core(): readonly Lit[] {
    return this.search.core;
  }

  /** The work done so far. It does not depend on the machine. */
  get work(): number {
    return this.domains.ticks / TICKS_PER_WORK;
  }

  get variableCount(): number {
    return this.domains.count / 2;
  }

  get learnedCount(): number {
    return this.propagation.clauses.learnedCount;
  }

  /** Undoes all assumptions and decisions. */
  toRoot(): void {
    this.search.backtrack(0);
  }

  /** @internal */
  within<T>(part: Part | undefined, build: () => T): T {
    const outer = this.part;
    this.part = part;
    try {
      return build();
    } finally {
      this.part = outer;
    }
  }

  /** @internal */
  own(member: Removable): void {
    this.part?.members.push(member);
  }

  /** @internal Search no longer fixes the variable, and clauses and differences that name it may be dropped. */
  release(variable: Var): void {
    this.search.release(variable);
    this.equalities.release(variable);
  }

  private addVariable(min: number, max: number, isBoolean: boolean): Var {
    this.toRoot();
    const variable = this.propagation.addVariable(min, max);
    this.search.addVariable(variable, isBoolean);
    this.part?.variables.push(variable);
    return variable;
  }

  /** Of two bounds on one signed variable, a clause needs only the weaker. */
  private addLiteral(variable: Var, bound: number): void {
    const { items, size } = this.literals;
    this.places = withRoom(this.places, variable + 1);
    const at = this.places[variable];
    if (at < size && items[at] === variable) items[at + 1] = Math.max(items[at + 1], bound);
    else {
      this.places[variable] = size;
      this.literals.atMost(variable, bound);
    }
  }
}
