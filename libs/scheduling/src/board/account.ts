import { LIMIT_KINDS, type Score } from '../problem/limits';
import type { Problem } from '../problem/problem';
import { scoreBatch } from '../cost/batch';
import { type FullScore, TANK, Tally } from '../cost/tally';
import type { Claim } from './claim';
import type { Ledger } from './ledgers';
import type { Levels } from './levels';
import type { LiveBatch } from './live';

/** All that has a tally. */
export interface Accounted {
  readonly problem: Problem;
  readonly batches: readonly LiveBatch[];
  readonly tanks: readonly Levels[];
  readonly claim: Claim;
  ledgers(): Ledger[];
}

/** The score of a board, brought up to date by pricing again only what has changed. */
export class Account implements Score {
  readonly excess: number[] = LIMIT_KINDS.map(() => 0);
  batchCost = 0;
  ruleCost = 0;
  /** The sum of the batches' last ends. It costs nothing, but tells apart plans that cost the same. */
  flow = 0;
  lastEnd = 0;
  private lastEndKnown = false;
  private readonly staleBatches: LiveBatch[] = [];
  private readonly staleLedgers: Ledger[] = [];

  constructor(private readonly board: Accounted) {}

  get cost(): number {
    const { makespanWeight, now } = this.board.problem;
    return this.batchCost + this.ruleCost + makespanWeight * (this.lastEnd - now);
  }

  touchBatch(batch: LiveBatch): void {
    if (!batch.stale) this.staleBatches.push(batch);
    batch.stale = true;
  }

  touchLedger(ledger: Ledger): void {
    if (!ledger.stale) this.staleLedgers.push(ledger);
    ledger.stale = true;
  }

  /** Brings `batchCost` alone up to date. A task that is lifted counts where it was. */
  updateBatches(): void {
    const { problem, claim } = this.board;
    for (let batch = this.staleBatches.pop(); batch; batch = this.staleBatches.pop()) {
      const { tally, end } = batch;
      batch.stale = false;
      this.batchCost += this.count(tally, -1);
      tally.clear();
      batch.end = scoreBatch(tally, problem, batch.batch, batch.view, batch.formers);
      this.batchCost += this.count(tally, 1);
      this.flow += batch.end - end;
      if (batch.end >= this.lastEnd) this.lastEnd = batch.end;
      else if (end === this.lastEnd) this.lastEndKnown = false;
      claim.effort += 4 + 2 * batch.tasks.length;
    }
  }

  update(): this {
    const { problem, batches, tanks, claim } = this.board;
    this.updateBatches();
    for (let ledger = this.staleLedgers.pop(); ledger; ledger = this.staleLedgers.pop()) {
      ledger.stale = false;
      this.ruleCost += this.count(ledger.tally, -1);
      ledger.score();
      this.ruleCost += this.count(ledger.tally, 1);
    }
    this.excess[TANK] = 0;
    for (const levels of tanks) {
      if (levels.stale) levels.score(problem.now);
      this.excess[TANK] += levels.tally.excess[TANK];
    }
    if (this.lastEndKnown) return this;
    this.lastEnd = problem.now;
    for (const { end } of batches) if (end > this.lastEnd) this.lastEnd = end;
    this.lastEndKnown = true;
    claim.effort += batches.length >> 1;
    return this;
  }

  /** The score as it stands, which later changes leave alone. */
  snapshot(): Score {
    this.update();
    return { excess: [...this.excess], cost: this.cost };
  }

  /** Adds every tally afresh: for when the parts have changed, and against the drift of sums with fractions. */
  audit(): FullScore {
    const { batches, tanks, problem, claim } = this.board;
    this.lastEndKnown = false;
    this.update();
    const total = new Tally();
    this.flow = 0;
    for (const { tally, end } of batches) {
      total.add(tally);
      this.flow += end;
    }
    this.batchCost = total.cost;
    for (const { tally } of this.board.ledgers()) total.add(tally);
    this.ruleCost = total.cost - this.batchCost;
    for (const { tally } of tanks) total.add(tally);
    total.cost += problem.makespanWeight * (this.lastEnd - problem.now);
    total.excess.forEach((excess, kind) => (this.excess[kind] = excess));
    claim.effort += batches.length;
    return total;
  }

  /** Adds or takes away a tally's excess, and returns its cost with the same sign. */
  private count(tally: Tally, sign: number): number {
    if (tally.breaches.length > 0) tally.excess.forEach((excess, kind) => (this.excess[kind] += sign * excess));
    return sign * tally.cost;
  }
}
