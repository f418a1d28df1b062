import { emptiesSlowly } from '../problem/order';
import type { Changeover, Outage, Problem, Use } from '../problem/problem';
import type { Schedule } from '../problem/schedule';
import type { Placed, TaskRef } from './delay';

/** Units of one resource that a task, the crew before a task, or an outage takes. */
export interface Booking extends Outage {
  readonly by?: Placed;
  readonly isCrew?: boolean;
}

/** What a task has to wait for on a machine with changeovers. */
export interface PlannedChangeover {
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
  private readonly changeovers = new Map<Placed, PlannedChangeover[]>();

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
    problem.resources.forEach(({ changeovers }, resource) => changeovers && this.addChangeovers(resource, changeovers));
  }

  at({ batch, task }: TaskRef): Placed | undefined {
    return this.byBatch.get(batch)?.[task];
  }

  followersOf({ batch, task }: TaskRef): Placed[] {
    return (this.byBatch.get(batch) ?? []).flatMap((other) => (other?.spec.after.includes(task) ? other : []));
  }

  changeoversBefore(placed: Placed): readonly PlannedChangeover[] {
    return this.changeovers.get(placed) ?? [];
  }

  /** Where the units do not fit from `from` to `to`: of the bookings at the last such time, the one that ends first. */
  obstacle({ resource, units }: Use, from: number, to: number, moving: ReadonlySet<Placed>): Booking | undefined {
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
    const { option, start, end, freed } = placed;
    for (const { resource, units } of option.duration > 0 ? option.uses : [])
      this.bookings[resource].push({ from: start, to: resource === option.holds ? freed : end, units, by: placed });
    this.all.push(placed);
    return placed;
  }

  private addChangeovers(resource: number, changeovers: readonly Changeover[]): void {
    const { last } = this.problem.resources[resource];
    const turns = this.bookings[resource].filter(({ by, isCrew }) => by && !isCrew).sort((a, b) => a.from - b.from);
    const running = turns.findLast(
      ({ by }) => by?.spec.started && by.option.family === last?.family && by.end === last?.end,
    );
    let [family, freeFrom, previous] = [last?.family, running?.to ?? last?.end ?? -Infinity, running?.by];
    for (const { by, to } of turns) {
      if (!by || by.spec.started) continue;
      const changeover = changeovers.find((each) => each.from === family && each.to === by.option.family);
      if (changeover?.duration) {
        this.changeovers.set(by, [...this.changeoversBefore(by), { resource, changeover, freeFrom, previous }]);
        for (const { resource: crew, units } of changeover.crew ?? [])
          this.bookings[crew].push({ from: by.start - changeover.duration, to: by.start, units, by, isCrew: true });
      }
      [family, freeFrom, previous] = [by.option.family, to, by];
    }
  }
}
