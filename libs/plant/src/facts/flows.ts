import type { NamedCalendar, Site } from '../site/site';
import { workedIn } from '../time/calendar';
import { endOf, type Batch, type BatchTask, type Dated, type Report, type Run } from './batch';
import { doneAtAbort, doneBefore, pausesOf, progressOf, shareLeft } from './progress';

/** What has gone into a tank or out of it: at one instant, or evenly over the working time from `from` to `to`. */
export interface Flow {
  readonly from: number;
  readonly to: number;
  readonly amount: number;
  readonly calendars: readonly NamedCalendar[];
  /** It is of a running task, and is not over. */
  readonly isOpen: boolean;
}

export function flowAt(at: number, amount: number): Flow {
  return { from: at, to: at, amount, calendars: [], isOpen: false };
}

/** How much of a flow has passed by a time. */
export function flowedBy({ from, to, amount, calendars }: Flow, time: number, { zone }: Site): number {
  if (time >= to || time < from) return time >= to ? amount : 0;
  const work = workedIn(calendars, zone, { from, to });
  return work > 0 ? (amount * workedIn(calendars, zone, { from, to: time })) / work : 0;
}

/** The flows of a batch's runs, aborted ones too. A fill that comes all at once is here only when it has come. */
export function flowsOf({ told, tasks }: Batch, tank: string, now: number): Flow[] {
  const flows: Flow[] = [];
  for (const [key, report] of told.reports) {
    for (const run of [...(report.lost ?? []), ...(report.run ? [report.run] : [])]) {
      const { way, drawn, filled } = run;
      if (![way.draws, way.fills, drawn, filled].some((amounts) => amounts?.has(tank))) continue;
      const end = run.aborted?.at ?? run.end ?? endOf(tasks.find((task) => task.key === key) ?? {}, run, now);
      const stages = way.gradual ? stagesOf(report, run, end) : undefined;
      for (const [sign, planned, actual] of [
        [-1, way.draws, drawn],
        [1, way.fills, filled],
      ] as const) {
        const left = run.quantity - doneBefore(report, run);
        const [whole, real] = [sign * (planned.get(tank) ?? 0), actual?.get(tank)];
        if (real !== undefined && (!stages || left <= 0)) flows.push(flowAt(sign < 0 ? run.start : end, sign * real));
        else if (stages) {
          const rate = real === undefined ? whole / run.quantity : (sign * real) / left;
          flows.push(...spread(told.plant, run, stages, rate, now));
        } else flows.push(...(sign < 0 ? drawsOf(report, run, whole) : fillsOf(report, run, whole)));
      }
    }
  }
  return flows.filter(({ amount }) => amount !== 0);
}

/** The share of its way's amounts that a running task has still to give the planner, and from when it flows. */
export function flowingOn(task: BatchTask, run: Run, report: Report, now: number): { share: number; from?: number } {
  if (!run.way.gradual) return { share: shareLeft(run.quantity, doneBefore(report)) };
  const [last, end] = stagesOf(report, run, endOf(task, run, now)).slice(-2);
  return end.at > now ? { share: (end.value - last.value) / run.quantity, from: last.at } : { share: 0 };
}

/** How much of the quantity is through at the start, at each report of progress, and at the end. */
function stagesOf(report: Report, run: Run, end: number): Dated<number>[] {
  const { quantity, aborted, start, dueEnd } = run;
  const stages = [{ at: start, value: doneBefore(report, run) }, ...progressOf(report, run)].map(({ at, value }) => ({
    at: Math.min(Math.floor(at), Math.floor(end)),
    value: Math.min(value, quantity),
  }));
  const [first] = stages;
  // With no word of how far an aborted run came, it flowed as planned until then.
  const byClock =
    first.value + (quantity - first.value) * Math.min(1, (Math.floor(end) - first.at) / (dueEnd - first.at || 1));
  return [...stages, { at: Math.floor(end), value: aborted ? (doneAtAbort(report, run) ?? byClock) : quantity }];
}

/** `rate` is the amount for each unit of the quantity. */
function spread(site: Site, run: Run, stages: readonly Dated<number>[], rate: number, now: number): Flow[] {
  const calendars = pausesOf(site, run);
  return stages.slice(1).map(({ at: to, value }, index) => ({
    from: stages[index].at,
    to,
    amount: rate * (value - stages[index].value),
    calendars,
    isOpen: index === stages.length - 2 && run.end === undefined && !run.aborted && to > now,
  }));
}

/** All is taken at the start. A change of quantity takes or returns the difference, and an abort returns the rest. */
function drawsOf(report: Report, run: Run, whole: number): Flow[] {
  const { start, quantity, resized = [], aborted } = run;
  const before = doneBefore(report, run);
  const taken = [...resized.map(({ value }) => value), quantity].map((size) => Math.max(size, before));
  const times = [start, ...resized.map(({ at }) => Math.max(at, start))];
  const flows = times.map((at, index) =>
    flowAt(at, (whole * (taken[index] - (taken[index - 1] ?? before))) / quantity),
  );
  const done = doneAtAbort(report, run);
  return aborted && done !== undefined ? [...flows, flowAt(aborted.at, -whole * shareLeft(quantity, done))] : flows;
}

function fillsOf(report: Report, run: Run, whole: number): Flow[] {
  const { quantity, aborted, end } = run;
  const before = doneBefore(report, run);
  if (aborted) return [flowAt(aborted.at, (whole * ((doneAtAbort(report, run) ?? before) - before)) / quantity)];
  return end === undefined ? [] : [flowAt(end, whole * shareLeft(quantity, before))];
}
