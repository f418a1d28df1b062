import type { Batch, Calendar, Changeover, Option, Resource } from '../problem/problem';
import { countUpTo } from './ascending';
import { type Audit, heldBy } from './audit';
import { fitsOneStretch, workingTime } from './calendar';
import type { Loads } from './capacity';
import type { RunningOrder } from './running-order';

/** By the family before, then the family after. */
type Table = Map<number | undefined, Map<number | undefined, Changeover>>;

interface Turn {
  readonly batch: Batch;
  readonly index: number;
  readonly option: Option;
}

const tables = new WeakMap<readonly Changeover[], Table>();

/** Checks and prices the gap between each two consecutive tasks, and adds the crews that work in it to `loads`. */
export function checkChangeovers(audit: Audit, order: RunningOrder, loads: Loads): void {
  const { resources, now, changeoverWeight = 0, calendars } = audit.problem;
  const tableAt = resources.map(({ changeovers }) => changeovers && tableOf(changeovers));
  const family = resources.map(({ last }) => last?.family);
  const freeFrom = [...order.freeFrom];
  const previous: (Turn | undefined)[] = [];
  order.forEachTurn((resource, option, { start, end, freed }, batch, index) => {
    const changeover = tableAt[resource]?.get(family[resource])?.get(option.family);
    const mayStay = resources[resource].holdsWithoutChangeover;
    if (changeover && !(mayStay && stays(resources[resource], resource, previous[resource], batch, index))) {
      const { duration, crew = [], calendar, pausable, cost = 0 } = changeover;
      audit.cost += cost + changeoverWeight * Math.min(duration, start - now);
      const breaks = pausable && calendar !== undefined ? calendars?.[calendar] : undefined;
      const begin = breaks ? lastBegin(breaks, duration, start) : start - duration;
      const fault = duration > 0 && faultOf(audit, changeover, freeFrom[resource], begin, start);
      if (fault) audit.faults.push(`the changeover on resource ${resource} for the task at ${start} ${fault}`);
      for (const use of crew) loads.addIn(breaks, use.resource, use.units, begin, start, true);
    }
    family[resource] = option.family;
    freeFrom[resource] = heldBy(option) === resource ? freed : end;
    if (mayStay) previous[resource] = { batch, index, option };
  });
}

/** Whether the task before it on the machine is one that it follows, and holds the product for it. */
function stays({ last }: Resource, machine: number, previous: Turn | undefined, batch: Batch, index: number): boolean {
  const { after } = batch.tasks[index];
  if (previous)
    return previous.batch === batch && after.includes(previous.index) && heldBy(previous.option) === machine;
  return after.some((before) => {
    const { started, options } = batch.tasks[before];
    return started && heldBy(options[0]) === machine && started.end === last?.end && options[0].family === last.family;
  });
}

/** The last time from which there is so much working time until `end`. */
function lastBegin(calendar: Calendar, duration: number, end: number): number {
  let begin = end - duration;
  for (let lacking = duration - workingTime(calendar, begin, end); lacking > 0;) {
    const passed = countUpTo(calendar, begin - 1);
    begin = (passed % 2 === 1 ? calendar[passed - 1] : begin) - lacking;
    lacking = duration - workingTime(calendar, begin, end);
  }
  return begin;
}

function faultOf(
  { problem }: Audit,
  changeover: Changeover,
  freeFrom: number,
  begin: number,
  end: number,
): string | undefined {
  const { duration, crew, calendar, pausable } = changeover;
  if (begin < freeFrom) return `needs ${end - begin}, but has ${end - freeFrom}`;
  if (!crew?.length) return undefined;
  if (begin < problem.now) return 'needs its crew before now';
  const hours = calendar === undefined || pausable ? undefined : problem.calendars?.[calendar];
  return hours && !fitsOneStretch(hours, begin, duration) ? 'needs its crew outside working time' : undefined;
}

function tableOf(changeovers: readonly Changeover[]): Table {
  const known = tables.get(changeovers);
  if (known) return known;
  const table: Table = new Map();
  for (const changeover of changeovers) {
    const row = table.get(changeover.from) ?? new Map<number, Changeover>();
    table.set(changeover.from, row.set(changeover.to, changeover));
  }
  tables.set(changeovers, table);
  return table;
}
