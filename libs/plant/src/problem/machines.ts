import { isSame, type Outage, type Resource as ProblemResource } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import { breaksOf, setupOf, type Setup } from '../facts/changeovers';
import { downtimesOf, type ResourceEvent } from '../facts/equipment';
import type { State } from '../facts/state';
import { upkeepRunsOf, usageOf } from '../facts/upkeep';
import { sampleOf, vesselsStayedIn } from '../recipes/joins';
import { withMachine, type Resource } from '../site/site';
import { offShift, timeIn, type Hours } from '../time/calendar';
import { DAY } from '../time/duration';
import { minuteOf } from '../time/instant';
import { gaps, type Span } from '../time/spans';
import type { Horizon } from '../trackers/tracker';
import { ChangeoverPairs } from './changeovers';
import type { Codebook } from './codebook';

const NO_EVENTS: readonly ResourceEvent[] = [];
/** A changeover that could have begun this long ago is taken to be done, whatever its calendar. */
const LONGEST_PAST = 60 * DAY;

/** Units that something other than a task has. */
type Taken = Span & { readonly units: number };

/** The resources of the problem, each kept for as long as it stays the same. */
export class Machines {
  /** By resource. */
  readonly changeovers: readonly (ChangeoverPairs | undefined)[];
  /** By resource, as of the last problem. */
  readonly setups: (Setup | undefined)[] = [];
  private readonly all: readonly Resource[];
  private readonly heard: (readonly ResourceEvent[] | undefined)[] = [];
  private readonly taken: (readonly Taken[] | undefined)[] = [];
  /** The vessels in which a batch can stay from one task to the next. It only grows. */
  private readonly stayedIn: Set<string>;
  private readonly hasChangeovers: boolean;
  private compiled: readonly ProblemResource[];
  private reach = -Infinity;

  constructor(
    private readonly state: State,
    private readonly codebook: Codebook,
  ) {
    const { resources, recipes } = state.plant;
    this.all = [...resources.values()];
    this.changeovers = this.all.map((each) =>
      each.changeovers.length > 0 ? new ChangeoverPairs(each, codebook) : undefined,
    );
    this.hasChangeovers = this.changeovers.some(Boolean);
    this.stayedIn = new Set(
      this.hasChangeovers ? [...recipes.values()].flatMap((recipe) => vesselsStayedIn(sampleOf(recipe))) : [],
    );
    this.compiled = this.all.map((resource, index) => this.bare(resource, index));
  }

  /** A skipped or a one-off step can keep a batch in a vessel where no recipe does. */
  notice({ told, tasks }: Batch): void {
    if (!this.hasChangeovers || told.extras.length + told.reports.size === 0) return;
    for (const vessel of vesselsStayedIn(tasks)) this.stayedIn.add(vessel);
  }

  /** `stranded` has the vessels that wait to be emptied. */
  at(horizon: Horizon, stranded: ReadonlyMap<string, { readonly until: number }>): readonly ProblemResource[] {
    const { state, all } = this;
    const { now } = horizon;
    const hasMoved = horizon.reach !== this.reach;
    this.reach = horizon.reach;
    all.forEach((resource, index) => (this.setups[index] = this.changeovers[index] && setupOf(state, resource, now)));
    const busy = this.takenByServicing(now);
    for (const [vessel, { until }] of stranded)
      if (until > now) busy.set(vessel, [...(busy.get(vessel) ?? []), { from: now, to: until, units: 1 }]);
    const resources = all.map((resource, index) => {
      const { id, byShift, upkeep } = resource;
      let compiled = this.compiled[index];
      const [events, taken, setup] = [state.resources.get(id) ?? NO_EVENTS, busy.get(id), this.setups[index]];
      const hasNews = events !== (this.heard[index] ?? NO_EVENTS) || !isSame(taken, this.taken[index]);
      if (hasNews || (hasMoved && byShift.size > 0))
        compiled = { ...compiled, outages: this.outages(resource, index, events, horizon, taken) };
      [this.heard[index], this.taken[index]] = [events, taken];
      const pairs = this.changeovers[index];
      if (!pairs && upkeep.length === 0) return compiled;
      const standing = {
        last: setup && pairs && { family: pairs.familyOf(setup), end: setup.end },
        holdsWithoutChangeover: (pairs && this.stayedIn.has(id)) || undefined,
        usage: upkeep.length > 0 ? upkeep.map((each) => usageOf(state, id, each, now)) : undefined,
      };
      const { last, holdsWithoutChangeover, usage } = compiled;
      return isSame(standing, { last, holdsWithoutChangeover, usage }) ? compiled : { ...compiled, ...standing };
    });
    if (resources.some((resource, index) => resource !== this.compiled[index])) this.compiled = resources;
    return this.compiled;
  }

  /** How far the calendars must go back: a changeover that pauses has had the working time since its machine was freed. */
  pausingSince(now: number): number {
    const ends = this.setups.flatMap((setup, index) =>
      setup && this.all[index].changeovers.some(({ onShift }) => onShift) ? setup.end : [],
    );
    return Math.max(now - LONGEST_PAST, Math.min(now, ...ends));
  }

  private bare({ id, capacity, upkeep }: Resource, index: number): ProblemResource {
    const { codebook } = this;
    const pairs = this.changeovers[index];
    const compiled = upkeep.map(({ duration, every, uses }) => ({
      duration,
      every,
      crew: codebook.uses(uses),
      calendar: codebook.calendars.of(withMachine(id, uses), false),
    }));
    return {
      capacity: codebook.units(index, capacity),
      ...(pairs && { families: pairs.families, changeovers: pairs.pairs }),
      ...(upkeep.length > 0 && { upkeep: compiled }),
    };
  }

  /** By resource: what the changeovers and upkeeps that have started still take. */
  private takenByServicing(now: number): Map<string, Taken[]> {
    const { state } = this;
    const taken = new Map<string, Taken[]>();
    const take = (uses: Iterable<readonly [string, number]>, spans: readonly Span[]): void => {
      for (const [id, units] of uses)
        taken.set(id, [...(taken.get(id) ?? []), ...spans.map((span) => ({ ...span, units }))]);
    };
    this.all.forEach(({ id, upkeep }, index) => {
      const { entry, dueEnd = now } = this.setups[index]?.running ?? {};
      if (dueEnd > now) {
        const left = { from: now, to: dueEnd };
        take([[id, 1]], [left]);
        take(entry?.uses ?? [], gaps(offShift(breaksOf(state.plant, id, entry), state.plant.zone, left), left));
      }
      for (const each of upkeep) {
        const [last] = upkeepRunsOf(state, id, each, now);
        if (last && last.end > now) take(withMachine(id, each.uses), [{ from: now, to: last.end }]);
      }
    });
    return taken;
  }

  /** What the calendars say of a resource is left out, so that work can pause for it. */
  private outages(
    { id, capacity, byShift }: Resource,
    index: number,
    events: readonly ResourceEvent[],
    { now, reach }: Horizon,
    taken: readonly Taken[] = [],
  ): Outage[] {
    const { codebook } = this;
    const { shifts, zone } = codebook.plant;
    const { pausing, stopping } = codebook.calendars;
    const lean = [...byShift]
      .filter(([, left]) => left > 0 || !pausing.has(id))
      .flatMap(([shift, left]) =>
        timeIn([shifts.get(shift) as Hours], zone, { from: now, to: reach }).map((span) => ({
          ...span,
          units: capacity - left,
        })),
      );
    const down = downtimesOf(events, now).filter(
      ({ from, units = capacity }) => units < capacity || minuteOf(from) <= now || !stopping.has(id),
    );
    return [...down, ...lean, ...taken]
      .map(({ from, to, units = capacity }) => ({
        from: minuteOf(from),
        to: minuteOf(to),
        units: codebook.units(index, units),
      }))
      .filter(({ from, to, units }) => from < to && units > 0);
  }
}
