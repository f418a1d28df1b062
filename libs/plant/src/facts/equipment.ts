import type { Plant } from '../document/plant';
import type { EventOf } from '../events/schema';
import { refuse } from '../input/findings';
import { quoted, unknownName } from '../input/spelling';
import type { Delivery, Tank } from '../site/site';
import type { Span } from '../time/spans';

export type ResourceEvent = EventOf<'resource.down' | 'resource.up' | 'vessel.emptied'>;
export type TankEvent = EventOf<'tank.measured' | 'delivery.planned'>;

export interface Downtime extends Span {
  /** Its latest report. */
  readonly report: EventOf<'resource.down'>;
  readonly first: EventOf<'resource.down'>;
  readonly running: EventOf<'resource.down'>['running'];
  /** It was reported as it began, and no report has ended it. */
  readonly isUnconfirmed: boolean;
  /** Without this, all of them. */
  readonly units?: number;
}

/** `earlier` are the resource's events so far. */
export function checkResourceEvent(
  event: ResourceEvent,
  earlier: readonly ResourceEvent[],
  { resources }: Plant,
): void {
  const { capacity } =
    resources.get(event.resource) ?? refuse('resource', unknownName('resource', event.resource, resources.keys()));
  if (event.type !== 'resource.down') return;
  const { at, from, until, units = capacity } = event;
  if (until < (from ?? at))
    refuse('until', `this is before ${from === undefined ? '"at"' : '"from"'}. Give the time when it should be back.`);
  if (units > capacity)
    refuse('units', `${quoted(event.resource)} has only ${capacity}. Leave this out to take them all down.`);
  if (units < capacity && (event.running ?? 'continues') !== 'continues')
    refuse(
      'running',
      'with only some units down, it is not clear which tasks this means. Leave out "units", or report each task.',
    );
  if (
    typeof event.corrects === 'string' &&
    !earlier.some(({ id, type }) => id === event.corrects && type === event.type)
  )
    refuse(
      'corrects',
      `no resource.down of ${quoted(event.resource)} has the id ${quoted(event.corrects)}. Give true for the latest.`,
    );
}

export function checkTankEvent({ tank }: TankEvent, { tanks }: Plant): void {
  if (!tanks.has(tank)) refuse('tank', unknownName('tank', tank, tanks.keys()));
}

/** The downtimes of one resource that last beyond `since`, from its events in order of arrival. */
export function downtimesOf(events: readonly ResourceEvent[], since: number): Downtime[] {
  return estimatesIn(events).flatMap((estimate) => {
    const { from, units, report, first, running } = estimate;
    if (report.until <= since) return [];
    const end = recoveryOf(estimate, events);
    const to = Math.min(report.until, end);
    return to > since
      ? { from, to, units, report, first, running, isUnconfirmed: end === Infinity && from <= first.at }
      : [];
  });
}

/** One downtime, as its first report and its corrections have it. */
interface Estimate {
  readonly first: EventOf<'resource.down'>;
  /** Of `first`, among the resource's events. */
  readonly place: number;
  report: EventOf<'resource.down'>;
  from: number;
  units?: number;
  running?: Downtime['running'];
}

function estimatesIn(events: readonly ResourceEvent[]): Estimate[] {
  const [estimates, byId] = [[] as Estimate[], new Map<string, Estimate>()];
  events.forEach((report, place) => {
    if (report.type !== 'resource.down') return;
    const { id, at, from, units, corrects, running } = report;
    const known =
      typeof corrects === 'string' ? byId.get(corrects) : corrects ? latestFor(report, estimates, events) : undefined;
    const estimate = known ?? { first: report, place, report, from: from ?? at, units, running };
    if (!known) estimates.push(estimate);
    else if (at >= known.report.at)
      Object.assign(known, {
        report,
        from: from ?? known.from,
        units: units ?? known.units,
        running: running ?? known.running,
      });
    byId.set(id, estimate);
  });
  return estimates;
}

/** What `corrects: true` means: the last downtime that had begun and was not over, by choice one of as many units. */
function latestFor(
  report: EventOf<'resource.down'>,
  estimates: readonly Estimate[],
  events: readonly ResourceEvent[],
): Estimate | undefined {
  const { at, until, from = at, units } = report;
  const meant = estimates.filter((each) => each.from <= Math.max(at, from) && each.from <= until);
  const isMeant = (each: Estimate): boolean =>
    recoveryOf(each, events) > at && (each.report.until >= at || each === meant.at(-1));
  return meant.findLast((each) => each.units === units && isMeant(each)) ?? meant.findLast(isMeant);
}

function recoveryOf({ first, place, from }: Estimate, events: readonly ResourceEvent[]): number {
  let end = Infinity;
  events.forEach((up, index) => {
    // A recovery that was heard first ends only a downtime that was reported, by its `at`, before it.
    if (up.type === 'resource.up' && up.at >= from && (index > place || up.at > Math.max(first.at, from)))
      end = Math.min(end, up.at);
  });
  return end;
}

const wholes = new WeakMap<
  readonly ResourceEvent[],
  { capacity: number; since: number; downtimes: readonly Downtime[] }
>();

/** Those of the whole resource that last beyond `since`. */
export function wholeDowntimesOf(
  events: readonly ResourceEvent[] | undefined,
  capacity: number,
  since: number,
): readonly Downtime[] {
  if (!events) return [];
  let known = wholes.get(events);
  if (!known || known.since > since || known.capacity !== capacity) {
    const downtimes = downtimesOf(events, since).filter(
      ({ units = capacity, from, to }) => units >= capacity && from < to,
    );
    wholes.set(events, (known = { capacity, since, downtimes }));
  }
  return known.downtimes.filter(({ to }) => to > since);
}

/** How many of a resource's units are down at a time. */
export function unitsDown(events: readonly ResourceEvent[], capacity: number, time: number): number {
  const down = downtimesOf(events, time).filter(({ from }) => from <= time);
  return Math.min(
    capacity,
    down.reduce((sum, { units = capacity }) => sum + units, 0),
  );
}

/** The latest measurement by `at`, and then by arrival. */
export function measurementOf(events: readonly TankEvent[]): EventOf<'tank.measured'> | undefined {
  let latest: EventOf<'tank.measured'> | undefined;
  for (const event of events)
    if (event.type === 'tank.measured' && event.at >= (latest?.at ?? -Infinity)) latest = event;
  return latest;
}

/** Those of the plant document, those that came under an earlier one, and those that events planned. */
export function deliveriesOf(
  { deliveries }: Tank,
  past: readonly Delivery[],
  events: readonly TankEvent[],
): Delivery[] {
  const planned = events.flatMap((event) =>
    event.type === 'delivery.planned' ? { at: event.arrives, amount: event.amount } : [],
  );
  return [...deliveries, ...past, ...planned];
}

/** The deliveries that had come by `now` and that a tank no longer lists. One that it lists at the same time corrects them. */
export function deliveriesKept(known: readonly Delivery[], { deliveries }: Tank, now: number): Delivery[] {
  const listed = new Set(deliveries.map(({ at }) => at));
  return known.filter(({ at }) => at <= now && !listed.has(at));
}
