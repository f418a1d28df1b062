import type { Batch } from '../facts/batch';
import { stateOf, type Facts } from '../facts/facts';
import type { State } from '../facts/state';
import { calendarsOf, type Resource } from '../site/site';
import { offShift } from '../time/calendar';
import { MS_A_MINUTE, utcText } from '../time/instant';
import { Periods, type Period, type PeriodKind } from '../time/periods';
import type { Span } from '../time/spans';
import { actualEndOf, minutesLate } from './batches';
import { curveOf, rounded, shortagesOf, stepsOf, type Step } from './bookings';
import type { Figures } from './schema';

/** The plant's time, and that of its earliest event, in milliseconds. */
export function clockOf(facts: Facts, wall: number): { readonly first: number; readonly now: number } {
  const state = stateOf(facts);
  const now = state.nowAt(wall);
  return { first: Math.floor(Math.min(now, state.clock?.first ?? now)) * MS_A_MINUTE, now: now * MS_A_MINUTE };
}

/** What the floor has reported up to `now`, in each period that ends after `from` and begins before `to`. All are in milliseconds. */
export function figuresOf(facts: Facts, per: PeriodKind, times: Span & { readonly now: number }): Figures[] {
  const state = stateOf(facts);
  const { zone, shifts, resources } = state.plant;
  const [from, to, now] = [times.from, times.to, times.now].map((ms) => ms / MS_A_MINUTE);
  const periods = new Periods(per, zone, shifts).within({ from, to });
  if (periods.length === 0) return [];
  const whole = { from: periods[0].from, to: Math.max(...periods.map((period) => period.to)) };

  const busy = new Map([...resources.keys()].map((id) => [id, [] as Step[]]));
  const ends: { end: number; late: number }[] = [];
  const [extraRounds, aborts]: number[][] = [[], []];
  for (const batch of state.batches.byId.values()) {
    const end = actualEndOf(batch);
    if (end !== undefined && end < whole.from && !batch.cancelled && !batch.replaced) continue;
    if (end !== undefined && !batch.cancelled) ends.push({ end, late: minutesLate(batch, end) });
    extraRounds.push(...extraRoundStarts(batch));
    for (const { run, lost = [] } of batch.told.reports.values()) {
      for (const { way, start, end, aborted } of run ? [...lost, run] : lost) {
        const span = { from: Math.floor(start), to: Math.floor(aborted?.at ?? end ?? Math.max(start, now)) };
        for (const [id, units] of way.uses) busy.get(id)?.push(...stepsOf(span, units));
        if (aborted) aborts.push(span.to);
      }
    }
  }
  const past = { from: whole.from, to: Math.max(whole.from, Math.min(whole.to, now)) };
  const uses = [...resources.values()].map((resource) => useOf(state, resource, busy.get(resource.id) ?? [], past));
  return periods.map((period) => {
    const ended = ends.filter(({ end }) => period.from < end && end <= period.to);
    return {
      ...headingOf(per, period),
      finished: ended.length,
      late: ended.filter(({ late }) => late > 0).length,
      lateMinutes: ended.reduce((sum, { late }) => sum + late, 0),
      extraRounds: extraRounds.filter((start) => period.from <= start && start < period.to).length,
      aborted: aborts.filter((at) => period.from < at && at <= period.to).length,
      resources: uses.map((use) => use({ from: period.from, to: Math.min(period.to, now) })),
    };
  });
}

function headingOf(per: PeriodKind, period: Period): Pick<Figures, 'per' | 'scope' | 'shift' | 'from' | 'to'> {
  return { per, scope: period.scope, shift: period.shift ?? null, from: utcText(period.from), to: utcText(period.to) };
}

function extraRoundStarts({ tasks, told }: Batch): Iterable<number> {
  const starts = new Map<string, number>();
  for (const { step, round, run } of tasks) {
    const loop = told.recipe.steps.get(step.id)?.loop;
    if (!run || !loop || !round || round <= loop.usually) continue;
    const key = `${round} ${loop.id}`;
    starts.set(key, Math.min(run.start, starts.get(key) ?? Infinity));
  }
  return starts.values();
}

/** Returns the function that gives a resource's figures for any stretch of `within`. */
function useOf(
  state: State,
  resource: Resource,
  busy: Step[],
  within: Span,
): (span: Span) => Figures['resources'][number] {
  const { id, capacity } = resource;
  const off = offShift(calendarsOf(state.plant, [id]), state.plant.zone, within);
  const short = shortagesOf(state, resource, within).flatMap((span) => stepsOf(span, -span.units));
  // Off shift, this takes any curve below zero, where it counts for nothing.
  const closed = off.flatMap((span) => stepsOf(span, -(capacity + 1) * (busy.length + 1)));
  const [inUse, atHand] = [curveOf(0, [...busy, ...closed], within), curveOf(capacity, [...short, ...closed], within)];
  return (span) => {
    const [busy, available] = [inUse, atHand].map((curve) => rounded(areaUnder(curve, span) / capacity));
    return { id, busy, available, utilisation: available > 0 ? rounded(busy / available) : null };
  };
}

function areaUnder(curve: readonly { at: number; value: number }[], { from, to }: Span): number {
  let [low, high] = [0, curve.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (curve[middle].at <= from) low = middle;
    else high = middle;
  }
  let area = 0;
  for (let i = low; i < curve.length && curve[i].at < to; i++) {
    const minutes = Math.min(to, curve[i + 1]?.at ?? to) - Math.max(from, curve[i].at);
    area += Math.max(0, curve[i].value) * Math.max(0, minutes);
  }
  return area;
}
