import type { Calendar, Outage, Resource as ProblemResource } from '@panfloor/scheduling';
import { endOf, type Batch } from '../facts/batch';
import { downtimesOf, type ResourceEvent } from '../facts/equipment';
import { familiesOn } from '../facts/extras';
import { RunningOrder } from '../facts/running-order';
import type { State } from '../facts/state';
import type { Resource } from '../site/site';
import { offShift, timeIn, type Hours } from '../time/calendar';
import { minuteOf, NEVER } from '../time/instant';
import type { Horizon } from '../trackers/tracker';
import type { Codebook } from './codebook';

const NO_EVENTS: readonly ResourceEvent[] = [];

/** The resources and calendars of the problem, each kept for as long as it stays the same. */
export class Machines {
  private readonly orders = new Map<string, RunningOrder>();
  private readonly heard: (readonly ResourceEvent[] | undefined)[] = [];
  private compiled: readonly ProblemResource[];
  private working: readonly Calendar[] = [];
  private reach = -Infinity;

  constructor(
    private readonly state: State,
    private readonly codebook: Codebook,
  ) {
    this.compiled = [...state.plant.resources.values()].map((resource, index) => this.bare(resource, index));
  }

  /** Must be asked for before the first update. */
  orderOn(resource: string): RunningOrder {
    if (!this.orders.has(resource)) this.orders.set(resource, new RunningOrder(resource));
    return this.orders.get(resource) as RunningOrder;
  }

  update(old: Batch | undefined, batch: Batch | undefined): void {
    for (const order of this.orders.values()) order.update(old, batch);
  }

  at(horizon: Horizon): { resources: readonly ProblemResource[]; calendars: readonly Calendar[] } {
    const hasMoved = horizon.reach !== this.reach;
    this.reach = horizon.reach;
    const resources = [...this.state.plant.resources.values()].map((resource, index) => {
      let compiled = this.compiled[index];
      const events = this.state.resources.get(resource.id) ?? NO_EVENTS;
      if (events !== (this.heard[index] ?? NO_EVENTS) || (hasMoved && resource.byShift.size > 0)) {
        compiled = { ...compiled, outages: this.outages(resource, index, events, horizon) };
      }
      this.heard[index] = events;
      const last = compiled.changeovers && this.lastOn(resource.id, horizon.now);
      return last?.family === compiled.last?.family && last?.end === compiled.last?.end
        ? compiled
        : { ...compiled, last };
    });
    if (resources.some((resource, index) => resource !== this.compiled[index])) this.compiled = resources;

    const { calendarSets, plant } = this.codebook;
    if (hasMoved || calendarSets.length > this.working.length) {
      this.working = calendarSets.map((calendars, index) => {
        const recurs = calendars.some(({ weekly }) => weekly);
        if (index < this.working.length && !(hasMoved && recurs)) return this.working[index];
        return offShift(calendars, plant.zone, { from: horizon.now, to: recurs ? horizon.reach : NEVER }).flatMap(
          ({ from, to }) => [from, to],
        );
      });
    }
    return { resources: this.compiled, calendars: this.working };
  }

  private bare({ id, capacity, changeovers }: Resource, index: number): ProblemResource {
    const { codebook } = this;
    const family = (name: string): number => codebook.family(name) as number;
    if (changeovers.length === 0) return { capacity: codebook.units(index, capacity) };
    this.orderOn(id);
    return {
      capacity: 1,
      families: [...familiesOn(codebook.plant, id)].map(family),
      changeovers: changeovers.map(({ from, to, duration, uses }) => {
        const crew = duration > 0 ? codebook.uses(uses) : [];
        return {
          from: family(from),
          to: family(to),
          duration,
          ...(crew.length > 0 && { crew, calendar: codebook.calendar(uses) }),
        };
      }),
    };
  }

  private outages(
    { capacity, byShift }: Resource,
    index: number,
    events: readonly ResourceEvent[],
    { now, reach }: Horizon,
  ): Outage[] {
    const { codebook } = this;
    const { shifts, zone } = codebook.plant;
    const lean = [...byShift].flatMap(([shift, left]) =>
      timeIn([shifts.get(shift) as Hours], zone, { from: now, to: reach }).map((span) => ({
        ...span,
        units: capacity - left,
      })),
    );
    return [...downtimesOf(events, now), ...lean]
      .map(({ from, to, units = capacity }) => ({
        from: minuteOf(from),
        to: minuteOf(to),
        units: codebook.units(index, units),
      }))
      .filter(({ from, to, units }) => from < to && units > 0);
  }

  /** The task that started last there. One of no length counts only once it has overrun. */
  private lastOn(resource: string, now: number): ProblemResource['last'] {
    const { runs } = this.orderOn(resource);
    for (let place = runs.length - 1; place >= 0; place--) {
      const { batch, key, run } = runs[place];
      const { tasks } = this.state.batches.named(batch);
      const index = tasks.findIndex((task) => task.key === key);
      const [family, end] = [this.codebook.family(run.way.family), endOf(tasks[index], run, now)];
      if (end <= Math.floor(run.start)) continue;
      const takers = run.way.holds === resource ? tasks.filter(({ after }) => after.includes(index)) : [];
      const freed = Math.max(end, ...takers.map((task) => Math.floor(task.run?.start ?? -Infinity)));
      return family === undefined ? undefined : { family, end: freed };
    }
    return undefined;
  }
}
