import type { Calendar } from '@panfloor/scheduling';
import { wholeDowntimesOf } from '../facts/equipment';
import type { State } from '../facts/state';
import { allWays } from '../recipes/recipe';
import { calendarsOf, shortShiftsOf, type NamedCalendar } from '../site/site';
import { offShift } from '../time/calendar';
import { minuteOf, NEVER } from '../time/instant';

/** The calendars that some work must keep at once, and the resources whose downtime it treats as one more. */
interface CalendarSet {
  readonly calendars: readonly NamedCalendar[];
  readonly down: readonly string[];
}

/**
 * The calendars of a problem. Work can pause for a calendar but not for an outage, so where some work pauses, the times
 * at which a resource is wholly away are calendars for all who use it.
 */
export class WorkingTimes {
  /** The resources that pausable work uses, and those of them whose downtime is in the calendars. */
  readonly pausing: ReadonlySet<string>;
  readonly stopping: ReadonlySet<string>;
  private readonly sets: CalendarSet[] = [];
  private readonly indexes = new Map<string, number>();
  private compiled: readonly Calendar[] = [];
  private heard: readonly unknown[] = [];
  private reach = -Infinity;
  private from = Infinity;

  constructor(private readonly state: State) {
    const ways = [...[...state.plant.recipes.values()].flatMap(allWays), ...state.pausingExtras];
    this.pausing = new Set(
      ways.flatMap(({ pausable, uses }) => (pausable ? [...uses.keys()].filter((id) => uses.get(id)) : [])),
    );
    this.stopping = new Set([...this.pausing].filter((id) => this.hasDowntimeAhead(id)));
  }

  /** False once downtime is planned for another resource. One that has begun delays only starts, as an outage does. */
  get isComplete(): boolean {
    for (const id of this.pausing) if (!this.stopping.has(id) && this.hasDowntimeAhead(id)) return false;
    return true;
  }

  /** The one that work with these units keeps. */
  of(uses: ReadonlyMap<string, number>, pausable: boolean): number | undefined {
    const { plant } = this.state;
    const taken = [...uses].filter(([, units]) => units > 0);
    const wanted = pausable
      ? taken
      : taken.flatMap(([id]) => (this.pausing.has(id) ? [[id, Number.MIN_VALUE] as const] : []));
    const down = taken.flatMap(([id]) => (this.stopping.has(id) ? id : []));
    return this.indexOf([...calendarsOf(plant, uses.keys()), ...shortShiftsOf(plant, wanted)], down);
  }

  indexOf(calendars: readonly NamedCalendar[], down: readonly string[] = []): number | undefined {
    if (calendars.length + down.length === 0) return undefined;
    const key = JSON.stringify([calendars.map(({ id }) => id).sort(), down.toSorted()]);
    if (!this.indexes.has(key)) this.indexes.set(key, this.sets.push({ calendars, down }) - 1);
    return this.indexes.get(key);
  }

  /** From `since` up to the reach. Each stays the same array for as long as it can. */
  at(since: number, reach: number): readonly Calendar[] {
    const { state, sets, compiled } = this;
    const heard = [...this.stopping].map((id) => state.resources.get(id));
    const [hasMoved, goesBack] = [reach !== this.reach, since < this.from];
    const hasNews = heard.some((events, index) => events !== this.heard[index]);
    if (hasMoved || goesBack) this.from = since;
    [this.reach, this.heard] = [reach, heard];
    if (!hasMoved && !goesBack && !hasNews && sets.length === compiled.length) return compiled;
    return (this.compiled = sets.map(({ calendars, down }, index) => {
      const recurs = calendars.some(({ weekly, breaks }) => weekly ?? breaks);
      if (index < compiled.length && !(hasMoved && recurs) && !goesBack && !(hasNews && down.length > 0))
        return compiled[index];
      const closed = down
        .flatMap((id) => this.downtimesOf(id, this.from))
        .map(({ from, to }) => ({ from: minuteOf(from), to: minuteOf(to) }));
      const within = { from: this.from, to: recurs ? reach : NEVER };
      // A downtime may lie beyond the reach, and holds there too.
      const off = [...offShift(calendars, state.plant.zone, within), ...closed];
      return offShift([{ closed: off }], state.plant.zone, { from: this.from, to: NEVER }).flatMap(({ from, to }) => [
        from,
        to,
      ]);
    }));
  }

  private hasDowntimeAhead(id: string): boolean {
    const latest = Math.floor(this.state.clock?.latest ?? Infinity);
    return this.downtimesOf(id, latest).some(({ from }) => Math.floor(from) > latest);
  }

  private downtimesOf(id: string, since: number): ReturnType<typeof wholeDowntimesOf> {
    const { resources, plant } = this.state;
    return wholeDowntimesOf(resources.get(id), plant.resources.get(id)?.capacity ?? 1, since);
  }
}
