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
  /** How many of them may search just now, where cores are shared. The others pause. By default all. */
  readonly allowed?: () => number;
}

interface Member {
  readonly worker: Worker;
  sent?: Problem;
  /** Present from its first work in a search until that search ends. */
  peer?: Peer;
  isWorking: boolean;
}

/** The other threads that search. They start when they are first needed, and stay warm between problems. */
export class Team {
  private readonly members: Member[] = [];
  private generation = 0;
  private failure: Error | undefined;

  constructor(
    private readonly solver: Solver,
    private readonly seed: number,
    private readonly threads: Threads | undefined,
  ) {}

  /** How many threads may search now, the calling one among them. */
  get size(): number {
    return Math.min(this.threads?.count ?? 1, this.threads?.allowed?.() ?? Infinity);
  }

  /** Sets as many threads to work as are allowed, and tells them what is new. */
  share(baseline: Baseline | undefined, until: number): void {
    const { solver, threads, members, size } = this;
    if (this.failure) throw this.failure;
    if (!threads || solver.proved) return;
    while (members.length < size - 1) members.push(this.spawn(threads, members.length + 1));
    members.forEach((member, index) => {
      if (index >= size - 1) return pause(member);
      if (!member.peer) this.begin(member, baseline, until);
      else if (!member.isWorking) member.worker.postMessage({ type: 'resume', until } satisfies Command);
      member.isWorking = true;
      const progress = member.peer?.progress();
      if (progress) member.worker.postMessage(progress);
    });
  }

  rest(): void {
    for (const member of this.members) {
      pause(member);
      member.peer = undefined;
    }
  }

  /** A later search starts new threads. */
  async close(): Promise<void> {
    this.rest();
    await Promise.all(this.members.splice(0).map(({ worker }) => worker.terminate()));
  }

  private begin(member: Member, baseline: Baseline | undefined, until: number): void {
    const { problem } = this.solver;
    const [generation, delta] = [++this.generation, deltaOf(problem, member.sent)];
    member.worker.postMessage({ type: 'begin', generation, delta, baseline, until } satisfies Command);
    [member.sent, member.peer] = [problem, new Peer(this.solver, generation)];
  }

  private spawn({ entry, count }: Threads, rank: number): Member {
    const workerData: ThreadData = { seed: this.seed + rank, rank, count };
    const member: Member = { worker: new Worker(entry, { workerData }), isWorking: false };
    member.worker.on('message', (progress: Progress) => member.peer?.receive(progress));
    member.worker.on('error', (error: Error) => (this.failure = error));
    member.worker.unref();
    return member;
  }
}

function pause(member: Member): void {
  if (member.isWorking) member.worker.postMessage({ type: 'rest' } satisfies Command);
  member.isWorking = false;
}
