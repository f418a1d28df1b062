import type { Calendar, Changeover, Use } from '../problem';

/** Units of some shared resources, packed as their profile packs them. */
export interface Demand {
  readonly profile: number;
  readonly need: number;
}

/** What a changeover holds, and the working time in one stretch of which it must fit. */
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
  readonly hasCrews: boolean;
  private readonly numbers = new Map<number | undefined, number>();
  private readonly width: number;
  private readonly cells: Int32Array;
  /** In place of `cells`, where there are too many families for a full table. */
  private readonly sparse: Map<number, number> | undefined;
  private readonly crews = new Map<number, Crew>();

  constructor(changeovers: readonly Changeover[], crewOf: (uses: readonly Use[], calendar?: number) => Crew) {
    const { numbers } = this;
    for (const { from, to } of changeovers)
      for (const family of [from, to]) if (!numbers.has(family)) numbers.set(family, numbers.size + 1);
    this.width = numbers.size + 1;
    this.sparse = this.width ** 2 > MOST_CELLS ? new Map() : undefined;
    this.cells = new Int32Array(this.sparse ? 0 : this.width ** 2);
    for (const { from, to, duration, crew = [], calendar } of changeovers) {
      const cell = this.numberOf(from) * this.width + this.numberOf(to);
      if (this.sparse) this.sparse.set(cell, duration);
      else this.cells[cell] = duration;
      if (duration > 0 && crew.length > 0) this.crews.set(cell, crewOf(crew, calendar));
      else this.crews.delete(cell);
      this.longest = Math.max(this.longest, duration);
      this.mean += duration / numbers.size ** 2;
    }
    this.hasCrews = this.crews.size > 0;
  }

  numberOf(family: number | undefined): number {
    return this.numbers.get(family) ?? 0;
  }

  duration(from: number, to: number): number {
    const cell = from * this.width + to;
    return this.sparse === undefined ? this.cells[cell] : (this.sparse.get(cell) ?? 0);
  }

  crew(from: number, to: number): Crew | undefined {
    return this.hasCrews ? this.crews.get(from * this.width + to) : undefined;
  }
}
