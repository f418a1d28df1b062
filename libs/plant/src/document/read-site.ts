import type { Findings } from '../input/findings';
import { LIMITS } from '../input/limits';
import { quoted, unknownName } from '../input/spelling';
import type { NamedCalendar, Resource, Site, Tank } from '../site/site';
import { timeIn, type Hours } from '../time/calendar';
import { DAY, WEEK } from '../time/duration';
import { TOO_FAR, WEEKDAYS } from '../time/instant';
import { lengthOf, type Span } from '../time/spans';
import { Zone } from '../time/zone';
import { readServicing } from './read-servicing';
import type { WrittenHours, WrittenPlant } from './schema';

const TOO_FAR_TEXT = `this is after the year ${LIMITS.lastYear}`;

/** Reads the shifts, calendars, resources and tanks. */
export function readSite(written: WrittenPlant, zone: Zone, findings: Findings): Site {
  const shifts = mapped(written.shifts, hoursOf);
  refuseOverlaps(shifts, findings);

  const calendars = mapped(written.calendars, (calendar, id): NamedCalendar => {
    const spansOf = (key: 'closed' | 'open'): Span[] =>
      calendar[key].map(({ from, to }, index) => {
        const path = ['calendars', id, key, index, 'to'];
        if (to <= from) findings.error(path, 'this is not after "from". Give a later time.');
        if (to > TOO_FAR)
          findings.warn(path, `${TOO_FAR_TEXT}, so ${key === 'open' ? 'it' : 'the stop'} ends with that year.`);
        return { from: Math.floor(from), to: Math.floor(Math.min(to, TOO_FAR)) };
      });
    if (!calendar.weekly && calendar.closed.length === 0 && calendar.open.length > 0)
      findings.warn(['calendars', id, 'open'], 'with no "weekly", every hour is worked, so this adds nothing.');
    return { id, weekly: calendar.weekly?.map(hoursOf), closed: spansOf('closed'), open: spansOf('open') };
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
    return { id, capacity, byShift, calendar, takes, ...readServicing(id, written, findings) };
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
