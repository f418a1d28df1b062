import type { Plant } from '../document/plant';
import type { EventOf } from '../events/schema';
import { refuse } from '../input/findings';
import { quoted, unknownName } from '../input/spelling';
import type { Delivery } from '../site/site';
import type { Span } from '../time/spans';

export type ResourceEvent = EventOf<'resource.down' | 'resource.up'>;
export type TankEvent = EventOf<'tank.measured' | 'delivery.planned'>;

interface Downtime extends Span {
  /** Without this, all of them. */
  readonly units?: number;
}

export function checkResourceEvent(event: ResourceEvent, { resources }: Plant): void {
  const { capacity } =
    resources.get(event.resource) ?? refuse('resource', unknownName('resource', event.resource, resources.keys()));
  if (event.type === 'resource.up') return;
  const { at, from, until, units = capacity } = event;
  if (until < (from ?? at))
    refuse('until', `this is before ${from === undefined ? '"at"' : '"from"'}. Give the time when it should be back.`);
  if (units > capacity)
    refuse('units', `${quoted(event.resource)} has only ${capacity}. Leave this out to take them all down.`);
}

export function checkTankEvent({ tank }: TankEvent, { tanks }: Plant): void {
  if (!tanks.has(tank)) refuse('tank', unknownName('tank', tank, tanks.keys()));
}

/** The downtimes of one resource that last beyond `since`, from its events in order of arrival. */
export function downtimesOf(events: readonly ResourceEvent[], since: number): Downtime[] {
  return events.flatMap((down, index) => {
    if (down.type !== 'resource.down' || down.until <= since) return [];
    const { at, from = at, units } = down;
    let to = down.until;
    events.forEach((up, place) => {
      // A recovery that was heard first ends only a downtime that was reported, by its `at`, before it.
      if (up.type === 'resource.up' && up.at >= from && (place > index || up.at > Math.max(at, from)))
        to = Math.min(to, up.at);
    });
    return to > since ? { from, to, units } : [];
  });
}

/** The latest measurement by `at`, and then by arrival. */
export function measurementOf(events: readonly TankEvent[]): EventOf<'tank.measured'> | undefined {
  let latest: EventOf<'tank.measured'> | undefined;
  for (const event of events)
    if (event.type === 'tank.measured' && event.at >= (latest?.at ?? -Infinity)) latest = event;
  return latest;
}

export function deliveriesOf(events: readonly TankEvent[]): Delivery[] {
  return events.flatMap((event) =>
    event.type === 'delivery.planned' ? { at: event.arrives, amount: event.amount } : [],
  );
}
