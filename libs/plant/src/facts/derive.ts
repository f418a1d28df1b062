import type { EventOf } from '../events/schema';
import { layOut, taskKey, type Shape, type Slot } from '../recipes/layout';
import { restOf } from '../recipes/quantity';
import { meets, type Choice } from '../recipes/recipe';
import { onSameMachines } from '../recipes/same-machine';
import { misfitOf, waysTaking } from '../recipes/vessel-sizes';
import { endOf, type Batch, type BatchTask, type Stranded, type Told } from './batch';
import { doneBefore, progressOf, quantityOf, reportedEnd, shareLeft } from './progress';
import { roundsOf } from './rounds';
import { replacedAt } from './spawns';

/** Works out a batch's tasks from what was told of it. */
export function derive(told: Told, { firstPlant, history }: Pick<Batch, 'firstPlant' | 'history'>): Batch {
  const { recipe, reports, origin, extras, plant } = told;
  const cancelled = told.cancelledAt !== undefined || (origin?.withdrawn === true && !hasBegun(told));
  const stoppedAt = told.cancelledAt ?? replacedAt(told);
  const isStopped = cancelled || stoppedAt !== undefined;
  const rounds = recipe.loops.map((loop) => roundsOf(told, loop));
  const shape: Shape = {
    roundsOf: (loop) => rounds[recipe.loops.indexOf(loop)],
    routeOf: (choice, round) => routeOf(told, choice, round) ?? (isStopped ? 0 : undefined),
    suits: (step) => misfitOf(step, recipe.quantity, plant) === undefined,
    keeps(key, onRoute) {
      const report = reports.get(key);
      return report?.run !== undefined || (onRoute && !isStopped && report?.skippedAt === undefined);
    },
    extras,
  };
  const { slots, loopEnds } = layOut(recipe, shape);
  const isExpected = origin?.ahead?.expected === true && !hasBegun(told);
  const own = slots.map((slot) => taskOf(told, isExpected ? { ...slot, expected: true } : slot, slots));
  const tasks = own.some(({ step }) => step.sameAs !== undefined)
    ? onSameMachines(keptBehind(own), plant)
    : keptBehind(own);
  const open = !isStopped && rounds.some((loop) => loop.open);
  const live = tasks.some(({ run }) => run?.end === undefined);
  const [replaced, stranded] = [isStopped && !cancelled, strandedIn(told, tasks, shape, stoppedAt)];
  return { id: told.id, told, firstPlant, history, tasks, rounds, loopEnds, cancelled, replaced, stranded, open, live };
}

/** Why some task that has not started fits no machine; nothing if all do. */
export function misfitIn({ tasks, told }: Batch): string | undefined {
  const steps = new Set(tasks.flatMap(({ run, step }) => (run ? [] : step)));
  return [...steps].map((step) => misfitOf(step, told.recipe.quantity, told.plant)).find(Boolean);
}

export function hasBegun({ reports }: Told): boolean {
  for (const { run } of reports.values()) if (run) return true;
  return false;
}

function taskOf(told: Told, slot: Slot, slots: readonly Slot[]): BatchTask {
  const report = told.reports.get(slot.key);
  const done = report?.lost && doneBefore(report);
  if (report?.run) {
    const { run } = report;
    const soFar = run.end === undefined ? (progressOf(report, run).at(-1)?.value ?? (done || undefined)) : undefined;
    // With the spread first, V8 would give each task a hidden class of its own.
    return { run, until: reportedEnd(told.plant, report, run), done: soFar, ...slot };
  }
  const fitting = waysTaking(slot.ways, told.recipe.quantity, told.plant);
  const ways = done ? restOf(fitting, shareLeft(quantityOf(told), done)) : fitting;
  const reading = slot.step.awaits && awaitedReading(told, slot, slots);
  if (!report && !reading && ways === slot.ways) return slot;
  const { waitingFor, failed } = reading ?? {};
  return {
    pin: report?.pin?.value,
    waitingFor,
    failed,
    deferredUntil: report?.deferred?.value,
    done: done || undefined,
    ...slot,
    ways,
  };
}

/** A running task that overlaps those before it cannot end before they do. */
function keptBehind(tasks: BatchTask[]): BatchTask[] {
  tasks.forEach((task, index) => {
    const { run, until, after } = task;
    if (run?.way.startsAfter === undefined || run.end !== undefined) return;
    const ends = after
      .map((before) => tasks[before])
      .map((other) => (other.run ? endOf(other, other.run, -Infinity) : -Infinity));
    if (Math.max(...ends) > (until ?? run.dueEnd)) tasks[index] = { ...task, until: Math.max(...ends) };
  });
  return tasks;
}

/** The holders that nothing follows any more, though something would if no task had been taken out. */
function strandedIn(told: Told, tasks: readonly BatchTask[], shape: Shape, stoppedAt: number | undefined): Stranded[] {
  if (!tasks.some(({ run }) => run?.way.holds !== undefined)) return [];
  const followed = new Set(tasks.flatMap(({ after }) => after));
  const holders = [...tasks.keys()].filter(
    (index) => tasks[index].run?.way.holds !== undefined && !followed.has(index),
  );
  if (holders.length === 0) return [];
  const { slots } = layOut(told.recipe, { ...shape, keeps: (key, onRoute) => onRoute || shape.keeps(key, onRoute) });
  return holders.flatMap((holder) => {
    const lost = slots.find(({ after }) => after.some((index) => slots[index].key === tasks[holder].key));
    const lostAt = lost && Math.min(told.reports.get(lost.key)?.skippedAt ?? Infinity, stoppedAt ?? Infinity);
    if (!lost || !Number.isFinite(lostAt)) return [];
    const duration = Math.min(...taskOf(told, lost, slots).ways.possible.map((way) => way.duration));
    return { holder, lostStep: lost.step.id, lostAt: lostAt as number, duration };
  });
}

/** The route on which work started last, or else the one that was pinned last. */
export function routeOf({ reports }: Told, choice: Choice, round: number | null): number | undefined {
  let started: [route: number, at: number] | undefined;
  let pinned: typeof started;
  for (const [route, { steps }] of choice.routes.entries()) {
    for (const { id } of steps) {
      const { run, pin } = reports.get(taskKey(id, round)) ?? {};
      if (run && run.start >= (started?.[1] ?? -Infinity)) started = [route, run.start];
      if (pin?.value && pin.at >= (pinned?.[1] ?? -Infinity)) pinned = [route, pin.at];
    }
  }
  return (started ?? pinned)?.[0];
}

/**
 * Only a reading of the work just before the task lets it go: one taken since that started, or naming its round.
 * Nothing where the latest such reading up to `until` passes.
 */
export function awaitedReading(
  { readings, reports }: Told,
  { step: { awaits }, after }: Slot,
  slots: readonly Slot[],
  until = Infinity,
): { waitingFor: string; failed?: EventOf<'reading'> } | undefined {
  if (!awaits) return undefined;
  const before = after.map((index) => slots[index]);
  const since = Math.max(...before.map(({ key }) => reports.get(key)?.run?.start ?? Infinity));
  const latest = readings
    .filter(({ name, at }) => name === awaits.reading && at <= until)
    .filter(({ round, at }) => (round ? before.some((slot) => slot.round === round) : at >= since))
    .sort((a, b) => a.at - b.at)
    .at(-1);
  return latest && meets(awaits, latest.value) ? undefined : { waitingFor: awaits.reading, failed: latest };
}
