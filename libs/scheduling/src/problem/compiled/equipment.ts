import type { Calendar, Problem, Use } from '../problem';
import { ChangeoverTable, type Crew, type Demand } from './changeover-table';

/** Where the units of a shared resource lie in the word of its profile. */
interface Field {
  readonly profile: number;
  readonly shift: number;
}

/**
 * The resources of a problem, as timing sees them. One of capacity 1 is a machine, and has a running order. Any other,
 * and any crew, is shared. The free units of several shared resources are packed into one word, each under a guard bit,
 * so that one subtraction takes from them all and shows whether any ran out. Each such word has a profile over time.
 */
export class Equipment {
  /** By resource. */
  readonly changeovers: readonly (ChangeoverTable | undefined)[];
  readonly fields: readonly (Field | undefined)[];
  /** By profile. */
  readonly guards: number[] = [];
  readonly capacities: number[] = [];

  constructor(private readonly problem: Problem) {
    const { resources } = problem;
    const crews = new Set<number>();
    for (const { changeovers = [] } of resources)
      for (const { crew = [] } of changeovers) for (const { resource } of crew) crews.add(resource);
    let used = Infinity;
    this.fields = resources.map(({ capacity }, resource) => {
      if (capacity === 1 && !crews.has(resource)) return undefined;
      const bits = 32 - Math.clz32(capacity);
      if (used + bits >= 31) {
        this.guards.push(0);
        this.capacities.push(0);
        used = 0;
      }
      const field = { profile: this.guards.length - 1, shift: used };
      const guard = 1 << (used + bits);
      this.guards[field.profile] |= guard;
      this.capacities[field.profile] |= guard | (capacity << used);
      used += bits + 1;
      return field;
    });
    this.changeovers = resources.map(({ changeovers }) =>
      changeovers?.some(({ duration }) => duration > 0)
        ? new ChangeoverTable(changeovers, (uses, calendar) => this.crewOf(uses, calendar))
        : undefined,
    );
  }

  /** Whether it also describes a later problem. */
  suits({ resources, calendars = [] }: Problem): boolean {
    const { resources: old, calendars: oldCalendars = [] } = this.problem;
    return (
      resources.length === old.length &&
      resources.every((each, at) => each.capacity === old[at].capacity && each.changeovers === old[at].changeovers) &&
      oldCalendars.length === calendars.length &&
      oldCalendars.every((calendar, at) => calendar === calendars[at])
    );
  }

  capacityOf(resource: number): number {
    return this.problem.resources[resource].capacity;
  }

  calendarOf(index: number | undefined): Calendar | undefined {
    const calendar = index === undefined ? undefined : this.problem.calendars?.[index];
    return calendar?.length ? calendar : undefined;
  }

  demandsOf(uses: readonly Use[]): Demand[] {
    const demands: { profile: number; need: number }[] = [];
    for (const { resource, units } of uses) {
      const field = this.fields[resource];
      if (!field || units === 0) continue;
      const known = demands.find(({ profile }) => profile === field.profile);
      if (known) known.need |= units << field.shift;
      else demands.push({ profile: field.profile, need: units << field.shift });
    }
    return demands;
  }

  private crewOf(uses: readonly Use[], calendar: number | undefined): Crew {
    const isTooLarge = uses.some(({ resource, units }) => units > this.capacityOf(resource));
    return { demands: isTooLarge ? [] : this.demandsOf(uses), calendar: this.calendarOf(calendar), isTooLarge };
  }
}
