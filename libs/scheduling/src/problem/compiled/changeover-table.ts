import { endWithPauses, firstStretch, lastStartWithPauses } from '../calendar';
import type { Calendar, Changeover, Use } from '../problem';

/** Units of some shared resources, packed as their profile packs them. With a calendar, only in its working time. */
export interface Demand {
  readonly profile: number;
  readonly need: number;
  readonly calendar: Calendar | undefined;
}

/** What a changeover or an upkeep holds, and the working time that it keeps to. */
export interface Crew {
  readonly demands: readonly Demand[];
  readonly calendar: Calendar | undefined;
  /** It asks for more units than there are. */
  readonly isTooLarge: boolean;
}

const MOST_CELLS = 2 ** 22;

/** The changeovers of one machine. Families are numbered from 1, and 0 stands for all that need none. */
export class ChangeoverTable {
  readonly longest: number = 0;
  readonly mean: number = 0;
  readonly meanCost: number = 0;
  readonly hasCrews: boolean;
  readonly pauses: boolean;
  private readonly numbers = new Map<number | undefined, number>();
  private readonly width: number;
  private readonly cells: Int32Array;
  /** In place of `cells`, where there are too many families for a full table. */
  private readonly sparse: Map<number, number> | undefined;
  private readonly costs = new Map<number, number>();
  private readonly crews = new Map<number, Crew>();
  private readonly breaks = new Map<number, Calendar>();

  /** `weight` is the cost of each unit of their time. */
  constructor(
    changeovers: readonly Changeover[],
    private readonly weight: number,
    crewOf: (uses: readonly Use[], calendar?: number) => Crew,
  ) {
    const { numbers } = this;
    for (const { from, to } of changeovers)
      for (const family of [from, to]) if (!numbers.has(family)) numbers.set(family, numbers.size + 1);
    this.width = numbers.size + 1;
    this.sparse = this.width ** 2 > MOST_CELLS ? new Map() : undefined;
    this.cells = new Int32Array(this.sparse ? 0 : this.width ** 2);
    for (const { from, to, duration, crew = [], calendar, pausable, cost = 0 } of changeovers) {
      const cell = this.numberOf(from) * this.width + this.numberOf(to);
      if (this.sparse) this.sparse.set(cell, duration);
      else this.cells[cell] = duration;
      if (cost > 0) this.costs.set(cell, cost);
      else this.costs.delete(cell);
      if (duration > 0 && crew.length > 0) this.crews.set(cell, crewOf(crew, calendar));
      else this.crews.delete(cell);
      const breaks = pausable && duration > 0 ? crewOf([], calendar).calendar : undefined;
      if (breaks) this.breaks.set(cell, breaks);
      else this.breaks.delete(cell);
      this.longest = Math.max(this.longest, duration);
      this.mean += duration / numbers.size ** 2;
      this.meanCost += (cost + weight * duration) / numbers.size ** 2;
    }
    this.hasCrews = this.crews.size > 0;
    this.pauses = this.breaks.size > 0;
  }

  get isPriced(): boolean {
    return this.meanCost > 0;
  }

  numberOf(family: number | undefined): number {
    return this.numbers.get(family) ?? 0;
  }

  duration(from: number, to: number): number {
    const cell = from * this.width + to;
    return this.sparse === undefined ? this.cells[cell] : (this.sparse.get(cell) ?? 0);
  }

  /** What it costs, where at most `left` of it is still to do. */
  cost(from: number, to: number, left = Infinity): number {
    return (this.costs.get(from * this.width + to) ?? 0) + this.weight * Math.min(left, this.duration(from, to));
  }

  crew(from: number, to: number): Crew | undefined {
    return this.hasCrews ? this.crews.get(from * this.width + to) : undefined;
  }

  /** The calendar that it pauses for, if any. */
  breaksOf(from: number, to: number): Calendar | undefined {
    return this.pauses ? this.breaks.get(from * this.width + to) : undefined;
  }

  /** When it is done, if it begins as soon after `free` as it can. */
  endFrom(from: number, to: number, free: number): number {
    const breaks = this.breaksOf(from, to);
    const duration = this.duration(from, to);
    return breaks ? endWithPauses(breaks, firstStretch(breaks, free, 1), duration) : free + duration;
  }

  /** The last time at which it can begin and be done by `end`. */
  beginFor(from: number, to: number, end: number): number {
    const breaks = this.breaksOf(from, to);
    const duration = this.duration(from, to);
    return breaks ? lastStartWithPauses(breaks, end, duration) : end - duration;
  }
}
