import type { Compiled } from '../problem/compiled/compiled';
import { ABSENT, type Mode } from '../problem/compiled/mode';
import type { IdleTime } from '../timing/idle-time';
import type { Tanks } from '../timing/tanks';
import type { Times } from '../timing/times';
import { BatchCosts } from './batch-costs';
import { Hedge } from './hedge';
import { IdleTerm } from './idle-term';
import { BatchRuleTerm, OrderRuleTerm, PeriodRuleTerm } from './rule-terms';
import { TankTerm } from './tank-term';
import type { Term } from './term';
import { Totals } from './totals';

/** The objective and the excess of some times, kept up to date by pricing again only what has changed. */
export class IncrementalCost {
  readonly totals = new Totals();
  readonly hedge: Hedge;
  readonly batches: BatchCosts;
  readonly terms: readonly Term[];
  /** By task. */
  readonly termsOf: readonly (readonly Term[] | undefined)[];
  /** The sum of the terms' spreads. */
  spread = 0;
  private readonly stale: Set<Term>;
  private readonly pricedModes: Mode[];
  /** How much of `times.changed` the batches and the terms have seen. */
  private seenByBatches = 0;
  private seenByTerms = 0;

  constructor(
    compiled: Compiled,
    private readonly times: Times,
    tanks: Tanks,
    idle?: IdleTime,
  ) {
    this.hedge = new Hedge(compiled);
    this.batches = new BatchCosts(compiled, times, this.hedge, this.totals);
    this.terms = [...termsIn(compiled, times, tanks), ...(idle ? [new IdleTerm(idle)] : [])];
    this.stale = new Set(this.terms);
    const size = this.terms.length > 0 ? compiled.size : 0;
    const termsOf = new Array<Term[] | undefined>(size).fill(undefined);
    for (const term of this.terms) for (const task of term.tasks) (termsOf[task] ??= []).push(term);
    this.termsOf = termsOf;
    this.pricedModes = new Array<Mode>(size).fill(ABSENT);
  }

  /** Brings only the batches' part up to date. That part can be read while later tasks still have their old times. */
  updateBatches(): void {
    this.batches.update(this.seenByBatches);
    this.seenByBatches = this.times.count;
  }

  update(): void {
    this.updateBatches();
    if (this.terms.length === 0) return;
    const { termsOf, pricedModes, stale, totals, times } = this;
    for (; this.seenByTerms < times.count; this.seenByTerms++) {
      const task = times.changed[this.seenByTerms];
      const terms = termsOf[task];
      if (terms === undefined) continue;
      const hasOtherMode = pricedModes[task] !== times.mode[task];
      pricedModes[task] = times.mode[task];
      for (const term of terms) if (term.notice(task, hasOtherMode)) stale.add(term);
      this.batches.effort += 20 * terms.length;
    }
    if (stale.size === 0) return;
    for (const term of stale) {
      const { excess, cost, spread } = term;
      this.batches.effort += 50 + term.price();
      totals.excess[term.kind] += term.excess - excess;
      totals.cost += term.cost - cost;
      this.spread += term.spread - spread;
    }
    stale.clear();
  }

  /** Lets the times stand as they are. */
  commit(): void {
    this.update();
    this.times.commit();
    this.seenByBatches = this.seenByTerms = 0;
  }

  /** Goes back to the times of the last commit. The timing must not have any of the changed tasks booked. */
  rollBack(): void {
    const { times } = this;
    times.rollBack();
    const { count } = times;
    // What was never priced needs no pricing back.
    times.count = this.seenByBatches;
    this.batches.update(0);
    times.count = this.seenByBatches = this.seenByTerms > 0 ? count : 0;
    this.seenByTerms = 0;
    this.commit();
  }

  /** Adds the costs up afresh, since sums with fractions drift. */
  recount(): void {
    const { totals } = this;
    totals.cost = this.terms.reduce((sum, { cost }) => sum + cost, 0);
    totals.hedge = 0;
    this.batches.addTo(totals);
  }
}

function termsIn(compiled: Compiled, times: Times, levels: Tanks): Term[] {
  const { tanks = [], rules = [], batches } = compiled.problem;
  const numbers = new Map(rules.length > 0 ? batches.map(({ id }, batch) => [id, batch]) : []);
  return [
    ...tanks.flatMap((_, tank) => (levels.mayBind(tank) ? new TankTerm(compiled, times, tank) : [])),
    ...rules.map((rule) => {
      const { scope } = rule;
      if (scope.per === 'period') return new PeriodRuleTerm(compiled, times, rule);
      if (scope.per === 'resource') return new OrderRuleTerm(compiled, times, rule, scope.resource);
      const members = scope.batches.flatMap((id) => numbers.get(id) ?? []);
      return new BatchRuleTerm(compiled, times, rule, members, scope.firstTasks ?? Infinity);
    }),
  ];
}
