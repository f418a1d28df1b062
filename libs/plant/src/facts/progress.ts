import type { Way } from '../recipes/recipe';
import { calendarsOf, type NamedCalendar, type Site } from '../site/site';
import { pausedEnd } from '../time/calendar';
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

/** The calendars that a way pauses for. */
export function pausesOf(site: Site, { pausable, uses }: Way): NamedCalendar[] {
  return pausable ? calendarsOf(site, uses.keys()) : [];
}

/** When a run should end, by the share of the work that was left to it. */
export function dueEndOf(site: Site, report: Attempts, run: Pick<Run, 'way' | 'quantity' | 'start'>): number {
  return endOfWork(site, run.way, run.start, run.way.fixedDuration, shareLeft(run.quantity, doneBefore(report)));
}

/** The end of a running task by the later of its last delay and its last progress; nothing with neither. */
export function reportedEnd(site: Site, report: Report, run: Run): number | undefined {
  const { until } = report;
  const last = report.progress && progressOf(report, run).at(-1);
  if (last && last.at > (until?.at ?? -Infinity))
    return endOfWork(site, run.way, last.at, 0, shareLeft(run.quantity, last.value));
  return until && until.value >= run.start ? until.value : undefined;
}

function endOfWork(site: Site, way: Way, from: number, fixed: number, share: number): number {
  const work = fixed + wholeMinutes((way.duration - way.fixedDuration) * share);
  const calendars = pausesOf(site, way);
  return calendars.length > 0 ? pausedEnd(calendars, site.zone, Math.floor(from), work) : Math.floor(from) + work;
}
