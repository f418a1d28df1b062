import type { Findings, Path } from '../input/findings';
import { LIMITS } from '../input/limits';
import { quoted, unknownName } from '../input/spelling';
import type { Changeover, NamedCalendar, Resource, Site, Tank } from '../site/site';
import { timeIn, type Hours } from '../time/calendar';
import { DAY, WEEK } from '../time/duration';
import { TOO_FAR, WEEKDAYS } from '../time/instant';
import { lengthOf } from '../time/spans';
import { Zone } from '../time/zone';
import type { WrittenHours, WrittenPlant, WrittenResource } from './schema';

const TOO_FAR_TEXT = `this is after the year ${LIMITS.lastYear}`;

/** Reads the shifts, calendars, resources and tanks. */
export function readSite(written: WrittenPlant, zone: Zone, findings: Findings): Site {
  const shifts = mapped(written.shifts, hoursOf);
  refuseOverlaps(shifts, findings);

  const calendars = mapped(written.calendars, ({ weekly, closed }, id): NamedCalendar => {
    closed.forEach(({ from, to }, index) => {
      if (to <= from)
        findings.error(['calendars', id, 'closed', index, 'to'], 'this is not after "from". Give a later time.');
      if (to > TOO_FAR)
        findings.warn(['calendars', id, 'closed', index, 'to'], `${TOO_FAR_TEXT}, so the stop ends with that year.`);
    });
    return {
      id,
      weekly: weekly?.map(hoursOf),
      closed: closed.map(({ from, to }) => ({ from: Math.floor(from), to: Math.floor(Math.min(to, TOO_FAR)) })),
    };
  });

  const resources = mapped(written.resources, (resource, id): Resource => {
    const path = ['resources', id];
    const { capacity, byShift = new Map<string, number>() } = resource;
    const calendar = resource.calendar === undefined ? undefined : calendars.get(resource.calendar);
    if (resource.calendar !== undefined && !calendar) {
      findings.error([...path, 'calendar'], unknownName('calendar', resource.calendar, calendars.keys()));
    }
    for (const [shift, units] of byShift) {
      if (!shifts.has(shift)) findings.error([...path, 'byShift', shift], unknownName('shift', shift, shifts.keys()));
      if (units > capacity)
        findings.error([...path, 'byShift', shift], `this is above the capacity. Raise that to ${units}.`);
    }
    const takes = resource.takes && { min: resource.takes.min ?? 0, max: resource.takes.max ?? Infinity };
    if (takes && takes.min > takes.max)
      findings.error([...path, 'takes'], 'min is above max, so no batch would fit. Change one.');
    return { id, capacity, byShift, calendar, takes, changeovers: readChangeovers(resource, id, written, findings) };
  });

  const tanks = mapped(written.tanks, ({ capacity = Infinity, minimum, level, deliveries }, id): Tank => {
    if (level > capacity) findings.warn(['tanks', id, 'level'], `this is above the capacity of ${capacity}.`);
    if (minimum > capacity)
      findings.error(['tanks', id, 'minimum'], `this is above the capacity of ${capacity}. Lower it.`);
    else if (level < minimum) findings.warn(['tanks', id, 'level'], `this is below the minimum of ${minimum}.`);
    deliveries.forEach(({ at }, index) => {
      if (at >= TOO_FAR) findings.error(['tanks', id, 'deliveries', index, 'at'], `${TOO_FAR_TEXT}. Check the year.`);
    });
    return { id, capacity, minimum, level, deliveries };
  });
  return { zone, shifts, resources, tanks };
}

export function mapped<From, To>(
  things: ReadonlyMap<string, From> | undefined,
  read: (thing: From, id: string) => To,
): Map<string, To> {
  return new Map([...(things ?? [])].map(([id, thing]) => [id, read(thing, id)]));
}

function hoursOf({ days, from, to }: WrittenHours): Hours {
  return { days: days.map((day) => WEEKDAYS.indexOf(day)), from, to: to <= from ? to + DAY : to };
}

function refuseOverlaps(shifts: ReadonlyMap<string, Hours>, findings: Findings): void {
  const length = (...hours: Hours[]): number => lengthOf(timeIn(hours, Zone.utc, { from: 0, to: WEEK }));
  const all = [...shifts];
  all.forEach(([id, hours], index) => {
    const other = all.slice(0, index).find(([, earlier]) => length(hours, earlier) < length(hours) + length(earlier));
    if (other) findings.error(['shifts', id], `this overlaps ${quoted(other[0])}. Let one end when the other begins.`);
  });
}

function readChangeovers(resource: WrittenResource, id: string, plant: WrittenPlant, findings: Findings): Changeover[] {
  const path: Path = ['resources', id, 'changeovers'];
  if (resource.changeovers.length > 0 && resource.capacity !== 1) {
    findings.error(
      path,
      'only a resource of capacity 1 can have changeovers. Make each machine a resource of its own.',
    );
  }
  const pairs = new Set<string>();
  return resource.changeovers.map(({ from, to, duration, uses = new Map<string, number>() }, index) => {
    if (pairs.size === pairs.add(JSON.stringify([from, to])).size) {
      findings.error([...path, index], `${quoted(from)} to ${quoted(to)} is listed twice. Keep one.`);
    }
    for (const crew of uses.keys()) {
      const at = [...path, index, 'uses'];
      if (!plant.resources?.has(crew)) findings.error(at, unknownName('resource', crew, plant.resources?.keys() ?? []));
      else if (plant.resources.get(crew)?.changeovers.length) {
        findings.error(at, `${quoted(crew)} has changeovers, so it cannot be a crew. Name another resource.`);
      }
    }
    return { from, to, duration, uses };
  });
}
