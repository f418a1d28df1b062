import type { Changeover, Resource } from '../problem/problem';

/** Any task that uses a resource takes at least this long. */
const SHORTEST_TASK = 1;

/** The changeovers of one resource, by family. A task with no family needs none. */
export class Gaps {
  private readonly listed = new Map<number | undefined, Map<number | undefined, Changeover>>();
  private readonly shortest = new Map<number | undefined, Map<number, number>>();
  private readonly families: readonly number[];
  /** A batch that stays in the machine may change its family for nothing, and so be a way round any changeover. */
  readonly isWaived: boolean;

  constructor({ changeovers = [], families, holdsWithoutChangeover = false }: Resource) {
    this.isWaived = holdsWithoutChangeover;
    for (const changeover of changeovers) {
      const row = this.listed.get(changeover.from) ?? new Map<number, Changeover>();
      this.listed.set(changeover.from, row.set(changeover.to, changeover));
    }
    this.families = [
      ...new Set([...(families ?? changeovers.map(({ from }) => from)), ...changeovers.map(({ to }) => to)]),
    ];
  }

  changeover(from: number | undefined, to: number | undefined): Changeover | undefined {
    return this.listed.get(from)?.get(to);
  }

  direct(from: number | undefined, to: number | undefined): number {
    return this.changeover(from, to)?.duration ?? 0;
  }

  /** The gap that remains whatever tasks come between. */
  least(from: number | undefined, to: number | undefined): number {
    if (to === undefined || this.isWaived || this.direct(from, to) === 0) return 0;
    let row = this.shortest.get(from);
    if (!row) this.shortest.set(from, (row = this.shortestFrom(from)));
    return row.get(to) ?? 0;
  }

  private shortestFrom(from: number | undefined): Map<number, number> {
    const open = new Map(this.families.map((family) => [family, this.direct(from, family)]));
    const settled = new Map<number, number>();
    while (open.size > 0) {
      const [via, gap] = [...open].reduce((nearest, entry) => (entry[1] < nearest[1] ? entry : nearest));
      open.delete(via);
      settled.set(via, gap);
      for (const [to, known] of open) open.set(to, Math.min(known, gap + SHORTEST_TASK + this.direct(via, to)));
    }
    return settled;
  }
}
