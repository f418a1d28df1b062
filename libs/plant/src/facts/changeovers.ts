import type { EventOf } from '../events/schema';
import { refuse } from '../input/findings';
import { quoted, suggestion, unknownName } from '../input/spelling';
import { changeoverOf } from '../site/changeovers';
import { hoursOf, withMachine, type Changeover, type NamedCalendar, type Resource, type Site } from '../site/site';
import { pausedEnd } from '../time/calendar';
import type { Floor } from './equipment-notices';
import { familiesOn } from './extras';
import { lastRunOn } from './vessels';

export type ChangeoverEvent = EventOf<'changeover.started' | 'changeover.finished'>;

/** A changeover that has started. Times are whole minutes. */
export interface RunningChangeover {
  /** Nothing on a machine that has run nothing. */
  readonly from: string | undefined;
  readonly entry: Changeover | undefined;
  readonly start: number;
  readonly dueEnd: number;
}

/** What a machine is set for. */
export interface Setup {
  readonly family: string;
  /** When it is free. For a changeover that overruns, now. */
  readonly end: number;
  /** A changeover has set it, or is setting it, so a task of that family needs none. */
  readonly isChangedOver: boolean;
  readonly running?: RunningChangeover;
}

export function checkChangeoverEvent({ resource, to }: ChangeoverEvent, { plant }: Floor): void {
  const { changeovers } =
    plant.resources.get(resource) ?? refuse('resource', unknownName('resource', resource, plant.resources.keys()));
  if (changeovers.length === 0)
    refuse('resource', `${quoted(resource)} has no changeovers. Check the name, or add them to the plant.`);
  if (to == null)
    refuse('to', `this is missing, and no task is planned on ${quoted(resource)}. Give the family that it is set for.`);
  const families = familiesOn(plant, resource);
  if (!families.has(to))
    refuse('to', `${quoted(resource)} does not know the family ${quoted(to)}. ${suggestion(to, families)}`);
}

/** The calendars that a changeover pauses for. */
export function breaksOf(site: Site, machine: string, entry: Changeover | undefined): NamedCalendar[] {
  return entry?.onShift ? hoursOf(site, withMachine(machine, entry.uses)) : [];
}

/** The entry that applies before a task of this family. */
export function changeoverAfter(
  machine: Resource,
  setup: Setup | undefined,
  to: string | undefined,
): Changeover | undefined {
  if (!setup || to === undefined || (setup.isChangedOver && setup.family === to)) return undefined;
  return changeoverOf(machine, setup.family, to);
}

/** When a changeover is done that begins at `start`. */
export function changeoverEnd(site: Site, machine: string, entry: Changeover | undefined, start: number): number {
  return entry?.onShift
    ? pausedEnd(breaksOf(site, machine, entry), site.zone, start, entry.duration)
    : start + (entry?.duration ?? 0);
}

/**
 * By its last task and the changeovers that were reported since; nothing if there is neither. With `place` and `until`,
 * as it was before that place in its running order, and up to that time.
 */
export function setupOf(
  floor: Floor,
  machine: Resource,
  now: number,
  place = Infinity,
  until = Infinity,
): Setup | undefined {
  const last = lastRunOn(floor, machine.id, now, place);
  const { family } = last?.run.way ?? {};
  let settled: Setup | undefined =
    last && family !== undefined ? { family, end: last.freed, isChangedOver: false } : undefined;
  let setup = settled;
  const events = floor.changeovers.get(machine.id) ?? [];
  const first = events.findLastIndex(({ at }) => at <= (last?.run.start ?? -Infinity)) + 1;
  for (const { type, at, to } of events.slice(first).filter((event) => event.at <= until)) {
    const [family, minute, freed] = [to as string, Math.floor(at), last?.freed ?? -Infinity];
    if (type === 'changeover.finished') setup = settled = { family, end: Math.max(minute, freed), isChangedOver: true };
    else {
      const entry = changeoverAfter(machine, settled, family);
      const running = {
        from: settled?.family,
        entry,
        start: minute,
        dueEnd: changeoverEnd(floor.plant, machine.id, entry, minute),
      };
      setup = { family, end: Math.max(running.dueEnd, now, freed), isChangedOver: true, running };
    }
  }
  return setup;
}
