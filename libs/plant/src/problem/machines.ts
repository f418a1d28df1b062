import type { Calendar, Outage, Resource as ProblemResource } from '@panfloor/scheduling';
import { downtimesOf, type ResourceEvent } from '../facts/equipment';
import { familiesOn } from '../facts/extras';
import type { State } from '../facts/state';
import { lastRunOn } from '../facts/vessels';
import type { Resource } from '../site/site';
import { offShift, timeIn, type Hours } from '../time/calendar';
import { minuteOf, NEVER } from '../time/instant';
import type { Horizon } from '../trackers/tracker';
import type { Codebook } from './codebook';

const NO_EVENTS: readonly ResourceEvent[] = [];

/** The resources and calendars of the problem, each kept for as long as it stays the same. */
export class Machines {
  private readonly heard: (readonly ResourceEvent[] | undefined)[] = [];
  private readonly takenUntil: (number | undefined)[] = [];
  private compiled: readonly ProblemResource[];
  private working: readonly Calendar[] = [];
  private reach = -Infinity;
  private workingFrom = Infinity;

  constructor(
    private readonly state: State,
    private readonly codebook: Codebook,
  ) {
    this.compiled = [...state.plant.resources.values()].map((resource, index) => this.bare(resource, index));
  }

  /** `stranded` has the vessels that wait to be emptied. The calendars go back to `since`. */
  at(
    horizon: Horizon,
    stranded: ReadonlyMap<string, { readonly until: number }>,
    since: number,
  ): { resources: readonly ProblemResource[]; calendars: readonly Calendar[] } {
    const hasMoved = horizon.reach !== this.reach;
    this.reach = horizon.reach;
    const resources = [...this.state.plant.resources.values()].map((resource, index) => {
      let compiled = this.compiled[index];
      const events = this.state.resources.get(resource.id) ?? NO_EVENTS;
      const { until = -Infinity } = stranded.get(resource.id) ?? {};
      const taken = until > horizon.now ? until : undefined;
      if (
        events !== (this.heard[index] ?? NO_EVENTS) ||
        taken !== this.takenUntil[index] ||
        (hasMoved && resource.byShift.size > 0)
      ) {
        compiled = { ...compiled, outages: this.outages(resource, index, events, horizon, taken) };
      }
      [this.heard[index], this.takenUntil[index]] = [events, taken];
      const last = compiled.changeovers && this.lastOn(resource.id, horizon.now);
      return last?.family === compiled.last?.family && last?.end === compiled.last?.end
        ? compiled
        : { ...compiled, last };
    });
    if (resources.some((resource, index) => resource !== this.compiled[index])) this.compiled = resources;

    const { calendarSets, plant } = this.codebook;
    const goesBack = since < this.workingFrom;
    if (hasMoved || goesBack) this.workingFrom = since;
    if (hasMoved || goesBack || calendarSets.length > this.working.length) {
      this.working = calendarSets.map((calendars, index) => {
        const recurs = calendars.some(({ weekly }) => weekly);
        if (index < this.working.length && !(hasMoved && recurs) && !goesBack) return this.working[index];
        return offShift(calendars, plant.zone, { from: this.workingFrom, to: recurs ? horizon.reach : NEVER }).flatMap(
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
    takenUntil = now,
  ): Outage[] {
    const { codebook } = this;
    const { shifts, zone } = codebook.plant;
    const lean = [...byShift].flatMap(([shift, left]) =>
      timeIn([shifts.get(shift) as Hours], zone, { from: now, to: reach }).map((span) => ({
        ...span,
        units: capacity - left,
      })),
    );
    return [...downtimesOf(events, now), ...lean, { from: now, to: takenUntil, units: capacity }]
      .map(({ from, to, units = capacity }) => ({
        from: minuteOf(from),
        to: minuteOf(to),
        units: codebook.units(index, units),
      }))
      .filter(({ from, to, units }) => from < to && units > 0);
  }

  private lastOn(resource: string, now: number): ProblemResource['last'] {
    const last = lastRunOn(this.state, resource, now);
    const family = this.codebook.family(last?.run.way.family);
    return last && family !== undefined ? { family, end: last.freed } : undefined;
  }
}
