import { type Breach, type Limit, LIMIT_KINDS, type Score } from '../problem/limits';

export const TANK = LIMIT_KINDS.indexOf('tank');

export type FullScore = Score & { readonly breaches: readonly Breach[] };

/** The score of some part of a schedule, as it adds up. */
export class Tally implements FullScore {
  readonly excess: number[] = LIMIT_KINDS.map(() => 0);
  readonly breaches: Breach[] = [];
  cost = 0;

  clear(): void {
    this.cost = 0;
    if (this.breaches.length === 0) return;
    this.excess.fill(0);
    this.breaches.length = 0;
  }

  breach(limit: Limit, excess: number): void {
    this.excess[LIMIT_KINDS.indexOf(limit.kind)] += excess;
    this.breaches.push({ limit, excess });
  }

  add({ cost, breaches }: FullScore): void {
    this.cost += cost;
    for (const { limit, excess } of breaches) this.breach(limit, excess);
  }
}
