import type { Flow, Option, Use } from '@panfloor/scheduling';
import type { Plant } from '../document/plant';
import type { Run } from '../facts/batch';
import { pausesOf } from '../facts/progress';
import type { State } from '../facts/state';
import { allWays, type Way } from '../recipes/recipe';
import { RuleCode } from '../rules/code';
import { decimalsOf, largestOf, Scale } from '../rules/decimals';
import { familiesIn } from '../site/changeovers';
import { shortShiftsOf } from '../site/site';
import { WorkingTimes } from './working-times';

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
  readonly plant: Plant;
  readonly calendars: WorkingTimes;
  private readonly resourceIndexes: ReadonlyMap<string, number>;
  private readonly tankIndexes: ReadonlyMap<string, number>;
  private readonly unitScales: readonly Scale[];
  private readonly families = new Map<string, number>();
  private readonly options = new WeakMap<readonly Way[], Map<number, readonly Option[]>>();

  constructor(state: State) {
    const { plant, decimals, pausingExtras } = state;
    [this.plant, this.calendars] = [plant, new WorkingTimes(state)];
    const ways = [...plant.recipes.values()].flatMap(allWays);
    const machines = [...plant.resources.values()];
    const crews = machines.flatMap(({ changeovers, upkeep }) => [...changeovers, ...upkeep]);
    this.resources = [...plant.resources.keys()];
    this.tanks = [...plant.tanks.keys()];
    this.resourceIndexes = new Map(this.resources.map((id, index) => [id, index]));
    this.tankIndexes = new Map(this.tanks.map((id, index) => [id, index]));
    this.rules = plant.rules.map((rule) => new RuleCode(rule, plant.recipes, decimals));

    const finest = new Map<string, number>();
    for (const { uses } of [...ways, ...crews]) {
      for (const [id, units] of uses) finest.set(id, Math.max(finest.get(id) ?? 0, decimalsOf(units)));
    }
    // With one unit it would have a running order, in which no task can come within another.
    for (const id of [...ways, ...pausingExtras].flatMap(({ releases }) => releases))
      finest.set(id, Math.max(1, finest.get(id) ?? 0));
    this.unitScales = machines.map(({ id, capacity, byShift, changeovers, upkeep }) =>
      changeovers.length + upkeep.length > 0
        ? new Scale([], 0, 1)
        : new Scale([capacity, ...byShift.values()], finest.get(id) ?? 0, capacity),
    );
    const levels = [...plant.tanks.values()]
      .flatMap(({ capacity, level, minimum }) => [capacity, level, minimum])
      .filter(Number.isFinite);
    const amounts = [...levels, ...ways.flatMap(({ draws, fills }) => [...draws.values(), ...fills.values()])];
    this.tankScale = new Scale(amounts, TANK_DECIMALS, largestOf(amounts) * ROOM_TO_ADD);

    // Numbered before any event, so that the numbers do not depend on the order in which work comes.
    for (const name of [...ways.map(({ family }) => family), ...machines.flatMap(familiesIn)]) this.family(name);
    for (const way of ways) this.usesOf(way, this.calendars.of(way.uses, way.pausable));
  }

  /** Nothing for a resource that finished work used and the plant no longer has. */
  resource(id: string | null | undefined): number | undefined {
    return id == null ? undefined : this.resourceIndexes.get(id);
  }

  family(name: string | undefined): number | undefined {
    if (name !== undefined && !this.families.has(name)) this.families.set(name, this.families.size);
    return name === undefined ? undefined : this.families.get(name);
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
  startedOption(run: Run, duration: number, share: number): Option {
    const { way, end, measured } = run;
    const isDone = end !== undefined;
    const values = this.rules.map((code) => {
      const { per } = code.rule;
      return per === 'batch' || (per !== 'resource' && !isDone) ? code.termOf(way, measured) : undefined;
    });
    const isFlowing = way.gradual && share > 0;
    const hasBreaks = isFlowing || (!isDone && way.releases.length > 0);
    const calendar = hasBreaks ? this.calendars.indexOf(pausesOf(this.plant, run)) : undefined;
    return this.optionOf(way, {
      duration,
      uses: isDone ? this.uses(way.uses) : this.usesOf(way, calendar),
      calendar,
      pausable: calendar !== undefined || undefined,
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
    const startsAfter = way.startsAfter === undefined ? undefined : Math.max(way.startsAfter, labTime);
    const calendar = duration > 0 ? this.calendars.of(way.uses, way.pausable) : undefined;
    return this.optionOf(way, {
      duration,
      uses: this.usesOf(way, calendar),
      minWait: (startsAfter === undefined && minWait) || undefined,
      startsAfter,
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

  /** Work that pauses gives up what it releases whenever it does, and other units in the shifts that have too few. */
  private usesOf({ uses, pausable, releases }: Way, breaks: number | undefined): Use[] {
    return this.uses(uses).map((use) => {
      const id = this.resources[use.resource];
      if (!pausable || this.isSingle(id)) return use;
      const isShort = [...(this.plant.resources.get(id)?.byShift.values() ?? [])].some(
        (left) => left > 0 && left < (uses.get(id) ?? 0),
      );
      const calendar = releases.includes(id)
        ? breaks
        : isShort
          ? this.calendars.indexOf(shortShiftsOf(this.plant, [[id, uses.get(id) ?? 0]]))
          : undefined;
      return calendar === undefined ? use : { ...use, calendar };
    });
  }

  private isSingle(id: string): boolean {
    const resource = this.resource(id);
    return resource !== undefined && this.units(resource, Infinity) === 1;
  }

  /** Every option has every key in one order. V8 then gives them one hidden class, and reads them several times faster. */
  private optionOf({ uses, on, family, holds }: Way, work: Option): Option {
    return {
      duration: work.duration,
      uses: work.uses,
      machine: uses.get(on ?? '') ? this.resource(on) : undefined,
      minWait: work.minWait,
      maxWait: work.maxWait,
      startsAfter: work.startsAfter,
      family: this.family(family),
      calendar: work.calendar,
      pausable: work.pausable,
      holds: holds !== undefined && this.isSingle(holds) ? this.resource(holds) : undefined,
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
