/** Where in the gap between the bound and the best total each probe of a round lands. */
const SHARES = [0.05, 0.4, 1];
const WORK_A_VARIABLE = 100;
const GROWTH = 1.5;

/**
 * Long probes for a sum of costs. A limit near the lower bound leaves each term little room, so propagation is strong
 * there, and search often finds a solution that no small step from the best one leads to.
 */
export class BoundProbe {
  work: number;
  private place = 0;

  constructor(variables: number) {
    this.work = WORK_A_VARIABLE * variables;
  }

  limitBetween(least: number, most: number): number {
    return least + Math.floor(SHARES[this.place] * (most - least));
  }

  afterSolution(): void {
    this.place = 0;
  }

  afterDoubt(): void {
    this.place = (this.place + 1) % SHARES.length;
    if (this.place === 0) this.work *= GROWTH;
  }
}
