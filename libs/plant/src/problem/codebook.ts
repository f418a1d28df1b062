import type { Flow, Option, Use } from '@panfloor/scheduling';
import type { Plant } from '../document/plant';
import type { Run } from '../facts/batch';
import { allWays, type Way } from '../recipes/recipe';
import { RuleCode } from '../rules/code';
import { decimalsOf, largestOf, Scale } from '../rules/decimals';
import { calendarsOf, type NamedCalendar } from '../site/site';

/** Levels are measured, and amounts scaled, more finely than a plant's own numbers show. */
const TANK_DECIMALS = 3;
/** The load or level of this many of the largest units stays within range. */
const ROOM_TO_ADD = 100;

/** Gives each name of one plant its number, and each amount its whole number. */
export class Codebook {
  readonly resources: readonly string[];
  readonly tanks: readonly string[];
  readonly rules: readonly RuleCode[];
  /** All tanks share one, so that their excesses add up. */
  readonly tankScale: Scale;
  /** Each set of calendars that some work must keep at once. It only grows. */
  readonly calendarSets: (readonly NamedCalendar[])[] = [];
  private readonly resourceIndexes: ReadonlyMap<string, number>;
  private readonly tankIndexes: ReadonlyMap<string, number>;
  private readonly unitScales: readonly Scale[];
  private readonly families = new Map<string, number>();
  private readonly calendarIndexes = new Map<string, number>();
  private readonly options = new WeakMap<readonly Way[], Map<number, readonly Option[]>>();

  constructor(
    readonly plant: Plant,
    decimals: ReadonlyMap<string, number>,
  ) {
    const ways = [...plant.recipes.values()].flatMap(allWays);
    const changeovers = [...plant.resources.values()].flatMap((resource) => resource.changeovers);
    this.resources = [...plant.resources.keys()];
    this.tanks = [...plant.tanks.keys()];
    this.resourceIndexes = new Map(this.resources.map((id, index) => [id, index]));
    this.tankIndexes = new Map(this.tanks.map((id, index) => [id, index]));
    this.rules = plant.rules.map((rule) => new RuleCode(rule, plant.recipes, decimals));

    const finest = new Map<string, number>();
    for (const { uses } of [...ways, ...changeovers]) {
      for (const [id, units] of uses) finest.set(id, Math.max(finest.get(id) ?? 0, decimalsOf(units)));
    }
    this.unitScales = [...plant.resources.values()].map(
      ({ id, capacity, byShift }) => new Scale([capacity, ...byShift.values()], finest.get(id) ?? 0, capacity),
    );
    const levels = [...plant.tanks.values()]
      .flatMap(({ capacity, level, minimum }) => [capacity, level, minimum])
      .filter(Number.isFinite);
    const amounts = [...levels, ...ways.flatMap(({ draws, fills }) => [...draws.values(), ...fills.values()])];
    this.tankScale = new Scale(amounts, TANK_DECIMALS, largestOf(amounts) * ROOM_TO_ADD);

    // Numbered before any event, so that the numbers do not depend on the order in which work comes.
    for (const name of [...ways.map(({ family }) => family), ...changeovers.flatMap(({ from, to }) => [from, to])])
      this.family(name);
    for (const { uses } of [...ways, ...changeovers]) this.calendar(uses);
  }

  /** Nothing for a resource that finished work used and the plant no longer has. */
  resource(id: string | null | undefined): number | undefined {
    return id == null ? undefined : this.resourceIndexes.get(id);
  }

  family(name: string | undefined): number | undefined {
    if (name !== undefined && !this.families.has(name)) this.families.set(name, this.families.size);
    return name === undefined ? undefined : this.families.get(name);
  }

  calendar(uses: ReadonlyMap<string, number>): number | undefined {
    const calendars = calendarsOf(this.plant, uses.keys());
    const key = JSON.stringify(calendars.map(({ id }) => id).sort());
    if (calendars.length > 0 && !this.calendarIndexes.has(key))
      this.calendarIndexes.set(key, this.calendarSets.push(calendars) - 1);
    return this.calendarIndexes.get(key);
  }

  /** Rounded up, as an event may name finer units than the plant does; never above the capacity. */
  units(resource: number, units: number): number {
    const scale = this.unitScales[resource];
    const { capacity = units } = this.plant.resources.get(this.resources[resource]) ?? {};
    return Math.min(scale.whole(capacity), Math.ceil(units * scale.factor - 1e-6)) + 0;
  }

  uses(uses: ReadonlyMap<string, number>): Use[] {
    return [...uses].flatMap(([id, units]) => {
      const resource = this.resource(id);
      return resource === undefined || units === 0 ? [] : { resource, units: this.units(resource, units) };
    });
  }

  /**
   * In the order of the ways. `labTime` is the usual wait for a reading that has not come. Tasks that are alike get the
   * same array, since the planner prepares each array only once.
   */
  optionsOf(ways: readonly Way[], labTime = 0): readonly Option[] {
    let byLabTime = this.options.get(ways);
    if (!byLabTime) this.options.set(ways, (byLabTime = new Map<number, readonly Option[]>()));
    let options = byLabTime.get(labTime);
    if (!options) byLabTime.set(labTime, (options = ways.map((way) => this.plannedOption(way, labTime))));
    return options;
  }

  /** `duration` is the time that it takes or took by the clock, and `share` how much of its amounts is still to flow. */
  startedOption({ way, end, measured }: Run, duration: number, share: number): Option {
    const isDone = end !== undefined;
    const values = this.rules.map((code) => {
      const { per } = code.rule;
      return per === 'batch' || (per !== 'resource' && !isDone) ? code.termOf(way, measured) : undefined;
    });
    const isFlowing = way.gradual && share > 0;
    const pauses = isFlowing && way.pausable;
    return this.optionOf(way, {
      duration,
      calendar: pauses ? this.calendar(way.uses) : undefined,
      pausable: pauses || undefined,
      gradual: isFlowing || undefined,
      draws: isFlowing ? this.flows(way.draws, share) : undefined,
      fills: this.flows(way.fills, share),
      values: some(values),
    });
  }

  private plannedOption(way: Way, labTime: number): Option {
    const { duration, maxWait } = way;
    // The laboratory's usual time is a guess, so it never makes a longest wait impossible.
    const minWait = Math.max(way.minWait, Math.min(labTime, maxWait ?? labTime));
    const calendar = duration > 0 ? this.calendar(way.uses) : undefined;
    return this.optionOf(way, {
      duration,
      minWait: minWait || undefined,
      maxWait,
      calendar,
      pausable: (way.pausable && calendar !== undefined) || undefined,
      empties: way.empties || undefined,
      gradual: way.gradual || undefined,
      draws: this.flows(way.draws),
      fills: this.flows(way.fills),
      values: some(this.rules.map((code) => code.termOf(way))),
    });
  }

  /** Every option has every key in one order. V8 then gives them one hidden class, and reads them several times faster. */
  private optionOf({ uses, on, family, holds }: Way, work: Omit<Option, 'uses'>): Option {
    const isSingle = holds !== undefined && this.plant.resources.get(holds)?.capacity === 1;
    return {
      duration: work.duration,
      uses: this.uses(uses),
      machine: uses.get(on ?? '') ? this.resource(on) : undefined,
      minWait: work.minWait,
      maxWait: work.maxWait,
      family: this.family(family),
      calendar: work.calendar,
      pausable: work.pausable,
      holds: isSingle ? this.resource(holds) : undefined,
      empties: work.empties,
      gradual: work.gradual,
      draws: work.draws,
      fills: work.fills,
      values: work.values,
    };
  }

  private flows(amounts: ReadonlyMap<string, number>, share = 1): Flow[] | undefined {
    const flows = [...amounts].map(([id, amount]) => ({
      tank: this.tankIndexes.get(id) as number,
      amount: this.tankScale.whole(amount * share),
    }));
    return some(flows.filter(({ amount }) => amount > 0));
  }
}

function some<Item>(items: Item[]): Item[] | undefined {
  return items.some((item) => item !== undefined) ? items : undefined;
}
