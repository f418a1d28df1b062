import { LOG_START, reaches, type PlantHead, type Position, type Store } from '@panfloor/store';
import type { Finding, Offer } from '../threads/messages';
import type { RemotePlanner } from '../threads/thread-pool';
import { publish, type OwnPlan } from './publish';

/** A search can find better plans much faster than anyone could read them. */
const BETTER_PLAN_EVERY_MS = 250;

/** Carries one plant's news to its planner, and the planner's plans to the store. After an error, close it. */
export class PlantPlanning {
  private readonly planner: RemotePlanner;
  private position: Position = LOG_START;
  /** This planner's last plan that was stored. */
  private stored?: OwnPlan & { readonly serial: number };
  /** The best plan of the search that is not stored yet. */
  private waiting?: Offer;
  private timer?: NodeJS.Timeout;
  private nextWriteAt = 0;
  private writing: Promise<void> = Promise.resolve();
  private isSearching = false;

  constructor(
    private readonly id: string,
    private readonly store: Store,
    private readonly build: string,
    open: (listener: (finding: Finding) => void) => RemotePlanner,
    private readonly onSearchFailed: (error: unknown) => void,
  ) {
    this.planner = open((finding) => ('error' in finding ? onSearchFailed(finding.error) : this.hear(finding.offer)));
  }

  /** A database that was restored from a backup may have less than the planner has read. */
  canServe(head: PlantHead): boolean {
    return !this.planner.isLost() && reaches(head, this.position);
  }

  /** Whether the stored plan is this planner's, and covers the log up to `head`. */
  isAt(head: PlantHead): boolean {
    return this.stored?.number === head.plan && reaches(this.stored, head);
  }

  /** Whether the stored plan is known, without a look at it, to lack something of the log. */
  isBehind(head: PlantHead): boolean {
    return this.stored?.number === head.plan && !reaches(this.stored, head);
  }

  /** Looks for better plans than the stored one, for one more spell. */
  async search(): Promise<void> {
    this.isSearching = true;
    await this.planner.call('search');
  }

  /** Stores the periods that are over by the last repair. */
  async closePeriods(): Promise<void> {
    const { periods, next } = await this.planner.call('closings', await this.store.periods.lastEnds(this.id));
    await this.store.periods.close({ id: this.id, revision: this.position.revision }, periods, new Date(next));
  }

  async saveSnapshot(): Promise<void> {
    await this.store.snapshots.save(this.id, this.position, this.build, await this.planner.call('snapshot'));
  }

  /** Publishes a repair that covers the log up to `head`, and sets off the search for better plans. */
  async replan(head: PlantHead): Promise<void> {
    this.stopPublishing();
    const [serial] = await Promise.all([this.planner.call('halt'), this.writing]);
    for await (const page of this.store.log.read(head, this.position, this.build))
      await this.planner.call('read', page);
    this.position = head;

    // Changes count from the plan that people saw: not from one that was never stored, nor past another worker's.
    const isOwn = this.stored?.serial === serial && this.stored.number >= head.plan;
    const lastPlan = isOwn ? null : await this.store.plans.latest(this.id);
    const repair = await this.planner.call('repair', lastPlan?.document);
    this.nextWriteAt = 0;
    if (await this.write(repair, false)) await this.search();
  }

  async close(): Promise<void> {
    this.stopPublishing();
    this.planner.close();
    await this.writing;
  }

  private hear(offer: Offer): void {
    if (!this.isSearching) return;
    this.waiting = offer;
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => void (this.writing = this.writing.then(() => this.writeWaiting()).catch(this.onSearchFailed)),
      offer.proved ? 0 : Math.max(0, this.nextWriteAt - Date.now()),
    );
  }

  private async writeWaiting(): Promise<void> {
    const offer = this.waiting;
    if (!offer) return;
    this.waiting = undefined;
    this.nextWriteAt = Date.now() + BETTER_PLAN_EVERY_MS;
    // Its alerts are those of its repair, which has stored them.
    if ((await this.write({ ...offer, alerts: [], withdrawn: [] }, true)) || !this.isSearching) return;
    // There is news, or another worker has gone ahead.
    this.stopPublishing();
    await this.planner.call('halt');
  }

  private async write(offer: Offer, refines: boolean): Promise<boolean> {
    const { revision } = this.position;
    const number = await publish(this.store, { id: this.id, revision }, offer, this.stored, refines);
    if (number !== null) this.stored = { number, revision, event: offer.event, serial: offer.serial };
    return number !== null;
  }

  private stopPublishing(): void {
    clearTimeout(this.timer);
    this.isSearching = false;
    this.waiting = undefined;
  }
}
