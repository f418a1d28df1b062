import { CostLimit, type Cost, type Lit } from '@panfloor/constraints';
import type { ClosedModel } from '../model/closed/closed-model';
import { costTolerance, LIMIT_KINDS, type LimitKind } from '../problem/limits';
import type { Schedule } from '../problem/schedule';
import type { Scored } from '../cost/scored';
import type { Random } from '../primitives/random';
import { LinearSearch } from './linear-search';
import { type Neighbourhood, Neighbourhoods } from './neighbourhoods/neighbourhoods';
import { wholeCosts } from './whole-costs';

/** The total that is being minimised: the excess of one kind, or after them all the cost. */
interface Stage {
  readonly search: LinearSearch;
  readonly costs: readonly Cost[];
  readonly unit: number;
}

/** A search of one neighbourhood. */
interface Visit {
  readonly neighbourhood: Neighbourhood;
  readonly search: LinearSearch;
  workLeft: number;
}

const COST = LIMIT_KINDS.length;

/** Complete search in one closed model. It settles the excess of each kind of limit one by one, and then the cost. */
export class Prover {
  /** `proved`: nothing beats the best schedule, or there is no schedule. `beyond`: the cost outgrows exact numbers. */
  state: 'searching' | 'proved' | 'beyond' = 'searching';
  /** What the stages before this one have settled. */
  private given: readonly Lit[];
  private readonly neighbourhoods: Neighbourhoods;
  private visit: Visit | undefined;
  /** A visit runs to its end, in the time slices of complete search too. This much of their work it has still to give back. */
  private lent = 0;
  private rank = 0;
  private stage: Stage | undefined;
  private best: Scored | undefined;
  private isAimed = true;
  /** While there is no schedule: the assumptions of each try that is left. */
  private tries: (readonly Lit[])[] | undefined;

  constructor(
    private readonly closed: ClosedModel,
    random: Random,
  ) {
    this.neighbourhoods = new Neighbourhoods(closed.model, random);
    this.given = closed.assumptions;
  }

  /** No schedule with the least excess costs less. */
  get bound(): number {
    return this.rank === COST && this.stage ? this.stage.search.least * this.stage.unit : 0;
  }

  /** Takes note of a better schedule, wherever it was found. */
  follow(best: Scored): void {
    if (best === this.best) return;
    this.best = best;
    this.isAimed = false;
    if (!this.stage) return;
    const total = this.totalOf(best, this.stage.unit);
    this.stage.search.lowerTo(total);
    this.visit?.search.lowerTo(total);
  }

  /** Returns a schedule that the model holds to be better than the best, if it finds one `nearby` or anywhere. */
  advance(work: number, nearby = false): Schedule | undefined {
    const { closed, best } = this;
    if (!best) return this.findAny(work);
    const until = closed.engine.work + work;
    while (this.state === 'searching' && closed.engine.work < until) {
      const stage = (this.stage ??= this.nextStage(best));
      if (!stage) break;
      if (!this.isAimed) closed.aimAt(best.schedule);
      this.isAimed = true;
      if (nearby && this.lent <= 0 && !stage.search.isProved) this.visit ??= this.nextVisit(stage, best);
      const { visit } = this;
      const before = closed.engine.work;
      const found = visit ? this.goOn(visit, until - before) : stage.search.advance(until - before);
      if (Boolean(visit) !== nearby) this.lent += visit ? closed.engine.work - before : before - closed.engine.work;
      if (found) return closed.schedule();
      if (stage.search.isProved) this.settle(stage, best);
    }
    return undefined;
  }

  end(): void {
    this.endVisit();
    this.stage?.search.end();
    this.closed.end();
  }

  private nextVisit({ search }: Stage, { schedule }: Scored): Visit | undefined {
    const neighbourhood = this.neighbourhoods.draw(schedule);
    return (
      neighbourhood && { neighbourhood, search: search.within(neighbourhood.assumptions), workLeft: neighbourhood.work }
    );
  }

  private goOn(visit: Visit, work: number): boolean {
    const { engine } = this.closed;
    const before = engine.work;
    if (visit.search.advance(Math.min(work, visit.workLeft))) return true;
    visit.workLeft -= engine.work - before;
    if (visit.search.isProved || visit.workLeft <= 0) this.endVisit();
    return false;
  }

  private endVisit(): void {
    const { visit } = this;
    visit?.neighbourhood.close(visit.search.isProved);
    visit?.search.end();
    this.visit = undefined;
  }

  private findAny(work: number): Schedule | undefined {
    const { closed, given } = this;
    const tries = (this.tries ??= [[...given, ...LIMIT_KINDS.flatMap((kind) => this.guardsOf(kind))], given]);
    const verdict = closed.engine.solve(tries[0], work);
    if (verdict === 'refuted') tries.shift();
    if (tries.length === 0) this.state = 'proved';
    return verdict === 'solved' ? closed.schedule() : undefined;
  }

  private nextStage(best: Scored): Stage | undefined {
    const { closed } = this;
    while (this.rank < COST && best.score.excess[this.rank] === 0) {
      this.given = [...this.given, ...this.guardsOf(LIMIT_KINDS[this.rank++])];
    }
    const kind = LIMIT_KINDS.at(this.rank);
    const { costs, unit } = wholeCosts(kind ? closed.excessOf(kind) : closed.costs);
    const total = this.totalOf(best, unit);
    if (total > Number.MAX_SAFE_INTEGER / 4) {
      this.state = 'beyond';
      return undefined;
    }
    const search = new LinearSearch(closed.engine, this.given, costs, total, kind && this.guardsOf(kind));
    const { final, rules = [] } = closed.model.problem;
    const isLastUse = !kind && final && best.score.breaches.length === 0;
    if (isLastUse && rules.every(({ scope }) => scope.per !== 'period')) search.commit();
    this.isAimed = false;
    return { search, costs, unit };
  }

  private settle({ search, costs, unit }: Stage, best: Scored): void {
    const { closed } = this;
    if (this.rank === COST) {
      this.state = 'proved';
      return;
    }
    const total = this.totalOf(best, unit);
    this.endVisit();
    search.end();
    this.stage = undefined;
    if (total === 0) return;
    const guard = closed.newGuard();
    closed.build(() => new CostLimit(closed.engine, costs, total, guard));
    this.given = [...this.given, guard];
    this.rank++;
  }

  private totalOf({ score: { excess, cost } }: Scored, unit: number): number {
    return Math.max(0, Math.ceil((excess.at(this.rank) ?? cost - costTolerance(cost)) / unit));
  }

  private guardsOf(kind: LimitKind): Lit[] {
    return this.closed.limitsOf(kind).map(({ guard }) => guard);
  }
}
