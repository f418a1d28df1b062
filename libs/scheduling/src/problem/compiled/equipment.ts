import { FAR } from '../calendar';
import { hasChangeovers } from '../changeovers';
import type { Calendar, Problem, Resource, Use } from '../problem';
import { ChangeoverTable, type Crew, type Demand } from './changeover-table';

/** Where the units of a shared resource lie in the word of its profile. */
interface Field {
  readonly profile: number;
  readonly shift: number;
}

/** An upkeep, with `FAR` for a limit that it does not have. */
export interface UpkeepKind {
  /** Its place among those of its machine. */
  readonly index: number;
  readonly duration: number;
  readonly tasks: number;
  readonly work: number;
  readonly time: number;
  readonly crew: Crew;
}

/**
 * The resources of a problem, as timing sees them. One of capacity 1 is a machine, and has a running order. Any other,
 * and any crew, is shared. The free units of several shared resources are packed into one word, each under a guard bit,
 * so that one subtraction takes from them all and shows whether any ran out. Each such word has a profile over time.
 */
export class Equipment {
  /** By resource. */
  readonly changeovers: readonly (ChangeoverTable | undefined)[];
  /** In the order in which they are done in one gap: the one that lasts least comes last. */
  readonly upkeep: readonly (readonly UpkeepKind[] | undefined)[];
  readonly fields: readonly (Field | undefined)[];
  /** By profile. */
  readonly guards: number[] = [];
  readonly capacities: number[] = [];

  constructor(private readonly problem: Problem) {
    const { resources } = problem;
    const crews = new Set<number>();
    for (const { changeovers = [], upkeep = [] } of resources)
      for (const { crew = [] } of [...changeovers, ...upkeep]) for (const { resource } of crew) crews.add(resource);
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
    this.changeovers = resources.map((resource) =>
      hasChangeovers(resource)
        ? new ChangeoverTable(resource.changeovers ?? [], problem.changeoverWeight ?? 0, (uses, calendar) =>
            this.crewOf(uses, calendar),
          )
        : undefined,
    );
    this.upkeep = resources.map((resource) => this.kindsOn(resource));
  }

  /** Whether it also describes a later problem. */
  suits({ resources, calendars = [], changeoverWeight }: Problem): boolean {
    const { resources: old, calendars: oldCalendars = [] } = this.problem;
    const isAlike = ({ capacity, changeovers, upkeep }: Resource, at: number): boolean =>
      capacity === old[at].capacity && changeovers === old[at].changeovers && upkeep === old[at].upkeep;
    return (
      changeoverWeight === this.problem.changeoverWeight &&
      resources.length === old.length &&
      resources.every(isAlike) &&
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
    const demands: { profile: number; need: number; calendar: Calendar | undefined }[] = [];
    for (const { resource, units, calendar: index } of uses) {
      const [field, calendar] = [this.fields[resource], this.calendarOf(index)];
      if (!field || units === 0) continue;
      const known = demands.find((each) => each.profile === field.profile && each.calendar === calendar);
      if (known) known.need |= units << field.shift;
      else demands.push({ profile: field.profile, need: units << field.shift, calendar });
    }
    return demands;
  }

  private kindsOn({ upkeep = [] }: Resource): UpkeepKind[] | undefined {
    const kinds = upkeep.map(
      ({ duration, every: { tasks = FAR, work = FAR, time = FAR }, crew = [], calendar }, index) => ({
        index,
        duration,
        tasks,
        work,
        time,
        crew: this.crewOf(crew, calendar),
      }),
    );
    return kinds.length > 0 ? kinds.sort((a, b) => b.time - a.time) : undefined;
  }

  private crewOf(uses: readonly Use[], calendar: number | undefined): Crew {
    const isTooLarge = uses.some(({ resource, units }) => units > this.capacityOf(resource));
    return { demands: isTooLarge ? [] : this.demandsOf(uses), calendar: this.calendarOf(calendar), isTooLarge };
  }
}
