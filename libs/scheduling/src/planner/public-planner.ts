import { Planner as InnerPlanner } from './planner';
import type { Search } from './search';
import type { Outcome } from '../problem/outcome';
import type { Problem } from '../problem/problem';
import { refuseMalformed } from '../problem/validation/malformed';
import { threadsBeside } from './threads/bundle';

export interface PlannerOptions {
  readonly seed?: number;
  /** How many threads search, the calling one included. By default 1. */
  readonly threads?: number;
}

/** Keeps a schedule for a problem as it changes. */
export class Planner {
  private readonly inner: InnerPlanner;
  private isSearching = false;

  constructor(problem: Problem, { seed, threads }: PlannerOptions = {}) {
    refuseMalformed(problem);
    this.inner = new InnerPlanner(problem, { seed, threads: threadsBeside(import.meta.url, threads) });
  }

  /** Moves on to the problem's successor, whose schedule stays close to the last. */
  update(problem: Problem): void {
    this.refuseWhileSearching();
    refuseMalformed(problem);
    this.inner.update(problem);
  }

  /** A valid schedule, with no search for a better one. Only lags can leave it without one. */
  repair(): Outcome {
    return this.inner.repair();
  }

  /** The best schedule that search finds. It stops early on a proof. */
  async improve(search: Search = {}): Promise<Outcome> {
    this.refuseWhileSearching();
    this.isSearching = true;
    return this.inner.improve(search).finally(() => (this.isSearching = false));
  }

  /** Ends the other threads. */
  close(): Promise<void> {
    return this.inner.close();
  }

  private refuseWhileSearching(): void {
    if (this.isSearching) throw new Error('A search is under way. Abort its signal, and await it first.');
  }
}
