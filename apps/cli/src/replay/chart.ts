import { minuteIn, usesIn, type Facts, type PlanDocument, type Plant } from '@panfloor/plant';
import { DateTime } from 'luxon';
import { drawGantt, type Bar, type Ticks } from '../terminal/gantt';
import type { Screen } from '../terminal/screen';

const [HOUR, DAY] = [60, 1440];
/** The share of the chart that the past may take while work remains. */
const PAST_SHARE = 1 / 2;

export function localTime(instant: string | number, { timeZone }: Plant): DateTime {
  const ms = typeof instant === 'string' ? Date.parse(instant) : instant * 60_000;
  return DateTime.fromMillis(ms, { zone: timeZone, locale: 'en' });
}

/** The plan as a Gantt chart with a row for each resource, in the plant's time. */
export function drawPlan(plan: PlanDocument, facts: Facts, screen: Screen): string {
  const { plant } = facts;
  const rows = new Map(
    [...plant.resources.values()].map(({ id, capacity }) => [id, { label: id, capacity, bars: [] as Bar[] }]),
  );
  const loose = { label: '(no resource)', bars: [] as Bar[] };
  const now = minuteIn(plan.now);
  let [first, last] = [now, now];
  for (const [task, uses] of usesIn(facts, plan)) {
    const { batch, round, state } = task;
    const bar = {
      start: minuteIn(task.start),
      end: minuteIn(task.end),
      label: round ? `${batch}#${round}` : batch,
      group: batch,
      state,
    };
    for (const [resource, units] of uses) rows.get(resource)?.bars.push({ ...bar, units });
    if (uses.size === 0) loose.bars.push(bar);
    [first, last] = [Math.min(first, bar.start), Math.max(last, bar.end)];
  }
  for (const { resource, crew, start, end, from, to } of plan.changeovers) {
    const bar = { start: minuteIn(start), end: minuteIn(end), label: `${from}>${to}`, group: '' };
    for (const id of [resource, ...crew]) rows.get(id)?.bars.push(bar);
  }
  for (const { resource, id, start, end, state } of plan.upkeep ?? [])
    rows.get(resource)?.bars.push({ start: minuteIn(start), end: minuteIn(end), label: id, group: '', state });
  const from = last > now ? Math.max(first, now - Math.ceil(((last - now) * PAST_SHARE) / (1 - PAST_SHARE))) : first;
  const to = Math.max(last, from + HOUR);
  const all = loose.bars.length > 0 ? [...rows.values(), loose] : [...rows.values()];
  return drawGantt({ rows: all, from, to, now, ticks: ticksOf(from, to, plant) }, screen);
}

function ticksOf(from: number, to: number, plant: Plant): Ticks {
  const at = (step: number): number[] => {
    const ticks: number[] = [];
    const [days, minutes] = step < DAY ? [1, step] : [step / DAY, DAY];
    for (let day = localTime(from, plant).startOf('day'); day.toMillis() / 60_000 <= to; day = day.plus({ days })) {
      for (let minute = 0; minute < DAY; minute += minutes) {
        ticks.push(day.set({ hour: Math.floor(minute / HOUR), minute: minute % HOUR }).toMillis() / 60_000);
      }
    }
    return [...new Set(ticks)].filter((tick) => tick >= from && tick <= to);
  };
  const label = (minute: number): string => {
    const time = localTime(minute, plant);
    return time.toFormat(time.hour + time.minute > 0 ? 'HH:mm' : to - from > 7 * DAY ? 'd LLL' : 'ccc d');
  };
  const steps = [
    15,
    30,
    HOUR,
    2 * HOUR,
    3 * HOUR,
    6 * HOUR,
    12 * HOUR,
    ...[1, 2, 7, 14, 28, 91, 364, 3640].map((days) => days * DAY),
  ];
  return { steps, at, label };
}
