import type { Plant } from '../document/plant';
import type { EventOf, TaskEvent } from '../events/schema';
import { refuse } from '../input/findings';
import { quoted, suggestion } from '../input/spelling';
import { taskKey } from '../recipes/layout';
import { waysIn, type Placed, type Way } from '../recipes/recipe';
import { calendarsOf } from '../site/site';
import { pausedEnd } from '../time/calendar';
import { spokenInstant } from '../time/instant';
import { later, type Report, type Run, type Told } from './batch';
import { routeOf } from './derive';
import { stepNamed, wayReported } from './task-names';

/** Adds one event to the report of its task. */
export function tellOfTask(told: Told, event: TaskEvent): Told {
  const { step, round = null } = event;
  const placed = stepNamed(told, step, round);
  const key = taskKey(step, round);
  const report = told.reports.get(key) ?? { step, round };
  return { ...told, reports: new Map(told.reports).set(key, { ...report, ...news(told, placed, report, event) }) };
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
        run: { ...run, ...startOf(told.plant, wayOf(told, placed, report, event), event.at), startReported: true },
      };
    }
    case 'task.finished': {
      const start = run?.startReported ? run.start : abortedAt;
      if (event.at < start) {
        const what = run?.startReported ? 'started' : 'was aborted';
        refuse('at', `this task ${what} later, on ${when(start)}. Check the time, or void that event.`);
      }
      const way = wayOf(told, placed, report, event);
      const begun = startOf(told.plant, way, run?.startReported ? start : event.at - way.duration);
      return {
        run: { startReported: false, ...run, ...begun, end: event.at, measured: event.values ?? run?.measured },
      };
    }
    case 'task.delayed':
      if (event.at < abortedAt) return {};
      if (run?.startReported && event.until < run.start) {
        refuse('until', `this task started later, on ${when(run.start)}. Give its new expected end.`);
      }
      return { until: later(report.until, event.at, event.until) };
    case 'task.aborted':
      return aborted(report, event);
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
      return { skipped: true };
    case 'task.pinned':
      return { pin: later(report.pin, event.at, pinOf(placed, event)) };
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

function startOf(plant: Plant, way: Way, start: number): Pick<Run, 'way' | 'start' | 'dueEnd'> {
  const calendars = way.pausable ? calendarsOf(plant, way.uses.keys()) : [];
  const minute = Math.floor(start);
  const dueEnd = calendars.length > 0 ? pausedEnd(calendars, plant.zone, minute, way.duration) : minute + way.duration;
  return { way, start, dueEnd };
}

/** News of an abort may come after that of the next attempt, which then stands. */
function aborted({ run, until, lost = [], abortedAt }: Report, { at }: EventOf<'task.aborted'>): Partial<Report> {
  if (!run && abortedAt === undefined)
    refuse('type', 'this task has not started, so it cannot be aborted. To drop it, skip it.');
  const dated = { abortedAt: Math.max(at, abortedAt ?? at), until: until && until.at > at ? until : undefined };
  if (!run || run.start > at || (run.start === at && at === abortedAt)) return dated;
  if (run.end === undefined) return { ...dated, run: undefined, lost: [...lost, run] };
  if (run.end <= at) refuse('type', 'this task has finished, so it cannot be aborted. Void the finish first.');
  return dated;
}

function pinOf({ step }: Placed, { start, on, round }: EventOf<'task.pinned'>): { start?: number; on?: string } {
  if (start == null && on == null) refuse('start', 'this is missing. Give "start", "on" or both.');
  const machines = new Set(waysIn(step, round ?? null).possible.flatMap((way) => way.on ?? []));
  if (on != null && !machines.has(on)) {
    const remedy = suggestion(on, machines, 'It has no choice of machine: leave this out.');
    refuse('on', `${quoted(step.id)} cannot be planned on ${quoted(on)}. ${remedy}`);
  }
  return { start: start ?? undefined, on: on ?? undefined };
}
