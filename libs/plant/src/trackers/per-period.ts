import type { Rule } from '@panfloor/scheduling';
import { endOf, type Batch, type BatchTask } from '../facts/batch';
import type { State } from '../facts/state';
import { allWays, type Way } from '../recipes/recipe';
import { hoursOf, type NamedCalendar } from '../site/site';
import { workedIn } from '../time/calendar';
import { NEVER } from '../time/instant';
import { Periods, type Period, type PeriodKind } from '../time/periods';
import { doneTerm, isHistory, type Sequence } from './sequence';
import { Tracker, type Horizon, type Listing, type Weighed } from './tracker';

/** The terms of the finished tasks of one period, by batch, and its sequence for as long as they stay the same. */
interface Ledger {
  readonly terms: Map<string, number[]>;
  past?: Sequence;
}

export class PerPeriod extends Tracker {
  private readonly periods: Periods;
  private readonly ledgers = new Map<Period, Ledger>();
  /** From the one that is not over yet, up to the reach. */
  private coming: readonly Period[] = [];
  private bound: readonly Period[] = [];
  private reach = -Infinity;
  /** The hours of each way that has a term. */
  private readonly hours: readonly (readonly NamedCalendar[])[];
  private readonly idle = new WeakMap<Period, boolean>();

  constructor(
    weighed: Weighed,
    private readonly state: State,
    kind: PeriodKind,
  ) {
    super(weighed);
    this.periods = new Periods(kind, state.plant.zone, state.plant.shifts);
    const ways = [...state.plant.recipes.values()]
      .flatMap(allWays)
      .filter((way) => this.code.termOf(way) !== undefined);
    const all = ways.map(({ uses, duration }) => (duration > 0 ? hoursOf(state.plant, uses) : []));
    this.hours = [
      ...new Map(all.map((calendars) => [JSON.stringify(calendars.map(({ id }) => id)), calendars])).values(),
    ];
  }

  update(old: Batch | undefined, batch: Batch | undefined): void {
    for (const { ledger, id } of this.entriesOf(old)) ledger.terms.delete(id);
    for (const { ledger, id, term } of this.entriesOf(batch))
      ledger.terms.set(id, [...(ledger.terms.get(id) ?? []), term]);
  }

  rules({ now, reach }: Horizon): Iterable<Rule> {
    if (reach !== this.reach || (this.coming.at(0)?.to ?? Infinity) <= now)
      this.coming = this.periods.within({ from: now, to: reach });
    this.reach = reach;
    const first = this.coming.at(0);
    if (!first || this.code.alphabet.length === 0) return [];
    this.bindClosing(now);
    const { done, brokenAt } = this.pastOf(first, now);
    this.bound = (brokenAt === undefined ? this.coming : this.coming.slice(1)).filter((period) => !this.isIdle(period));
    // The last period takes in all later time, so that no plan gains by going beyond the reach.
    const bounds = [...this.bound.flatMap(({ from, to }) => [from, to]), this.coming[this.coming.length - 1].to, NEVER];
    // This moves only when another period comes within the look-ahead, so that the rule seldom changes.
    const lookAheadTo =
      this.coming.find(({ from }) => from >= now + this.state.plant.planning.lookAhead)?.from ??
      bounds[bounds.length - 2];
    this.bind('', { per: 'period', bounds, lookAheadTo }, this.bound[0] === first ? done : [], this.code.anyFuture);
    return this.binding.values();
  }

  *sequences({ now, since, live }: Listing): Iterable<Sequence> {
    if (this.code.alphabet.length === 0) return;
    const { clock, plant } = this.state;
    let [from, to] = [Math.min(now, clock?.first ?? now), now + Math.max(1, plant.planning.lookAhead)];
    for (const [period, { terms }] of this.ledgers) if (terms.size > 0) from = Math.min(from, period.from);
    for (const { end } of live) to = Math.max(to, end);
    const periods = this.periods.within({ from: Math.max(since, from - 1), to });
    const planned: (number[] | undefined)[] = [];
    for (const { rows } of live) {
      for (const { way, state, end } of rows) {
        const term = state === 'done' ? undefined : this.code.termOf(way);
        const index = term === undefined ? -1 : indexHolding(periods, end);
        if (index >= 0) (planned[index] ??= []).push(term as number);
      }
    }
    for (const [index, period] of periods.entries()) {
      const [past, terms] = [this.pastOf(period, now), planned[index]];
      // Work that ends just as the period closes may yet make up its minimum.
      const isMadeUp = terms && !past.future && this.code.meaning.holds([...past.done, ...terms]);
      if (terms) yield { ...past, planned: terms, brokenAt: isMadeUp ? undefined : past.brokenAt };
      else if (period.to > from || past.done.length > 0) yield past;
    }
  }

  override scopeOf(id: string, period = 0): string {
    return super.scopeOf(id) || (this.bound.at(period)?.scope ?? 'later');
  }

  /** A period that is over just now still holds the work that ends now, so for that minute its exact form binds. */
  private bindClosing(now: number): void {
    for (const scope of this.binding.keys()) if (scope !== '') this.binding.delete(scope);
    const period = this.periods.holding(now);
    if (period?.to !== now || !this.canEndAt(now)) return;
    const { done, brokenAt } = this.pastOf(period, now);
    const { scope, from, to } = period;
    if (brokenAt === undefined && !this.isIdle(period))
      this.bind(scope, { per: 'period', bounds: [from, to], lookAheadTo: from }, done, undefined);
  }

  /** Whether some unfinished task with a term is running up to now, or has no length. */
  private canEndAt(now: number): boolean {
    const hasTerm = (way: Way): boolean => this.code.termOf(way) !== undefined;
    const canEnd = (task: BatchTask): boolean => {
      const { run, ways } = task;
      if (!run) return ways.possible.some((way) => way.duration === 0 && hasTerm(way));
      return run.end === undefined && endOf(task, run, now) === now && hasTerm(run.way);
    };
    return [...this.state.batches.byId.values()].some(({ live, tasks }) => live && tasks.some(canEnd));
  }

  private pastOf(period: Period, now: number): Sequence {
    const ledger = this.ledgerOf(period);
    const future = period.to > now ? this.code.anyFuture : undefined;
    if (!ledger.past || ledger.past.future !== future) {
      const terms = [...ledger.terms.values()].flat().sort((a, b) => a - b);
      const isIdle = this.isIdle(period);
      const isBroken = isHistory(
        this.code,
        { terms, leading: terms, isPending: isIdle || future !== undefined },
        future,
      );
      ledger.past = {
        scope: period.scope,
        done: terms,
        planned: [],
        future,
        isIdle,
        brokenAt: isBroken ? Math.min(now, period.to) : undefined,
      };
    }
    return ledger.past;
  }

  /** Whether none of the rule's steps could be on shift in it. */
  private isIdle(period: Period): boolean {
    const { zone } = this.state.plant;
    if (!this.idle.has(period))
      this.idle.set(
        period,
        this.hours.every((calendars) => workedIn(calendars, zone, period) === 0),
      );
    return this.idle.get(period) as boolean;
  }

  private ledgerOf(period: Period): Ledger {
    if (!this.ledgers.has(period)) this.ledgers.set(period, { terms: new Map() });
    return this.ledgers.get(period) as Ledger;
  }

  /** Also marks their ledgers as changed. */
  private *entriesOf(batch: Batch | undefined): Generator<{ ledger: Ledger; id: string; term: number }> {
    for (const task of batch?.tasks ?? []) {
      const term = doneTerm(this.code, task);
      const period = term === undefined ? undefined : this.periods.holding(Math.floor(task.run?.end ?? 0));
      if (!batch || !period || term === undefined) continue;
      const ledger = this.ledgerOf(period);
      ledger.past = undefined;
      yield { ledger, id: batch.id, term };
    }
  }
}

function indexHolding(periods: readonly Period[], end: number): number {
  let [low, high] = [0, periods.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (periods[middle].to < end) low = middle + 1;
    else high = middle;
  }
  return low < periods.length && periods[low].from < end ? low : -1;
}
