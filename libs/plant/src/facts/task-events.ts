import type { EventOf, TaskEvent } from '../events/schema';
import { refuse } from '../input/findings';
import { LIMITS } from '../input/limits';
import { quoted, suggestion, unknownName } from '../input/spelling';
import { taskKey } from '../recipes/layout';
import { partOf, scaledWay } from '../recipes/quantity';
import { waysIn, type Placed, type Way } from '../recipes/recipe';
import { waysTaking } from '../recipes/vessel-sizes';
import { spokenInstant } from '../time/instant';
import { later, type Report, type Run, type Told } from './batch';
import { routeOf } from './derive';
import { doneBefore, dueEndOf, quantityOf, shareLeft } from './progress';
import { stepNamed, wayReported } from './task-names';

/** Adds one event to the report of its task. */
export function tellOfTask(told: Told, event: TaskEvent): Told {
  const { step, round = null } = event;
  const placed = stepNamed(told, step, round);
  const key = taskKey(step, round);
  const report = told.reports.get(key) ?? { step, round };
  return {
    ...told,
    reports: new Map(told.reports).set(key, withDueEnd(told, { ...report, ...news(told, placed, report, event) })),
  };
}

/** Brings the running tasks of a recipe to the batch's new quantity. A delay keeps its distance from the due end. */
export function resized(told: Told, at: number): Told {
  const [reports, quantity] = [new Map(told.reports), quantityOf(told)];
  for (const [key, report] of told.reports) {
    const { run, until, step } = report;
    if (!run || run.end !== undefined || run.quantity === quantity) continue;
    // A one-off step is written for its batch, whatever the size of that.
    const way = told.recipe.steps.has(step)
      ? scaledWay(run.way, run.quantity, quantity, told.recipe.unscaled)
      : run.way;
    const changes = way === run.way ? undefined : [...(run.resized ?? []), { at, value: run.quantity }];
    const next = withDueEnd(told, { ...report, run: { ...run, way, quantity, resized: changes } });
    const shift = (next.run as Run).dueEnd - run.dueEnd;
    reports.set(key, { ...next, until: until && { at: until.at, value: Math.max(run.start, until.value + shift) } });
  }
  return { ...told, reports };
}

/** News of an earlier attempt, too, can change how much a running task has to do. */
function withDueEnd({ plant }: Told, report: Report): Report {
  const { run } = report;
  if (!run || run.end !== undefined || !(report.lost ?? run.resized)) return report;
  const dueEnd = dueEndOf(plant, report, run);
  return dueEnd === run.dueEnd ? report : { ...report, run: { ...run, dueEnd } };
}

function news(told: Told, placed: Placed, report: Report, event: TaskEvent): Partial<Report> {
  const { run, abortedAt = -Infinity } = report;
  const when = (instant: number): string => spokenInstant(instant, told.plant.zone);
  switch (event.type) {
    case 'task.started': {
      if (event.at < abortedAt) return {};
      if (event.at > (run?.end ?? Infinity)) {
        refuse('at', `this task finished earlier, on ${when(run?.end ?? 0)}. Check the time, or void the finish.`);
      }
      return {
        run: { ...run, ...startOf(told, report, wayOf(told, placed, report, event), event.at), startReported: true },
      };
    }
    case 'task.finished': {
      const start = run?.startReported ? run.start : abortedAt;
      if (event.at < start) {
        const what = run?.startReported ? 'started' : 'was aborted';
        refuse('at', `this task ${what} later, on ${when(start)}. Check the time, or void that event.`);
      }
      const way = wayOf(told, placed, report, event);
      const { duration } = partOf(way, shareLeft(run?.quantity ?? quantityOf(told), doneBefore(report)));
      const begun = startOf(told, report, way, run?.startReported ? start : event.at - duration);
      for (const key of ['draws', 'fills'] as const) {
        const tank = [...(event[key]?.keys() ?? [])].find((name) => !told.plant.tanks.has(name));
        if (tank !== undefined) refuse(key, unknownName('tank', tank, told.plant.tanks.keys()));
      }
      const { values: measured = run?.measured, draws: drawn = run?.drawn, fills: filled = run?.filled } = event;
      return {
        run: { startReported: false, ...run, ...begun, end: event.at, measured, drawn, filled },
      };
    }
    case 'task.delayed':
      if (event.at < abortedAt) return {};
      if (run?.startReported && event.until < run.start) {
        refuse('until', `this task started later, on ${when(run.start)}. Give its new expected end.`);
      }
      return { until: later(report.until, event.at, event.until) };
    case 'task.progressed':
      return progressed(report, event);
    case 'task.aborted':
      return aborted(report, event);
    case 'task.deferred':
      return { deferred: later(report.deferred, event.at, event.until ?? undefined) };
    case 'task.skipped':
      if (run) refuse('type', 'this task has started, so it cannot be skipped. Finish it, or abort it first.');
      if (
        placed.choice &&
        placed.choice.routes.length > 1 &&
        routeOf(told, placed.choice, report.round) === undefined
      ) {
        refuse(
          'step',
          `the route of ${quoted(placed.choice.id)} is not settled. Start or pin a task of one route first.`,
        );
      }
      return { skippedAt: report.skippedAt ?? event.at };
    case 'task.pinned':
      return { pin: later(report.pin, event.at, pinOf(told, placed, event)) };
    case 'task.unpinned':
      return { pin: later(report.pin, event.at, undefined) };
  }
}

/** A second report of a task keeps the way of the first, which an older recipe may have given it. */
function wayOf(
  told: Told,
  placed: Placed,
  { run, round }: Report,
  event: EventOf<'task.started' | 'task.finished'>,
): Way {
  const { on = null, mode = null } = event;
  if (run && run.way.on === (on ?? run.way.on) && run.way.mode === (mode ?? run.way.mode)) return run.way;
  return wayReported(told.plant, placed, round, { on, mode });
}

function startOf(
  told: Told,
  report: Report,
  way: Way,
  start: number,
): Pick<Run, 'way' | 'quantity' | 'start' | 'stops' | 'dueEnd'> {
  const begun = {
    way,
    start,
    stops: report.run?.stops,
    quantity: way === report.run?.way ? report.run.quantity : quantityOf(told),
  };
  return { ...begun, dueEnd: dueEndOf(told.plant, report, begun) };
}

/** Of two reports at one time, the one that arrives later stands. */
function progressed({ progress = [], until }: Report, { at, done }: EventOf<'task.progressed'>): Partial<Report> {
  if (progress.length >= LIMITS.progressReports)
    refuse([], `this task has ${LIMITS.progressReports} reports of progress already. Report less often.`, 'too-large');
  return {
    progress: [
      ...progress.filter((each) => each.at < at),
      { at, value: done },
      ...progress.filter((each) => each.at > at),
    ],
    until: until?.at === at ? undefined : until,
  };
}

/** News of an abort may come after that of the next attempt, which then stands. A second report corrects `done`. */
function aborted({ run, until, lost = [], abortedAt }: Report, { at, done }: EventOf<'task.aborted'>): Partial<Report> {
  if (!run && abortedAt === undefined)
    refuse('type', 'this task has not started, so it cannot be aborted. To drop it, skip it.');
  const dated = { abortedAt: Math.max(at, abortedAt ?? at), until: until && until.at > at ? until : undefined };
  const isOfRun = run && run.start <= at && !(run.start === at && at === abortedAt);
  if (isOfRun && run.end === undefined)
    return { ...dated, run: undefined, lost: [...lost, { ...run, aborted: { at, value: done } }] };
  if (isOfRun && (run.end ?? at) <= at)
    refuse('type', 'this task has finished, so it cannot be aborted. Void the finish first.');
  if (isOfRun || done === undefined) return dated;
  const last = lost.findLastIndex(({ start }) => start <= at);
  const known = lost.at(last < 0 ? lost.length : last);
  if (known?.aborted)
    return { ...dated, lost: lost.with(last, { ...known, aborted: { at: known.aborted.at, value: done } }) };
  // The next start has been taken as a correction of the first, so all that is known of this attempt is its end.
  const { way, quantity } = run ?? lost[0];
  return {
    ...dated,
    lost: [{ way, quantity, start: at, startReported: false, dueEnd: at, aborted: { at, value: done } }, ...lost],
  };
}

function pinOf(
  { plant, recipe }: Told,
  { step }: Placed,
  { start, on, round }: EventOf<'task.pinned'>,
): { start?: number; on?: string } {
  if (start == null && on == null) refuse('start', 'this is missing. Give "start", "on" or both.');
  const machines = new Set(
    waysTaking(waysIn(step, round ?? null), recipe.quantity, plant).possible.flatMap((way) => way.on ?? []),
  );
  if (on != null && !machines.has(on)) {
    const remedy = suggestion(on, machines, 'It has no choice of machine: leave this out.');
    refuse('on', `${quoted(step.id)} cannot be planned on ${quoted(on)}. ${remedy}`);
  }
  return { start: start ?? undefined, on: on ?? undefined };
}
