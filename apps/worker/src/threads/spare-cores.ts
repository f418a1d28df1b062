import { MOST_SEARCH_THREADS } from '../settings';

/** Threads take time to start, so they change hands only for a search that has lasted this long. */
const TAKE_OVER_MS = 750;
/** Threads that nobody has used for this long are ended, which frees their memory. */
const IDLE_MS = 60_000;

/** A plant's planner. */
export interface Borrower {
  /** The planner thread that it lives in. */
  readonly thread: { readonly isLost: boolean };
  /** Says how many threads may search for it now, its own among them. */
  lend(threads: number): void;
  /** Ends all its threads but its own. */
  recall(): void;
}

/**
 * Lends the cores that no planner thread is using to one plant at a time. Only that plant has further threads, each with
 * a copy of its problem, so memory does not grow with plants times cores.
 */
export class SpareCores {
  private readonly calls = new Set<{ readonly borrower: Borrower }>();
  /** With the time at which each began, the earliest first. */
  private readonly searches = new Map<Borrower, number>();
  private holder?: Borrower;
  private lent = 1;
  private timer?: NodeJS.Timeout;

  constructor(private readonly cores: number) {}

  /** Keeps a core for the borrower's thread until its work, such as a repair, is done. */
  async during<Result>(borrower: Borrower, work: () => Promise<Result>): Promise<Result> {
    const call = { borrower };
    this.calls.add(call);
    this.divide();
    try {
      return await work();
    } finally {
      this.calls.delete(call);
      this.divide();
    }
  }

  setSearching(borrower: Borrower, isSearching: boolean): void {
    if (isSearching) this.searches.set(borrower, performance.now());
    else this.searches.delete(borrower);
    this.choose();
  }

  /** For a planner that is closed, and so ends its threads by itself. */
  forget(borrower: Borrower): void {
    if (this.holder === borrower) this.holder = undefined;
    this.setSearching(borrower, false);
  }

  private choose(): void {
    clearTimeout(this.timer);
    for (const borrower of this.searches.keys()) if (borrower.thread.isLost) this.searches.delete(borrower);
    const { holder } = this;
    if (!holder || !this.searches.has(holder)) {
      const [next, began = 0] = [...this.searches].at(0) ?? [];
      const wait = next ? began + TAKE_OVER_MS - performance.now() : IDLE_MS;
      if (holder) this.timer = setTimeout(() => this.handTo(next), Math.max(0, wait)).unref();
      else if (next) this.handTo(next);
    }
    this.divide();
  }

  private handTo(next: Borrower | undefined): void {
    this.holder?.recall();
    [this.holder, this.lent] = [next, 1];
    this.divide();
  }

  private divide(): void {
    const { holder } = this;
    if (!holder || !this.searches.has(holder)) return;
    const working = [...this.searches.keys(), ...[...this.calls].map(({ borrower }) => borrower)];
    const busy = new Set(working.map(({ thread }) => thread).filter(({ isLost }) => !isLost));
    const threads = Math.min(MOST_SEARCH_THREADS, 1 + Math.max(0, this.cores - busy.size));
    if (threads !== this.lent) holder.lend((this.lent = threads));
  }
}
