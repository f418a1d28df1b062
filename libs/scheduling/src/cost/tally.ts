import { type Breach, type Limit, LIMIT_KINDS, type Score } from '../problem/limits';

export type FullScore = Score & { readonly breaches: readonly Breach[] };

/** The score of some part of a schedule, as it adds up. */
export class Tally implements FullScore {
  readonly excess: number[] = LIMIT_KINDS.map(() => 0);
  readonly breaches: Breach[] = [];
  cost = 0;

  breach(limit: Limit, excess: number): void {
    this.excess[LIMIT_KINDS.indexOf(limit.kind)] += excess;
    this.breaches.push({ limit, excess });
  }
}
