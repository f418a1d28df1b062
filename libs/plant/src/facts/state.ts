import type { Plant } from '../document/plant';
import type { BatchEvent, Event, EventOf } from '../events/schema';
import { refuse } from '../input/findings';
import { NormalForms } from '../input/normal-forms';
import { quoted, suggestion } from '../input/spelling';
import { taskKey } from '../recipes/layout';
import { allWays, type Way } from '../recipes/recipe';
import { decimalsOf } from '../rules/decimals';
import type { Delivery } from '../site/site';
import { MS_A_MINUTE } from '../time/instant';
import { EventAlerts, type Notice } from './alerts';
import type { Batch } from './batch';
import { noticesOn, orderNotices } from './batch-notices';
import { Batches } from './batches';
import { checkChangeoverEvent, type ChangeoverEvent } from './changeovers';
import { clockAfter, type Clock } from './clock';
import {
  checkResourceEvent,
  checkTankEvent,
  deliveriesKept,
  deliveriesOf,
  type ResourceEvent,
  type TankEvent,
} from './equipment';
import { downtimeNotices, levelNotices, strandedNotices } from './equipment-notices';
import type { Journal } from './journal';
import { unsafeNotice } from './unsafe-starts';
import { checkUpkeepEvent, type UpkeepEvent } from './upkeep';

const UNSAFE_KEPT = 32;

/** What the events so far add up to. Each list in a map is replaced, never changed, so readers compare references. */
export class State {
  clock: Clock | undefined;
  readonly resources = new Map<string, readonly ResourceEvent[]>();
  readonly batches = new Batches(this.resources);
  /** By machine, in the order of time. */
  readonly changeovers = new Map<string, readonly ChangeoverEvent[]>();
  readonly upkeeps = new Map<string, readonly UpkeepEvent[]>();
  /** The ways of one-off steps that pause, of which the plant document says nothing. */
  pausingExtras: readonly Way[] = [];
  /** Some downtime aborts the tasks that run when it begins, which the passing of time can bring about. */
  mayAbort = false;
  readonly tanks = new Map<string, readonly TankEvent[]>();
  /** By tank, the deliveries that have come and that the plant document no longer lists. */
  readonly pastDeliveries = new Map<string, readonly Delivery[]>();
  readonly campaigns = new Map<string, readonly EventOf<'campaign.closed'>[]>();
  /** By value name, the most decimals that an event has given it. */
  readonly decimals = new Map<string, number>();
  readonly alerts = new EventAlerts();
  /** The latest starts that stand as unsafe. A report that arrives later may show that one was not. */
  unsafe: readonly EventOf<'task.started'>[] = [];
  /** How many events have been voided. */
  voids = 0;
  readonly forms = new NormalForms();
  /** By id; null for an event that is voided. */
  readonly events = new Map<string, Event | null>();

  constructor(public plant: Plant) {
    this.forms.learn(plant.document);
  }

  /** All but the alerts, so that the copy has only its own. */
  copyFrom(other: State): void {
    const copy = <Value>(to: Map<string, Value>, from: ReadonlyMap<string, Value>): void =>
      from.forEach((value, key) => to.set(key, value));
    this.clock = other.clock;
    this.batches.copyFrom(other.batches);
    copy(this.resources, other.resources);
    copy(this.changeovers, other.changeovers);
    copy(this.upkeeps, other.upkeeps);
    [this.pausingExtras, this.mayAbort] = [other.pausingExtras, other.mayAbort];
    copy(this.tanks, other.tanks);
    this.forms.copyFrom(other.forms);
    copy(this.pastDeliveries, other.pastDeliveries);
    copy(this.campaigns, other.campaigns);
    copy(this.decimals, other.decimals);
    copy(this.events, other.events);
  }

  /** The plant's time in whole minutes, given the wall clock in milliseconds. */
  nowAt(wall: number): number {
    const { latest = wall / MS_A_MINUTE, latestWork = -Infinity } = this.clock ?? {};
    return Math.floor(this.plant.clock === 'events' ? latest : Math.max(wall / MS_A_MINUTE, latestWork));
  }

  apply(event: Event, journal: Journal): void {
    const notices = [...this.fold(event, journal)];
    journal.put(this.events, event.id, event);
    journal.assign(this, 'clock', clockAfter(this.clock, event));
    if (this.mayAbort || 'resource' in event || 'event' in event)
      this.batches.followDowntimes(event, this.clock?.latest ?? event.at, this.plant, journal);
    this.forms.learn(event, (undo) => journal.onUndo(undo));
    this.alerts.raise(event, this.events.size, notices, journal);
    if (this.unsafe.length > 0) this.reviewUnsafe(event, journal);
  }

  /** `wall` is when it was changed, in milliseconds. */
  revise(plant: Plant, wall: number, journal: Journal): void {
    const now = this.plant.clock === 'wall' ? this.nowAt(wall) : (this.clock?.latest ?? -Infinity);
    for (const tank of plant.tanks.values()) {
      const known = deliveriesOf(
        this.plant.tanks.get(tank.id) ?? { ...tank, deliveries: [] },
        this.pastDeliveries.get(tank.id) ?? [],
        [],
      );
      journal.put(this.pastDeliveries, tank.id, deliveriesKept(known, tank, now));
    }
    this.forms.learn(plant.document, (undo) => journal.onUndo(undo));
    journal.assign(this, 'plant', plant);
    this.batches.revise(plant, journal);
    for (const batch of this.batches.byId.values())
      if (batch.told.plant === plant) this.noteValuesOf(batch.id, journal);
  }

  private fold(event: Event, journal: Journal): Iterable<Notice> {
    const append = <Item>(lists: Map<string, readonly Item[]>, id: string, item: Item): void =>
      journal.put(lists, id, [...(lists.get(id) ?? []), item]);
    if ('batch' in event) {
      const [before, seen] = [this.batches.byId.get(event.batch), this.batches.touched.length];
      this.batches.apply(event, this.plant, journal);
      for (const id of this.batches.touched.slice(seen))
        if (id !== event.batch || !before || 'does' in event || 'quantity' in event || 'recipe' in event)
          this.noteValuesOf(id, journal);
      if (event.type === 'task.finished') this.noteValues(event.values, journal);
      if (event.type === 'task.added') this.notePausing(event.batch, journal);
      return before && event.type !== 'batch.added' ? this.noticesOn(event, before, journal) : [];
    }
    if (isChangeover(event)) {
      checkChangeoverEvent(event, this);
      journal.put(this.changeovers, event.resource, inTime(this.changeovers.get(event.resource), event));
    } else if ('upkeep' in event) {
      checkUpkeepEvent(event, this);
      journal.put(this.upkeeps, event.resource, inTime(this.upkeeps.get(event.resource), event));
    } else if ('resource' in event) {
      checkResourceEvent(event, this.resources.get(event.resource) ?? [], this.plant);
      append(this.resources, event.resource, event);
      if (event.type !== 'resource.down') return [];
      if (event.running === 'aborts') journal.assign(this, 'mayAbort', true);
      return downtimeNotices(event, this);
    } else if ('tank' in event) {
      checkTankEvent(event, this.plant);
      append(this.tanks, event.tank, event);
      if (event.type === 'tank.measured') return levelNotices(event, this.plant);
    } else if ('campaign' in event) {
      const known = new Set([...this.batches.byId.values()].flatMap(({ told }) => told.campaign ?? []));
      if (!known.has(event.campaign)) {
        refuse(
          'campaign',
          `no batch is in the campaign ${quoted(event.campaign)}. ${suggestion(event.campaign, known, 'Add one first.')}`,
        );
      }
      append(this.campaigns, event.campaign, event);
    } else if ('event' in event) this.void(event.event, journal);
    return [];
  }

  private noticesOn(event: BatchEvent, before: Batch, journal: Journal): Notice[] {
    const batch = this.batches.named(event.batch);
    const notices = [...noticesOn(event, before, batch), ...strandedNotices(event.at, before, batch, this)];
    if (event.type !== 'task.started') return notices;
    const unsafe = unsafeNotice(event, this);
    if (unsafe) journal.assign(this, 'unsafe', [...this.unsafe.slice(-UNSAFE_KEPT), event]);
    return [...notices, ...orderNotices(before, batch, this.batches.byId), ...(unsafe ? [unsafe] : [])];
  }

  /** Reports of one instant come in any order, and some come late. */
  private reviewUnsafe(event: Event, journal: Journal): void {
    const isInDoubt = (start: Event): boolean =>
      start !== event && (event.at <= start.at || event.type === 'event.voided');
    const isCleared = (start: EventOf<'task.started'>): boolean => {
      const { run } = this.batches.byId.get(start.batch)?.told.reports.get(taskKey(start.step, start.round)) ?? {};
      // A run that has been aborted since can no longer be judged.
      return isInDoubt(start) && run !== undefined && !unsafeNotice(start, this);
    };
    const cleared = this.unsafe.filter(isCleared);
    for (const { id } of cleared) this.alerts.withdraw(id, journal, 'unsafe');
    if (cleared.length > 0)
      journal.assign(
        this,
        'unsafe',
        this.unsafe.filter((start) => !cleared.includes(start)),
      );
  }

  private void(id: string, journal: Journal): void {
    const event = this.events.get(id);
    const remove = <Item>(lists: Map<string, readonly Item[]>, key: string): void =>
      journal.put(
        lists,
        key,
        lists.get(key)?.filter((item) => item !== event),
      );
    if (event === undefined) refuse('event', `no event has the id ${quoted(id)}. Give the id that it was sent with.`);
    if (event === null) return;
    if ('batch' in event) this.batches.void(event, this.plant, journal);
    else if (isChangeover(event)) remove(this.changeovers, event.resource);
    else if ('upkeep' in event) remove(this.upkeeps, event.resource);
    else if ('resource' in event) remove(this.resources, event.resource);
    else if ('tank' in event) remove(this.tanks, event.tank);
    else if ('campaign' in event) remove(this.campaigns, event.campaign);
    else if ('event' in event) refuse('event', 'a void cannot be voided. Send the first event again under a new id.');
    if (event.type === 'resource.down' && this.mayAbort) this.batches.voidInterruptions(id, this.plant, journal);
    journal.put(this.events, id, null);
    journal.assign(this, 'voids', this.voids + 1);
    this.alerts.withdraw(id, journal);
    let clock: Clock | undefined;
    for (const kept of this.events.values()) if (kept) clock = clockAfter(clock, kept);
    journal.assign(this, 'clock', clock);
  }

  private notePausing(id: string, journal: Journal): void {
    const known = this.pausingExtras;
    const isNew = (way: Way): boolean =>
      way.pausable &&
      !known.some(
        ({ uses, releases }) => String([[...uses.keys()], releases]) === String([[...way.uses.keys()], way.releases]),
      );
    const added = this.batches.named(id).told.extras.at(-1)?.step.byRound[0].listed.filter(isNew) ?? [];
    if (added.length > 0) journal.assign(this, 'pausingExtras', [...known, ...added]);
  }

  /** A quantity or a one-off step can bring values with more decimals than the plant's own. */
  private noteValuesOf(id: string, journal: Journal): void {
    const batch = this.batches.byId.get(id);
    if (!batch) return;
    const { recipe, terms, extras } = batch.told;
    const scaled = terms.quantity === undefined ? [] : allWays(recipe);
    for (const { values } of [...scaled, ...extras.flatMap(({ step }) => step.byRound[0].listed)])
      this.noteValues(values, journal);
  }

  private noteValues(values: ReadonlyMap<string, number> | undefined, journal: Journal): void {
    for (const [name, value] of values ?? []) {
      if (decimalsOf(value) > (this.decimals.get(name) ?? 0)) journal.put(this.decimals, name, decimalsOf(value));
    }
  }
}

export function isChangeover(event: Event): event is ChangeoverEvent {
  return event.type === 'changeover.started' || event.type === 'changeover.finished';
}

/** After all that are no later. */
function inTime<Item extends Event>(events: readonly Item[] = [], event: Item): Item[] {
  return events.toSpliced(events.findLastIndex(({ at }) => at <= event.at) + 1, 0, event);
}
