import { Worker } from 'node:worker_threads';
import type { Problem } from '../../problem/problem';
import type { Baseline } from '../../problem/schedule';
import type { Solver } from '../solver';
import { Peer, type Progress, type Command, type ThreadData } from './messages';
import { deltaOf } from './mirror';

export interface Threads {
  /** The calling thread is one of them. */
  readonly count: number;
  /** The bundle of `search-thread.ts`. */
  readonly entry: URL | string;
}

interface Member {
  readonly worker: Worker;
  peer?: Peer;
}

/** The other threads that search. They start when they are first needed, and stay warm between problems. */
export class Team {
  readonly size: number;
  private members: Member[] | undefined;
  private sent: Problem | undefined;
  private generation = 0;
  private failure: Error | undefined;

  constructor(
    private readonly solver: Solver,
    private readonly seed: number,
    private readonly threads: Threads | undefined,
  ) {
    this.size = threads?.count ?? 1;
  }

  /** Sets the threads to work if they are not, and tells them what is new. */
  share(baseline: Baseline | undefined): void {
    const { solver } = this;
    if (this.failure) throw this.failure;
    if (this.size === 1 || solver.proved) return;
    const members = (this.members ??= this.spawn());
    if (!members[0].peer) {
      const command: Command = {
        type: 'begin',
        generation: ++this.generation,
        delta: deltaOf(solver.problem, this.sent),
        baseline,
      };
      this.sent = solver.problem;
      for (const member of members) {
        member.peer = new Peer(solver, this.generation);
        member.worker.postMessage(command);
      }
    }
    for (const { worker, peer } of members) {
      const progress = peer?.progress();
      if (progress) worker.postMessage(progress);
    }
  }

  rest(): void {
    for (const member of this.members ?? []) {
      if (member.peer) member.worker.postMessage({ type: 'rest' } satisfies Command);
      member.peer = undefined;
    }
  }

  async close(): Promise<void> {
    const { members = [] } = this;
    this.members = this.sent = undefined;
    await Promise.all(members.map(({ worker }) => worker.terminate()));
  }

  private spawn(): Member[] {
    const { threads, seed, size } = this;
    if (!threads) return [];
    return Array.from({ length: size - 1 }, (_, index) => {
      const workerData: ThreadData = { seed: seed + index + 1, rank: index + 1, count: size };
      const member: Member = { worker: new Worker(threads.entry, { workerData }) };
      member.worker.on('message', (progress: Progress) => member.peer?.receive(progress));
      member.worker.on('error', (error: Error) => (this.failure = error));
      member.worker.unref();
      return member;
    });
  }
}
