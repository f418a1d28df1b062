import type { Plant } from '../document/plant';
import type { EventOf } from '../events/schema';
import { tidy } from '../input/numbers';
import { spokenDuration } from '../time/duration';
import { spokenInstant } from '../time/instant';
import type { Notice } from './alerts';
import { endOf, type Batch, type BatchTask } from './batch';
import type { Clock } from './clock';
import { downtimesOf, unitsDown } from './equipment';
import { spokenTask } from './task-names';
import { holdOf, type Occupied } from './vessels';

/** The facts of the plant's equipment. Each machine's changeovers and upkeeps are in the order of time. */
export interface Floor extends Occupied {
  readonly plant: Plant;
  readonly clock: Clock | undefined;
  readonly changeovers: ReadonlyMap<string, readonly EventOf<'changeover.started' | 'changeover.finished'>[]>;
  readonly upkeeps: ReadonlyMap<string, readonly EventOf<'upkeep.started' | 'upkeep.finished'>[]>;
}

const FATES = {
  continues: 'Report that task as delayed, finished or aborted.',
  pauses: 'That task pauses until then.',
  aborts: 'That task is aborted, and planned again.',
};

/** A running task, and the units of one resource that it takes. */
export interface User {
  readonly batch: string;
  readonly task: BatchTask;
  readonly units: number;
  readonly start: number;
  /** As it is expected to, which may be past. */
  readonly end: number;
}

/** By their start. */
export function usersOf({ batches }: Floor, resource: string): User[] {
  const users = [...batches.running].flatMap((batch) =>
    batches.named(batch).tasks.flatMap((task) => {
      const { run } = task;
      const units = run?.end === undefined ? run?.way.uses.get(resource) : 0;
      return run && units ? { batch, task, units, start: run.start, end: endOf(task, run, -Infinity) } : [];
    }),
  );
  return users.sort((a, b) => a.start - b.start || (a.batch < b.batch ? -1 : Number(a.batch > b.batch)));
}

/** A task that no longer fits as a resource goes down runs on, unless it pauses or the report says otherwise. */
export function* downtimeNotices(event: EventOf<'resource.down'>, floor: Floor): Generator<Notice> {
  const { resource, at } = event;
  const { capacity = 1 } = floor.plant.resources.get(resource) ?? {};
  const events = floor.resources.get(resource) ?? [];
  const downtimes = downtimesOf(events, event.from ?? at);
  const own = downtimes.find(({ report }) => report === event);
  if (!own) return;
  const [from, when] = [Math.max(at, own.from), (time: number): string => spokenInstant(time, floor.plant.zone, at)];
  const down = unitsDown(events, capacity, own.to > from ? from : own.from);
  const what = down >= capacity ? `${resource} is` : `${tidy(down)} of ${capacity} units of ${resource} are`;
  let left = capacity - down;
  for (const { batch, task, units, start, end } of usersOf(floor, resource)) {
    if (start >= own.to || (from > at && end <= from)) continue;
    if (tidy(left - units) >= 0) left -= units;
    else {
      const name = spokenTask(batch, task.step.id, task.round);
      const clash = down >= capacity ? `with ${name} running on it` : `which leaves too few for ${name}`;
      const fate = (own.units ?? capacity) < capacity ? undefined : task.run?.way.pausable ? 'pauses' : own.running;
      // Work that can pause is planned round a stop that is known beforehand.
      if (fate === 'pauses' && from > at) continue;
      const message = `${what} down until ${when(own.to)}, ${clash}. ${FATES[fate ?? 'continues']}`;
      yield { kind: 'downtime', message, batches: [batch], resources: [resource] };
    }
  }
  const longer = downtimes.find(
    ({ from, to, units = capacity }) => units >= capacity && from <= own.from && to > own.to,
  );
  if (longer && own.from <= at && !event.corrects && (own.units ?? capacity) >= capacity) {
    const message = `${resource} stays down until ${when(longer.to)}, as an earlier report says. To replace that estimate, send this one with "corrects": true.`;
    yield { kind: 'downtime', message, resources: [resource] };
  }
}

export function* levelNotices({ tank, level }: EventOf<'tank.measured'>, { tanks }: Plant): Generator<Notice> {
  const { capacity = Infinity } = tanks.get(tank) ?? {};
  if (level > capacity)
    yield {
      kind: 'tank',
      message: `${tank} was measured at ${level}, which is above its capacity of ${capacity}. Check the figure.`,
    };
}

/** For each vessel in which the step from `before` to `batch` has left product behind. */
export function* strandedNotices(at: number, before: Batch, batch: Batch, floor: Floor): Generator<Notice> {
  for (const { holder, lostStep, duration } of batch.stranded) {
    const { key } = batch.tasks[holder];
    const hold = holdOf(floor, batch, holder, Math.floor(at));
    if (hold?.emptyBy === undefined || before.stranded.some((other) => before.tasks[other.holder].key === key))
      continue;
    const allowed = `The plan allows ${spokenDuration(duration)} for that, until ${spokenInstant(hold.emptyBy, floor.plant.zone, at)}.`;
    const message = `${hold.vessel} holds the product of ${batch.id}, and ${lostStep} will not take it out. Empty it, and send vessel.emptied. ${allowed}`;
    yield { kind: 'vessel', message, resources: [hold.vessel] };
  }
}
