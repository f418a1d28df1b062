import type { Rule } from '../problem/problem';
import { nearPeriods, periodOf, type Periods, Tariff } from '../cost/rule';
import type { Claim } from './claim';
import { Ledger } from './ledgers';
import type { Gang, LiveTask } from './live';

/** One period of a rule, with the booked tasks that end in it. */
export class PeriodLedger extends Ledger {
  readonly tasks: LiveTask[] = [];
  readonly from: number;
  readonly to: number;

  constructor(
    tariff: Tariff,
    claim: Claim,
    private readonly period: number,
  ) {
    super(tariff, claim);
    const { bounds } = tariff.rule.scope as Periods;
    this.from = bounds[2 * period];
    this.to = bounds[2 * period + 1];
  }

  members(): LiveTask[] {
    return this.tasks;
  }

  score(): void {
    this.tally.clear();
    this.priceWith(undefined, false).chargeTo(this.tally, this.period);
  }

  /** The price with one more value; with `yielding`, less the tasks that the claim can move. */
  priceWith(value: number | undefined, yielding: boolean): Tariff {
    const word = this.beginWord(this.period === 0);
    const { series } = this.rule;
    for (const task of this.tasks) {
      if (!yielding || task.started || !this.claim.outranks(task.gang)) word.push(task.way.values[series] as number);
    }
    if (value !== undefined) word.push(value);
    return this.tariff.priceInPeriod(word, this.period);
  }

  /** Whether one more value adds more excess here than it would have in a period of its own. */
  isFullFor(value: number, yielding: boolean): boolean {
    const withIt = this.priceWith(value, yielding).excess;
    if (withIt === 0) return false;
    const added = withIt - this.priceWith(undefined, yielding).excess;
    return added > 0 && added > this.tariff.price([value], false).excess;
  }

  /** The gang with the greatest key of those that the claim can move. */
  obstacle(): Gang | null {
    let found: Gang | null = null;
    for (const { gang, started } of this.tasks) {
      if (!started && this.claim.outranks(gang) && (!found || gang.key > found.key)) found = gang;
    }
    return found;
  }
}

/** A rule on periods. A period gets its ledger when it first counts. */
export class Quota {
  readonly ledgers = new Map<number, PeriodLedger>();
  readonly series: number;
  private readonly tariff: Tariff;

  constructor(
    readonly rule: Rule,
    private readonly periods: Periods,
    private readonly claim: Claim,
  ) {
    this.series = rule.series;
    this.tariff = new Tariff(rule);
    const counted = Math.max(nearPeriods(periods), rule.history && periods.bounds.length > 0 ? 1 : 0);
    for (let period = 0; period < counted; period++) this.open(period);
  }

  ledgerAt(end: number): PeriodLedger | undefined {
    const period = periodOf(this.periods, end);
    return period < 0 ? undefined : (this.ledgers.get(period) ?? this.open(period));
  }

  private open(period: number): PeriodLedger {
    const ledger = new PeriodLedger(this.tariff, this.claim, period);
    this.ledgers.set(period, ledger);
    return ledger;
  }
}
