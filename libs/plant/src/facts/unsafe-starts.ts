import type { EventOf } from '../events/schema';
import { taskKey } from '../recipes/layout';
import { spokenSizes, unfitFor } from '../recipes/vessel-sizes';
import { tidy } from '../input/numbers';
import { shortShiftsOf, type Resource, type Site } from '../site/site';
import { workedIn } from '../time/calendar';
import { spokenDuration } from '../time/duration';
import type { Notice } from './alerts';
import { endOf, type Batch, type BatchTask, type Run } from './batch';
import { spokenFailure } from './batch-notices';
import { breaksOf, changeoverAfter, setupOf } from './changeovers';
import { awaitedReading } from './derive';
import { unitsDown } from './equipment';
import { usersOf, type Floor } from './equipment-notices';
import { pausesOf } from './progress';
import { spokenTask } from './task-names';
import { limitPassed, plannedWorkOf, upkeepRunsOf, usageOf } from './upkeep';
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

function* ofProduct({ batch: { told, tasks }, task, run, minute }: Start): Generator<Hazard, void, void> {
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

function* ofEquipment(start: Start, floor: Floor): Generator<Hazard, void, void> {
  const { run, minute, task } = start;
  for (const [id, units] of run.way.duration > 0 ? run.way.uses : []) {
    const { capacity = 1 } = floor.plant.resources.get(id) ?? {};
    const down = unitsDown(floor.resources.get(id) ?? [], capacity, run.start);
    if (units === 0) continue;
    if (down >= capacity) yield [`${id} is down`, id];
    else if (capacity === 1 && units === 1 && down === 0) yield* ofMachine(start, id, floor);
    else {
      const others = usersOf(floor, id).filter(
        (user) =>
          user.task !== task &&
          user.start <= run.start &&
          user.end > minute &&
          !isLent(user.task.run as Run, id, minute, floor.plant),
      );
      const free = tidy(others.reduce((left, user) => left - user.units, capacity - down));
      if (free < units) yield [`it needs ${units} of ${id}, and ${Math.max(0, free)} are free`, id];
    }
  }
}

function* ofMachine(start: Start, machine: string, floor: Floor): Generator<Hazard, void, void> {
  const { batch, task, run, minute } = start;
  const order = floor.batches.orderOn(machine);
  let place = order.placeOf({ batch: batch.id, key: task.key, run });
  // Of two starts at one instant, either may be listed first.
  if (order.runs[place]?.run === run && order.runs[place + 1]?.run.start === run.start) place += 2;
  const last = lastRunOn(floor, machine, -Infinity, place);
  const resource = floor.plant.resources.get(machine);
  if (!resource || last?.run === run) return;
  yield* ofUpkeep(resource, run, place, floor);
  const occupant = last && occupantOf(last, start, machine, floor);
  if (occupant) return yield [occupant, machine];
  const stays =
    last?.batch === batch &&
    last.run.way.holds === machine &&
    task.after.some((index) => batch.tasks[index].key === last.key);
  const setup =
    stays || resource.changeovers.length === 0 ? undefined : setupOf(floor, resource, -Infinity, place, run.start);
  if (setup?.running && setup.running.dueEnd > minute)
    return yield [`the changeover of ${machine} to ${setup.family} was not due to be over`, machine];
  const entry = changeoverAfter(resource, setup, run.way.family);
  if (!setup || !entry) return;
  const gap = workedIn(breaksOf(floor.plant, machine, entry), floor.plant.zone, { from: setup.end, to: minute });
  if (gap < entry.duration)
    yield [
      `${machine} had ${spokenDuration(gap)} of the ${spokenDuration(entry.duration)} that its changeover from ${setup.family} takes`,
      machine,
    ];
}

function* ofUpkeep({ id, upkeep }: Resource, run: Run, place: number, floor: Floor): Generator<Hazard, void, void> {
  const { start } = run;
  for (const each of upkeep) {
    const [last] = upkeepRunsOf(floor, id, each, -Infinity, start);
    const isUnderWay =
      last &&
      last.start + each.duration > start &&
      !floor.upkeeps
        .get(id)
        ?.some(
          (event) =>
            event.type === 'upkeep.finished' && event.upkeep === each.id && event.at >= last.start && event.at <= start,
        );
    const limit = limitPassed(each, usageOf(floor, id, each, -Infinity, place, start), plannedWorkOf(floor.plant, run));
    if (isUnderWay) yield [`the ${each.id} of ${id} was not due to be over`, id];
    else if (limit) yield [`${id} needs its ${each.id} every ${limit}, and this goes beyond that`, id];
  }
}

/** Who is in the machine at a start, in words; nothing if it is free. */
function occupantOf(last: LastRun, { batch, run, minute }: Start, machine: string, floor: Floor): string | undefined {
  const { step, round } = last.batch.told.reports.get(last.key) ?? { step: '', round: null };
  const name = spokenTask(last.batch.id, step, round);
  if (!last.run.aborted && last.freed > minute && !isLent(last.run, machine, minute, floor.plant))
    return `${machine} is taken by ${name}`;
  const isFull = last.batch.id !== batch.id && holdsProduct(last, machine, run.start, floor);
  return isFull ? `${machine} holds the product of ${name}` : undefined;
}

/** Whether a run has given a resource up at a time: it pauses, and releases it or has too few of it on that shift. */
function isLent(run: Run, resource: string, minute: number, site: Site): boolean {
  const { releases, pausable, uses } = run.way;
  const breaks = releases.includes(resource)
    ? pausesOf(site, run)
    : pausable
      ? shortShiftsOf(site, [[resource, uses.get(resource) ?? 0]])
      : [];
  return workedIn(breaks, site.zone, { from: minute, to: minute + 1 }) === 0;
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
