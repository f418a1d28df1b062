import { partOf } from '../recipes/quantity';
import { hoursOf, type NamedCalendar, type Site } from '../site/site';
import { pausedEnd, workedIn } from '../time/calendar';
import { wholeMinutes } from '../time/duration';
import type { Dated, Report, Run, Told } from './batch';

type Attempts = Pick<Report, 'lost' | 'progress'>;

export function quantityOf({ recipe }: Pick<Told, 'recipe'>): number {
  return recipe.quantity ?? 1;
}

/** The progress that was reported while a run lasted. */
export function progressOf({ progress = [] }: Attempts, { start, end, aborted }: Run): Dated<number>[] {
  return progress.filter(({ at }) => at >= start && at <= (aborted?.at ?? end ?? at));
}

/** How much was through when a run was aborted; nothing if nobody said. */
export function doneAtAbort(report: Attempts, run: Run): number | undefined {
  const done = run.aborted?.value ?? progressOf(report, run).at(-1)?.value;
  return done === undefined ? undefined : Math.min(done, run.quantity);
}

/** How much the aborted runs before this one have done. Without a run, all of them count. */
export function doneBefore(report: Attempts, run?: Run): number {
  const { lost = [] } = report;
  const earlier = run?.aborted ? lost.slice(0, lost.indexOf(run)) : lost;
  return earlier.reduce((done, each) => doneAtAbort(report, each) ?? done, 0);
}

export function shareLeft(quantity: number, done: number): number {
  return Math.max(0, quantity - done) / quantity;
}

/** The calendars that a task pauses for. */
export function pausesOf(site: Site, { way, stops }: Pick<Run, 'way' | 'stops'>): NamedCalendar[] {
  const hours = way.pausable ? hoursOf(site, way.uses) : [];
  return stops ? [...hours, { id: JSON.stringify(stops), closed: stops }] : hours;
}

/** When a run should end, by the share of the work that was left to it. */
export function dueEndOf(site: Site, report: Attempts, run: Pick<Run, 'way' | 'quantity' | 'start' | 'stops'>): number {
  const share = shareLeft(run.quantity, doneBefore(report));
  return endOfWork(
    site,
    pausesOf(site, run),
    run.start,
    share === 1 ? run.way.duration : partOf(run.way, share).duration,
  );
}

/** The end of a running task by the later of its last delay and its last progress; nothing with neither. */
export function reportedEnd(site: Site, report: Report, run: Run): number | undefined {
  const { until } = report;
  const last = report.progress && progressOf(report, run).at(-1);
  if (last && last.at > (until?.at ?? -Infinity)) {
    const work = wholeMinutes((run.way.duration - run.way.fixedDuration) * shareLeft(run.quantity, last.value));
    return endOfWork(site, pausesOf(site, run), last.at, work);
  }
  if (!until || until.value < run.start) return undefined;
  // Whoever gave the delay knew of the stops up to then.
  const known = run.stops?.filter(({ reportedAt }) => reportedAt <= until.at);
  if (known?.length === run.stops?.length || until.value <= until.at) return until.value;
  const span = { from: Math.floor(until.at), to: Math.floor(until.value) };
  const work = workedIn(pausesOf(site, { way: run.way, stops: known }), site.zone, span);
  return Math.max(until.value, endOfWork(site, pausesOf(site, run), until.at, work));
}

function endOfWork(site: Site, calendars: readonly NamedCalendar[], from: number, work: number): number {
  return calendars.length > 0 ? pausedEnd(calendars, site.zone, Math.floor(from), work) : Math.floor(from) + work;
}
