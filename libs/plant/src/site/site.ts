import type { Calendar, Hours } from '../time/calendar';
import type { Zone } from '../time/zone';

export interface NamedCalendar extends Calendar {
  readonly id: string;
}

/** An entry of a machine's changeovers. A side that is left out matches any family but the one on the other side. */
export interface Changeover {
  readonly from?: readonly string[];
  readonly to?: readonly string[];
  readonly duration: number;
  /** The crew; empty where the changeover only takes time. */
  readonly uses: ReadonlyMap<string, number>;
  /** It pauses while its machine or its crew is off shift. */
  readonly onShift: boolean;
  readonly cost: number;
}

/** Cleaning or servicing that use brings on. */
export interface Upkeep {
  readonly id: string;
  readonly duration: number;
  readonly every: { readonly tasks?: number; readonly work?: number; readonly time?: number };
  /** The crew. */
  readonly uses: ReadonlyMap<string, number>;
}

export interface Resource {
  readonly id: string;
  readonly capacity: number;
  /** A lower capacity during some shifts. */
  readonly byShift: ReadonlyMap<string, number>;
  readonly calendar?: NamedCalendar;
  readonly changeovers: readonly Changeover[];
  readonly upkeep: readonly Upkeep[];
  /** The batch quantities that it can take. */
  readonly takes?: { readonly min: number; readonly max: number };
}

export interface Delivery {
  readonly at: number;
  /** Negative for a collection. */
  readonly amount: number;
}

export interface Tank {
  readonly id: string;
  /** May be `Infinity`. */
  readonly capacity: number;
  /** The level that must stay in it. */
  readonly minimum: number;
  /** Before any event. */
  readonly level: number;
  readonly deliveries: readonly Delivery[];
}

/** The equipment and its hours: all that a recipe is read against. */
export interface Site {
  readonly zone: Zone;
  readonly shifts: ReadonlyMap<string, Hours>;
  readonly resources: ReadonlyMap<string, Resource>;
  readonly tanks: ReadonlyMap<string, Tank>;
}

/** The calendars that work on all these resources must keep. */
export function calendarsOf(site: Site, resources: Iterable<string>): NamedCalendar[] {
  return [...new Set([...resources].flatMap((id) => site.resources.get(id)?.calendar ?? []))];
}

/** For each shift in which a resource has fewer units than these, a calendar that leaves the shift out. */
export function shortShiftsOf({ resources, shifts }: Site, uses: Iterable<readonly [string, number]>): NamedCalendar[] {
  const short = [...uses].flatMap(([id, units]) =>
    [...(resources.get(id)?.byShift ?? [])].flatMap(([shift, left]) => (left < units ? shift : [])),
  );
  return [...new Set(short)].map((shift) => ({ id: `\0${shift}`, closed: [], breaks: [shifts.get(shift) as Hours] }));
}

/** The calendars in whose working time all these units are on shift. */
export function hoursOf(site: Site, uses: ReadonlyMap<string, number>): NamedCalendar[] {
  return [...calendarsOf(site, uses.keys()), ...shortShiftsOf(site, uses)];
}

/** A crew's units, with the machine that it works on. */
export function withMachine(machine: string, crew: ReadonlyMap<string, number>): Map<string, number> {
  return new Map([[machine, 1], ...crew]);
}
