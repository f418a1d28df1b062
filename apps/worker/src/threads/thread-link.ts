import { Worker } from 'node:worker_threads';
import { Logger } from '@nestjs/common';
import type { WorkerSettings } from '../settings';
import type { Message, Notice, Request } from './messages';

/** A thread that takes longer over one request is taken to hang. */
const PATIENCE_MS = 60_000;

/** The thread crashed, ran out of memory or hung. Any of its plants may be the cause. */
export class ThreadLost extends Error {}

interface Pending {
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: Error) => void;
  readonly timer: NodeJS.Timeout;
}

/** The main thread's end of one planner thread. */
export class ThreadLink {
  /** Who hears each planner's notices. */
  readonly listeners = new Map<number, (notice: Notice) => void>();
  private readonly worker: Worker;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private loss?: ThreadLost;

  constructor(settings: WorkerSettings) {
    this.worker = new Worker(settings.plannerEntry, { workerData: settings })
      .on('message', (message: Message) => this.receive(message))
      .on('error', (error: Error) => {
        Logger.error('A planner thread failed', error.stack, 'Worker');
        void this.end(`its thread failed: ${error.message}`);
      })
      .on('exit', () => void this.end('its thread ended'));
  }

  get isLost(): boolean {
    return this.loss !== undefined;
  }

  async ask(request: Omit<Request, 'id'>): Promise<unknown> {
    if (this.loss) throw this.loss;
    const id = ++this.lastId;
    const timer = setTimeout(() => void this.end(`it gave no answer in ${PATIENCE_MS / 1000} s`), PATIENCE_MS);
    this.worker.postMessage({ ...request, id });
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject, timer }));
  }

  async end(reason: string): Promise<void> {
    this.loss ??= new ThreadLost(reason);
    for (const id of this.pending.keys()) this.receive({ id, error: this.loss });
    await this.worker.terminate();
  }

  private receive(message: Message): void {
    if ('planner' in message) return this.listeners.get(message.planner)?.(message);
    const pending = this.pending.get(message.id);
    this.pending.delete(message.id);
    clearTimeout(pending?.timer);
    if ('error' in message) pending?.reject(message.error);
    else pending?.resolve(message.result);
  }
}
