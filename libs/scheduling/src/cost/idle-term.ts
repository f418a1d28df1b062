import type { IdleTime } from '../timing/idle-time';
import type { Term } from './term';
import { KIND } from './totals';

/**
 * Search keeps every task as early as it can be, which earliness and flow make dear. This takes off what idle time would
 * save, so that an order is judged by its best times.
 */
export class IdleTerm implements Term {
  readonly tasks: readonly number[];
  readonly kind = KIND.rule;
  readonly excess = 0;
  readonly spread = 0;
  cost = 0;

  constructor(private readonly idle: IdleTime) {
    this.tasks = [...idle.start.keys()];
  }

  notice(): boolean {
    return true;
  }

  price(): number {
    const { idle } = this;
    const before = idle.effort;
    this.cost = -idle.place(false);
    return idle.effort - before;
  }
}
