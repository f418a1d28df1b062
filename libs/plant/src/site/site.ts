import type { Calendar, Hours } from '../time/calendar';
import type { Zone } from '../time/zone';

export interface NamedCalendar extends Calendar {
  readonly id: string;
}

export interface Changeover {
  readonly from: string;
  readonly to: string;
  readonly duration: number;
  /** The crew; empty where the changeover only takes time. */
  readonly uses: ReadonlyMap<string, number>;
}

export interface Resource {
  readonly id: string;
  readonly capacity: number;
  /** A lower capacity during some shifts. */
  readonly byShift: ReadonlyMap<string, number>;
  readonly calendar?: NamedCalendar;
  readonly changeovers: readonly Changeover[];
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
