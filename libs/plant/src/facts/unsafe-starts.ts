import type { EventOf } from '../events/schema';
import { taskKey } from '../recipes/layout';
import { spokenSizes, unfitFor } from '../recipes/vessel-sizes';
import { tidy } from '../rules/decimals';
import { spokenDuration } from '../time/duration';
import type { Notice } from './alerts';
import { endOf, type Batch, type BatchTask, type Run } from './batch';
import { spokenFailure } from './batch-notices';
import { awaitedReading } from './derive';
import { unitsDown } from './equipment';
import { usersOf, type Floor } from './equipment-notices';
import { spokenTask } from './task-names';
import { isEmptying, lastRunOn, type LastRun } from './vessels';

/** A start, with its task. */
interface Start {
  readonly batch: Batch;
  readonly task: BatchTask;
  readonly run: Run;
  readonly minute: number;
}

/** A reason, and the resource that it concerns. */
type Hazard = readonly [reason: string, resource?: string];

/**
 * What made a start unsafe, by all that is known now of the time up to it. Work that should have ended by then is taken
 * to have, since its report is more likely late than the floor is careless.
 */
export function unsafeNotice(event: EventOf<'task.started'>, floor: Floor): Notice | undefined {
  const batch = floor.batches.byId.get(event.batch);
  const task = batch?.tasks.find(({ key }) => key === taskKey(event.step, event.round));
  if (!batch || !task?.run || task.run.start !== event.at) return undefined;
  const start = { batch, task, run: task.run, minute: Math.floor(event.at) };
  const hazards = [...ofProduct(start), ...ofEquipment(start, floor)];
  if (hazards.length === 0) return undefined;
  const reasons = hazards.map(([reason]) => reason).join('; ');
  const resources = [...new Set(hazards.flatMap(([, resource]) => resource ?? []))];
  return {
    kind: 'unsafe',
    message: `The start of ${spokenTask(batch.id, event.step, event.round)} may be unsafe: ${reasons}.`,
    resources,
  };
}

function* ofProduct({ batch: { told, tasks }, task, run, minute }: Start): Generator<Hazard> {
  const { awaits } = task.step;
  const reading = awaitedReading(told, task, tasks, run.start);
  if (awaits && reading)
    yield [reading.failed ? spokenFailure(awaits, reading.failed.value) : `no ${awaits.reading} reading had come`];
  const ends = task.after
    .map((index) => tasks[index])
    .flatMap((before) => (before.run ? endOf(before, before.run, -Infinity) : []));
  const [wait, { minWait }] = [Math.max(0, minute - Math.max(...ends)), run.way];
  if (wait < minWait) yield [`it waited ${spokenDuration(wait)} of the ${spokenDuration(minWait)} that it must`];
  const unfit = unfitFor(run.way, told.recipe.quantity, told.plant);
  if (unfit) yield [`${unfit.id} takes ${spokenSizes(unfit)}, and the batch is ${told.recipe.quantity}`, unfit.id];
}

function* ofEquipment(start: Start, floor: Floor): Generator<Hazard> {
  const { run, minute, task } = start;
  for (const [id, units] of run.way.duration > 0 ? run.way.uses : []) {
    const { capacity = 1 } = floor.plant.resources.get(id) ?? {};
    const down = unitsDown(floor.resources.get(id) ?? [], capacity, run.start);
    if (units === 0) continue;
    if (down >= capacity) yield [`${id} is down`, id];
    else if (capacity === 1 && units === 1 && down === 0) yield* ofMachine(start, id, floor);
    else {
      const others = usersOf(floor, id).filter(
        (user) => user.task !== task && user.start <= run.start && user.end > minute,
      );
      const free = tidy(others.reduce((left, user) => left - user.units, capacity - down));
      if (free < units) yield [`it needs ${units} of ${id}, and ${Math.max(0, free)} are free`, id];
    }
  }
}

function* ofMachine({ batch, task, run, minute }: Start, machine: string, floor: Floor): Generator<Hazard> {
  const order = floor.batches.orderOn(machine);
  let place = order.placeOf({ batch: batch.id, key: task.key, run });
  // Of two starts at one instant, either may be listed first.
  if (order.runs[place]?.run === run && order.runs[place + 1]?.run.start === run.start) place += 2;
  const last = lastRunOn(floor, machine, -Infinity, place);
  if (!last || last.run === run) return;
  const { step, round } = last.batch.told.reports.get(last.key) ?? { step: '', round: null };
  const name = spokenTask(last.batch.id, step, round);
  if (!last.run.aborted && last.freed > minute) return yield [`${machine} is taken by ${name}`, machine];
  if (last.batch.id !== batch.id && holdsProduct(last, machine, run.start, floor))
    return yield [`${machine} holds the product of ${name}`, machine];
  const { changeovers = [] } = floor.plant.resources.get(machine) ?? {};
  const { duration = 0 } =
    changeovers.find(({ from, to }) => from === last.run.way.family && to === run.way.family) ?? {};
  const gap = Math.max(0, minute - last.freed);
  if (gap < duration)
    yield [
      `${machine} had ${spokenDuration(gap)} of the ${spokenDuration(duration)} that its changeover from ${last.run.way.family} takes`,
      machine,
    ];
}

/** Whether nothing had taken a holder's product out by a time. A start in the vessel does not count here. */
function holdsProduct(
  { batch: { tasks, stranded, told }, key, run }: LastRun,
  vessel: string,
  time: number,
  floor: Floor,
): boolean {
  if (run.way.holds !== vessel || run.aborted) return false;
  const events = floor.resources.get(vessel) ?? [];
  if (events.some(({ type, at }) => type === 'vessel.emptied' && at > run.start && at <= time)) return false;
  const holder = tasks.findIndex((task) => task.key === key);
  const isToCome = (task: BatchTask): boolean => {
    // A run that was aborted only later had the product at the time.
    const taker =
      task.run ??
      told.reports.get(task.key)?.lost?.find(({ start, aborted }) => start <= time && (aborted?.at ?? time) > time);
    return (
      !taker || taker.start > time || (isEmptying(task, vessel) && endOf(task, taker, -Infinity) > Math.floor(time))
    );
  };
  return (
    stranded.some((each) => each.holder === holder) ||
    tasks.some((task) => task.after.includes(holder) && !task.branch && isToCome(task))
  );
}
