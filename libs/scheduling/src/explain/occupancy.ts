import { beginOf, breaksOf, changeoversIn } from '../problem/changeovers';
import { emptiesSlowly } from '../problem/order';
import type { Changeover, Outage, Problem, Use } from '../problem/problem';
import type { PlannedUpkeep, Schedule } from '../problem/schedule';
import { takenBy } from '../problem/uses';
import type { Placed, TaskRef } from './delay';

/** Units of one resource that a task, a crew or an upkeep before a task, or an outage takes. */
export interface Booking extends Outage {
  readonly by?: Placed;
  readonly isCrew?: boolean;
  readonly upkeep?: PlannedUpkeep;
}

/** What a task has to wait for on a machine with changeovers. */
export interface ChangeoverBefore {
  readonly resource: number;
  readonly changeover: Changeover;
  readonly freeFrom: number;
  /** Nothing where the task before has left the problem. */
  readonly previous?: Placed;
}

/** When a task has taken the product out of a vessel that was held for it. */
export function emptiedBy({ option, start, end }: Placed, vessel: number): number {
  return emptiesSlowly(option, vessel) ? end : start;
}

/** Who has each resource when, in one schedule. */
export class Occupancy {
  readonly all: Placed[] = [];
  private readonly byBatch = new Map<string, (Placed | undefined)[]>();
  private readonly bookings: Booking[][];
  private readonly changeovers = new Map<Placed, ChangeoverBefore[]>();

  constructor(
    private readonly problem: Problem,
    schedule: Schedule,
  ) {
    this.bookings = problem.resources.map(({ outages = [] }) => [...outages]);
    for (const { id, tasks } of problem.batches) {
      const row = tasks.map((spec, task) => {
        const placement = schedule.get(id)?.[task];
        return placement
          ? this.add({ ...placement, batch: id, task, spec, option: spec.options[placement.option] })
          : undefined;
      });
      this.byBatch.set(id, row);
    }
    this.addChangeovers(schedule);
  }

  at({ batch, task }: TaskRef): Placed | undefined {
    return this.byBatch.get(batch)?.[task];
  }

  followersOf({ batch, task }: TaskRef): Placed[] {
    return (this.byBatch.get(batch) ?? []).flatMap((other) => (other?.spec.after.includes(task) ? other : []));
  }

  changeoversBefore(placed: Placed): readonly ChangeoverBefore[] {
    return this.changeovers.get(placed) ?? [];
  }

  /** Where the units do not fit from `from` to `to`: of the bookings at the last such time, the one that ends first. */
  obstacle(use: Use, from: number, to: number, moving: ReadonlySet<Placed>): Booking | undefined {
    const pieces = takenBy(this.problem, use, from, to).reverse();
    return pieces.map((piece) => this.obstacleIn(use.resource, piece, moving)).find(Boolean);
  }

  /** The task that frees a machine just then, if there is one. */
  freeing(resource: number, time: number): Placed | undefined {
    return this.bookings[resource].find(({ to, by, isCrew }) => to === time && by && !isCrew)?.by;
  }

  private obstacleIn(resource: number, { from, to, units }: Outage, moving: ReadonlySet<Placed>): Booking | undefined {
    const near = this.bookings[resource]
      .filter((booking) => booking.from < to && booking.to > from && !(booking.by && moving.has(booking.by)))
      .map((booking) => this.shortened(booking, moving))
      .filter((booking) => booking.to > from);
    for (const time of near.map((booking) => Math.max(from, booking.from)).sort((a, b) => b - a)) {
      const active = near.filter((booking) => booking.from <= time && time < booking.to);
      if (active.reduce((load, booking) => load + booking.units, units) > this.problem.resources[resource].capacity)
        return active.reduce((first, booking) => (booking.to < first.to ? booking : first));
    }
    return undefined;
  }

  /** A vessel that is held for a moving task is freed sooner with it. */
  private shortened(booking: Booking, moving: ReadonlySet<Placed>): Booking {
    const { by, to, isCrew } = booking;
    if (!by || isCrew || to <= by.end) return booking;
    const staying = this.followersOf(by).filter((follower) => !moving.has(follower));
    return {
      ...booking,
      to: Math.min(to, Math.max(by.end, ...staying.map((follower) => emptiedBy(follower, by.option.holds ?? -1)))),
    };
  }

  private add(placed: Placed): Placed {
    const { problem, bookings } = this;
    const { option, start, end, freed } = placed;
    for (const use of option.duration > 0 ? option.uses : []) {
      const taken = takenBy(problem, use, start, use.resource === option.holds ? freed : end);
      for (const piece of taken) bookings[use.resource].push({ ...piece, by: placed });
    }
    for (const upkeep of placed.upkeep ?? []) {
      const { duration = 0, crew = [] } = problem.resources[upkeep.resource].upkeep?.[upkeep.upkeep] ?? {};
      for (const { resource, units } of [{ resource: upkeep.resource, units: 1 }, ...crew])
        bookings[resource].push({ from: upkeep.start, to: upkeep.start + duration, units, upkeep });
    }
    this.all.push(placed);
    return placed;
  }

  private addChangeovers(schedule: Schedule): void {
    const { problem, bookings } = this;
    for (const { resource, changeover, next, previous: run } of changeoversIn(problem, schedule)) {
      if (changeover.duration === 0) continue;
      const { last } = problem.resources[resource];
      const by = this.at({ batch: next.batch.id, task: next.task }) as Placed;
      const isLast = ({ by: other }: Booking): boolean =>
        other?.spec.started !== undefined && other.option.family === last?.family && other.end === last?.end;
      const previous = run ? this.at({ batch: run.batch.id, task: run.task }) : bookings[resource].findLast(isLast)?.by;
      const freeFrom = previous
        ? previous[previous.option.holds === resource ? 'freed' : 'end']
        : (last?.end ?? -Infinity);
      this.changeovers.set(by, [...this.changeoversBefore(by), { resource, changeover, freeFrom, previous }]);
      for (const use of crewOf(problem, changeover)) {
        const taken = takenBy(problem, use, beginOf(problem, changeover, by.start), by.start);
        for (const piece of taken) bookings[use.resource].push({ ...piece, by, isCrew: true });
      }
    }
  }
}

/** What a changeover holds, each use with the calendar that it pauses for. */
export function crewOf(problem: Problem, changeover: Changeover): Use[] {
  const calendar = breaksOf(problem, changeover) && changeover.calendar;
  return (changeover.crew ?? []).map((use) => ({ ...use, calendar }));
}
