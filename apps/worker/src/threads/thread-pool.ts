import type { WorkerSettings } from '../settings';
import type { Calls, Finding } from './messages';
import { SpareCores, type Borrower } from './spare-cores';
import { ThreadLink } from './thread-link';

/** One plant's planner, in whichever thread it lives. */
export interface RemotePlanner {
  readonly isLost: () => boolean;
  call<Method extends keyof Calls>(
    method: Method,
    ...args: Parameters<Calls[Method]>
  ): Promise<ReturnType<Calls[Method]>>;
  close(): void;
}

/** Spreads planners over threads. A planner stays in its thread, which is what keeps it warm. */
export class ThreadPool {
  private shared: ThreadLink[] = [];
  private readonly single = new Set<ThreadLink>();
  /** Absent where the settings fix the threads of each search. */
  private readonly cores?: SpareCores;
  private lastPlanner = 0;

  constructor(readonly settings: WorkerSettings) {
    this.cores = settings.searchThreads === undefined ? new SpareCores(settings.cores) : undefined;
    // The first plant need not wait for a thread to load.
    this.shared.push(new ThreadLink(this.settings));
  }

  /** A planner that is `alone` shares its thread with none, so it can harm none. */
  open(alone: boolean, listener: (finding: Finding) => void): RemotePlanner {
    const link = alone ? new ThreadLink(this.settings) : this.leastBusy();
    const planner = ++this.lastPlanner;
    if (alone) this.single.add(link);
    // Nobody waits for these, and a thread that is lost shows in the next call.
    const tell = <Method extends keyof Calls>(method: Method, ...args: Parameters<Calls[Method]>): void =>
      void link.ask({ planner, method, args }).catch(() => {});
    const borrower: Borrower = { thread: link, lend: (threads) => tell('lend', threads), recall: () => tell('recall') };
    link.listeners.set(planner, (notice) =>
      'isSearching' in notice ? this.cores?.setSearching(borrower, notice.isSearching) : listener(notice),
    );
    return {
      isLost: () => link.isLost,
      call: async (method, ...args) => {
        if (!link.listeners.has(planner)) throw new Error('its planner was closed');
        const ask = (): Promise<unknown> => link.ask({ planner, method, args });
        return (await (this.cores?.during(borrower, ask) ?? ask())) as never;
      },
      close: () => {
        link.listeners.delete(planner);
        this.cores?.forget(borrower);
        if (this.single.delete(link)) void link.end('its planner was closed');
        else tell('close');
      },
    };
  }

  async close(): Promise<void> {
    await Promise.all([...this.shared, ...this.single].map((link) => link.end('the worker is stopping')));
  }

  private leastBusy(): ThreadLink {
    this.shared = this.shared.filter((link) => !link.isLost);
    const areAllBusy = this.shared.every((link) => link.listeners.size > 0);
    if (areAllBusy && this.shared.length < this.settings.plannerThreads)
      this.shared.push(new ThreadLink(this.settings));
    return this.shared.reduce((best, link) => (link.listeners.size < best.listeners.size ? link : best));
  }
}
