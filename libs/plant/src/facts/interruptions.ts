import { isDeepStrictEqual } from 'node:util';
import type { Event } from '../events/schema';
import type { Batch, Happening, Interrupted, Run, Stop, Told } from './batch';
import { derive } from './derive';
import { wholeDowntimesOf, type Downtime, type ResourceEvent } from './equipment';
import { dueEndOf } from './progress';

// What a downtime does to the tasks that run when it begins.

type Resources = ReadonlyMap<string, readonly ResourceEvent[]>;

/** The batch with each running task's stops as the downtimes now have them. */
export function withStops(batch: Batch, resources: Resources): Batch {
  const { told } = batch;
  let reports: Told['reports'] | undefined;
  for (const [key, report] of resources.size > 0 ? told.reports : []) {
    const { run } = report;
    if (!run || run.end !== undefined) continue;
    const all = downtimesDuring(told, run, resources)
      .filter(({ running }) => run.way.pausable || running === 'pauses')
      .map(({ from, to, first }): Stop => ({ from: Math.floor(from), to: Math.floor(to), reportedAt: first.at }));
    const stops = all.length > 0 ? all : undefined;
    if (isDeepStrictEqual(stops, run.stops)) continue;
    const stopped = { ...run, stops };
    reports = new Map(reports ?? told.reports).set(key, {
      ...report,
      run: { ...stopped, dueEnd: dueEndOf(told.plant, report, stopped) },
    });
  }
  return reports ? derive({ ...told, reports }, batch) : batch;
}

/** The aborts that downtimes have brought about by `latest`, the time of the newest report. `event` has just come. */
export function interruptionsOf(
  { id: batch, told }: Batch,
  resources: Resources,
  latest: number,
  event: Event,
): Interrupted[] {
  return [...told.reports.values()].flatMap(({ step, round, run }) => {
    if (!run || run.end !== undefined || run.way.pausable) return [];
    // A start at the very instant of a breakdown that was known is that of the new run.
    const downtime = downtimesDuring(told, run, resources).find(
      ({ running, from, report }) =>
        running === 'aborts' && from <= latest && (from > run.start || (from === run.start && report === event)),
    );
    return downtime
      ? {
          id: downtime.first.id,
          at: downtime.from,
          type: 'task.aborted' as const,
          batch,
          step,
          round,
          isByDowntime: true as const,
        }
      : [];
  });
}

export function isInterruption(happening: Happening): happening is Interrupted {
  return 'isByDowntime' in happening;
}

/** Those of whole resources, that begin while it runs. */
function downtimesDuring({ plant }: Told, { way, start }: Run, resources: Resources): Downtime[] {
  return [...way.uses].flatMap(([id, units]) => {
    const all = units > 0 ? wholeDowntimesOf(resources.get(id), plant.resources.get(id)?.capacity ?? 1, start) : [];
    return all.filter(({ from }) => Math.floor(from) >= Math.floor(start));
  });
}
