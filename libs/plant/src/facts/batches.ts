import { isDeepStrictEqual } from 'node:util';
import type { Plant } from '../document/plant';
import type { BatchEvent, Event, EventOf } from '../events/schema';
import { Refusal, refuse } from '../input/findings';
import { LIMITS } from '../input/limits';
import { didYouMean, nearest, quoted } from '../input/spelling';
import { DAY } from '../time/duration';
import type { Batch, Happening, Spawned } from './batch';
import type { ResourceEvent } from './equipment';
import { advance, begin } from './fold';
import { interruptionsOf, isInterruption, withStops } from './interruptions';
import type { Journal } from './journal';
import { refuseCircle } from './predecessors';
import { RunningOrder } from './running-order';
import { spawnedBy } from './spawns';

/** All the batches of a plant, in the order in which they were added. */
export class Batches {
  readonly byId = new Map<string, Batch>();
  /** The id of each batch as it changes, also by an undo. A reader keeps its own place in this list. */
  readonly touched: string[] = [];
  /** The ids of those that have a running task. */
  readonly running = new Set<string>();
  private readonly orders = new Map<string, RunningOrder>();
  private readonly totals = { liveTasks: 0, liveWork: 0 };

  /** `resources` has the events of each, whose downtimes reach running tasks. */
  constructor(private readonly resources: ReadonlyMap<string, readonly ResourceEvent[]>) {}

  get liveTasks(): number {
    return this.totals.liveTasks;
  }

  copyFrom(other: Batches): void {
    for (const [id, batch] of other.byId) {
      this.byId.set(id, batch);
      this.totals.liveWork += workOf(batch);
      if (isRunning(batch)) this.running.add(id);
    }
    this.totals.liveTasks = other.liveTasks;
  }

  /** For what people ask of the plant. What has happened on the floor is never refused for this. */
  refuseOverload(): void {
    const { liveTasks, liveWork } = this.totals;
    const tooMany = liveTasks > LIMITS.liveTasks && `${LIMITS.liveTasks} live tasks`;
    const over = tooMany || (liveWork > LIMITS.workYears * 365 * DAY && `${LIMITS.workYears} years of work`);
    if (over) refuse([], `the plant would have over ${over}. Finish or cancel some batches first.`, 'too-large');
  }

  /** Replaces a batch behind the log's back, which only a copy may do. */
  suppose(batch: Batch): void {
    this.byId.set(batch.id, batch);
    this.touched.push(batch.id);
  }

  /** Made when it is first asked for, and kept up to date from then on. */
  orderOn(resource: string): RunningOrder {
    if (!this.orders.has(resource)) this.orders.set(resource, new RunningOrder(resource, this.byId.values()));
    return this.orders.get(resource) as RunningOrder;
  }

  named(id: string, key = 'batch'): Batch {
    const batch = this.byId.get(id);
    if (batch) return batch;
    const near = nearest(id, [...this.byId.keys()].slice(-LIMITS.named).reverse());
    const remedy = near ? `${didYouMean(id, near)} If not, send` : 'Send';
    return refuse(key, `no batch is called ${quoted(id)}. ${remedy} its batch.added first.`);
  }

  apply(event: BatchEvent, plant: Plant, journal: Journal): void {
    if (event.type === 'task.finished') this.takeBackInterruptions(event, plant, journal);
    const known = this.byId.get(event.batch);
    // A batch that is only planned ahead yields its name, as it would have found the name taken when its cause came.
    const yields = event.type === 'batch.added' && known !== undefined && isOnlyPlanned(known);
    if (yields) this.put(known.id, undefined, plant, journal);
    const isNew = event.type === 'batch.added' && (yields || !known);
    this.put(event.batch, isNew ? begin(plant, event) : advance(this.named(event.batch), event), plant, journal);
    if (yields) this.tell(known.told.origin as Spawned, plant, journal);
    if (event.type !== 'batch.added' && event.type !== 'batch.changed') return;
    const unknown = event.after?.find((id) => !this.byId.has(id));
    if (unknown !== undefined) this.named(unknown, 'after');
    if (event.after) refuseCircle(this.byId, event.batch, 'after', isNew);
  }

  revise(plant: Plant, journal: Journal): void {
    for (const id of [...this.byId.keys()]) {
      const batch = this.byId.get(id);
      if (batch && isUnsettled(batch) && !(isOnlyPlanned(batch) && batch.told.plant === plant))
        this.put(id, batch, plant, journal);
    }
  }

  /** Brings the running tasks up to date with the downtimes, after an event. `latest` is the time of the newest. */
  followDowntimes(event: Event, latest: number, plant: Plant, journal: Journal): void {
    for (const id of [...this.running]) {
      const batch = this.named(id);
      const aborted = interruptionsOf(batch, this.resources, latest, event).reduce(advance, batch);
      const next = withStops(aborted, this.resources);
      if (next !== batch) this.put(id, next, plant, journal);
    }
  }

  /** Folds the event's batch again without it. */
  void(event: BatchEvent, plant: Plant, journal: Journal): void {
    const batch = this.named(event.batch);
    if (batch.history[0] === event) {
      const other = batch.history.slice(1).findLast((happening) => 'id' in happening);
      return other ? blocked(other, 'it names the batch') : this.put(event.batch, undefined, plant, journal);
    }
    this.put(
      event.batch,
      refolded(batch, (happening) => happening === event),
      plant,
      journal,
    );
    refuseCircle(this.byId, event.batch, 'event', false);
  }

  /** Takes back the aborts that a downtime has brought about. */
  voidInterruptions(downtime: string, plant: Plant, journal: Journal): void {
    const isMeant = (happening: Happening): boolean => isInterruption(happening) && happening.id === downtime;
    for (const batch of [...this.byId.values()])
      if (batch.history.some(isMeant)) this.put(batch.id, refolded(batch, isMeant), plant, journal);
  }

  /** A finish that is heard late shows that the task was over when the downtime began. */
  private takeBackInterruptions(
    { batch: id, step, round, at }: EventOf<'task.finished'>,
    plant: Plant,
    journal: Journal,
  ): void {
    const isMeant = (happening: Happening): boolean =>
      isInterruption(happening) && happening.step === step && happening.round === (round ?? null) && happening.at >= at;
    const batch = this.byId.get(id);
    if (batch?.history.some(isMeant)) this.put(id, refolded(batch, isMeant), plant, journal);
  }

  private put(id: string, next: Batch | undefined, plant: Plant, journal: Journal): void {
    const old = this.byId.get(id);
    // A late event can bring back a batch that was over when the plant last changed.
    const current =
      next && next.told.plant !== plant && isUnsettled(next) ? advance(next, { type: 'revised', plant }) : next;
    const batch = current && withStops(current, this.resources);
    const size = (of: Batch | undefined): number => (of?.live ? of.tasks.length : 0);
    journal.put(this.byId, id, batch);
    journal.assign(this.totals, 'liveTasks', this.liveTasks + size(batch) - size(old));
    journal.assign(this.totals, 'liveWork', this.totals.liveWork + workOf(batch) - workOf(old));
    journal.onUndo(() => this.index(id, batch, old));
    this.index(id, old, batch);
    if (old?.told.recipe.spawns.length || batch?.told.recipe.spawns.length)
      this.followSpawns(old, batch, plant, journal);
  }

  private index(id: string, old: Batch | undefined, batch: Batch | undefined): void {
    this.touched.push(id);
    if (batch && isRunning(batch)) this.running.add(id);
    else this.running.delete(id);
    for (const order of this.orders.values()) order.update(old, batch);
  }

  /** A spawned batch follows its cause: it comes with it, moves with it, and goes with it unless it has started. */
  private followSpawns(old: Batch | undefined, parent: Batch | undefined, plant: Plant, journal: Journal): void {
    // A changed recipe speaks for work to come, and neither adds nor withdraws a batch for what is past.
    const isRevised =
      old && parent && old.told.plant !== parent.told.plant && old.history.length + 1 === parent.history.length;
    const [former, wanted] = [old, parent].map((batch) =>
      (batch ? spawnedBy(batch) : []).filter(({ ahead }) => !isRevised || ahead),
    );
    const [before, kept] = [former, wanted].map((list) => new Map(list.map((spawned) => [spawned.batch, spawned])));
    for (const spawned of wanted)
      if (isRevised || !isDeepStrictEqual(before.get(spawned.batch), spawned)) this.tell(spawned, plant, journal);
    for (const spawned of former)
      if (!kept.has(spawned.batch)) this.tell({ ...spawned, withdrawn: true }, plant, journal);
  }

  /** A batch that is only planned ahead has nothing to keep, so it is made anew, and leaves no trace when it goes. */
  private tell(spawned: Spawned, plant: Plant, journal: Journal): void {
    let id = spawned.batch;
    while (this.byId.has(id) && this.named(id).told.origin?.parent !== spawned.parent) id += '+';
    const [child, news] = [this.byId.get(id), { ...spawned, batch: id }];
    if (child && !isOnlyPlanned(child)) return this.put(id, advance(child, news), plant, journal);
    const hasRoom = !spawned.ahead || child !== undefined || this.liveTasks <= LIMITS.liveTasks;
    if (!spawned.withdrawn && plant.recipes.has(spawned.recipe) && hasRoom)
      this.put(id, begin(plant, news), plant, journal);
    else if (child) this.put(id, undefined, plant, journal);
  }
}

/** The batch without some of what has happened to it. It is refused if something later depends on that. */
function refolded({ firstPlant, history }: Batch, isLeftOut: (happening: Happening) => boolean): Batch {
  const [first, ...rest] = history;
  let batch = begin(firstPlant, first as EventOf<'batch.added'> | Spawned);
  for (const happening of rest.filter((each) => !isLeftOut(each))) {
    try {
      batch = advance(batch, happening);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!isInterruption(happening)) blocked(happening, error.message.split('. ')[0]);
    }
  }
  return batch;
}

function blocked(other: Happening, why: string): never {
  const name = 'id' in other ? `the event ${quoted(other.id)}` : 'a later change';
  return refuse('event', `${name} depends on this one (${why}). Void that first.`, 'conflict');
}

/** It is spawned, its cause is still to come, and no event has named it. */
function isOnlyPlanned({ history }: Batch): boolean {
  return history.every(
    (happening) => happening.type === 'revised' || (happening.type === 'spawned' && happening.ahead),
  );
}

function isRunning({ live, tasks }: Batch): boolean {
  return live && tasks.some(({ run }) => run && run.end === undefined);
}

function isUnsettled({ live, open }: Batch): boolean {
  return live || open;
}

/** The minutes that its tasks to come can take, one after another. */
function workOf(batch: Batch | undefined): number {
  let work = 0;
  for (const { run, ways } of batch?.tasks ?? [])
    if (!run) work += ways.possible.reduce((most, way) => Math.max(most, way.duration + way.minWait), 0);
  return work;
}
