import type { Plan, Task, Timeline } from '../api/types';
import { latenessOf } from '../batches/lateness';
import { amount, lookOf, taskKey } from '../words/words';
import { homesIn } from './homes';
import { hueOf } from './palette';
import type { Bar, CurveRow, Layout, Row, Span, TaskRow } from './rows';

export type Grouping = 'resource' | 'batch';

interface Options {
  readonly by: Grouping;
  readonly curves?: boolean;
  /** Rows grow somewhat to fill this many pixels. */
  readonly room?: number;
  /** For a chart that has half the screen. */
  readonly dense?: boolean;
}

const HEIGHTS = { heading: 24, lane: 27, denseLane: 20, edge: 5, curve: 50 };
const MOST_GROWTH = 1.5;

type Resource = Timeline['resources'][number];

const spanOf = ({ from, to }: { from: string; to: string }): Span => ({ start: Date.parse(from), end: Date.parse(to) });
const byStart = (a: Span, b: Span): number => a.start - b.start || a.end - b.end;
const UNPLACED = { top: 0, height: 0 };

/** Arranges a plan in rows, in a time that is about linear in its size. */
export function layoutOf(
  plan: Plan,
  timeline: Timeline,
  { by, curves = true, room = 0, dense = false }: Options,
): Layout {
  const dues = new Map<string, number>();
  for (const { id, due, deadline } of plan.batches) {
    const limits = [due, deadline].flatMap((limit) => (limit ? Date.parse(limit) : []));
    if (limits.length > 0) dues.set(id, Math.min(...limits));
  }
  const { rows: candidates, rowsOf } = by === 'resource' ? resourceRows(plan, timeline) : batchRows(plan, dues);
  const bars = new Map<string, Bar[]>();
  const barsOfBatch = new Map<string, Bar[]>();
  let [first, last] = [Date.parse(plan.now), Date.parse(plan.now)];
  for (const task of plan.tasks) {
    const [key, start, end] = [taskKey(task), Date.parse(task.start), Date.parse(task.end)];
    const leaves = by === 'resource' && task.holdsUntil ? Math.max(end, Date.parse(task.holdsUntil)) : end;
    const [look, hue, late] = [lookOf(task), hueOf(task.batch), end > (dues.get(task.batch) ?? Infinity)];
    const own = rowsOf(task, key).map((row): Bar => ({ key, task, start, end, leaves, look, hue, late, row, lane: 0 }));
    for (const bar of own) bar.row.bars.push(bar);
    bars.set(key, own);
    if (!barsOfBatch.get(task.batch)?.push(own[0])) barsOfBatch.set(task.batch, [own[0]]);
    [first, last] = [Math.min(first, start), Math.max(last, leaves)];
  }
  const machines = new Set(timeline.resources.flatMap(({ id, capacity }) => (capacity === 1 ? id : [])));
  const work = candidates.filter(
    ({ bars, resource }) => bars.length > 0 || (resource !== undefined && machines.has(resource)),
  );
  work.forEach(fillLanes);
  const isOver = ({ batch, bars }: TaskRow): boolean =>
    batch !== undefined && bars.every(({ look }) => look === 'done');
  const rows: Row[] = [
    ...work.filter((row) => !isOver(row)),
    ...section('Load', curves ? timeline.resources.filter(({ id }) => !machines.has(id)).map(loadRow) : []),
    ...section('Tanks', curves ? timeline.tanks.map(tankRow) : []),
    ...section('Finished', work.filter(isOver).reverse()),
  ];
  const shifts = timeline.shifts.map((shift) => ({ ...spanOf(shift), name: shift.shift }));
  return {
    rows,
    height: stack(rows, room, dense ? HEIGHTS.denseLane : HEIGHTS.lane),
    start: first,
    end: last,
    shifts,
    bars,
    barsOfBatch,
    dues,
  };
}

interface Arrangement {
  readonly rows: TaskRow[];
  /** At least one. */
  readonly rowsOf: (task: Task, key: string) => TaskRow[];
}

function taskRow(id: string, label: string, more: Partial<TaskRow> = {}): TaskRow {
  return {
    kind: 'tasks',
    id,
    label,
    capacity: 1,
    bars: [],
    lanes: [],
    changeovers: [],
    upkeep: [],
    offShift: [],
    shortages: [],
    ...UNPLACED,
    ...more,
  };
}

function absencesOf({ offShift, downtime }: Resource): Pick<TaskRow, 'offShift' | 'shortages'> {
  return {
    offShift: offShift.map(spanOf),
    shortages: downtime.map((down) => ({ ...spanOf(down), units: down.units, cause: down.cause })),
  };
}

function resourceRows(plan: Plan, timeline: Timeline): Arrangement {
  const changeovers = new Map<string, (Span & { label: string })[]>();
  for (const { resource, from, to, start, end } of plan.changeovers) {
    const changeover = { ...spanOf({ from: start, to: end }), label: `${from} → ${to}` };
    if (!changeovers.get(resource)?.push(changeover)) changeovers.set(resource, [changeover]);
  }
  const upkeep = new Map<string, TaskRow['upkeep'][number][]>();
  for (const { resource, id, start, end, state } of plan.upkeep ?? []) {
    const item = { ...spanOf({ from: start, to: end }), label: id, isDone: state === 'done' };
    if (!upkeep.get(resource)?.push(item)) upkeep.set(resource, [item]);
  }
  const rows = new Map(
    timeline.resources.map((resource) => {
      const { id, capacity } = resource;
      const more = {
        resource: id,
        capacity,
        changeovers: changeovers.get(id)?.sort(byStart) ?? [],
        upkeep: upkeep.get(id)?.sort(byStart) ?? [],
        ...absencesOf(resource),
      };
      return [id, taskRow(`resource ${id}`, id, more)];
    }),
  );
  const other = taskRow('other', 'Other work');
  const homesOf = homesIn(plan, timeline);
  const rowsOf = (task: Task, key: string): TaskRow[] => {
    const homes = homesOf(task, key).flatMap((id) => rows.get(id) ?? []);
    return homes.length > 0 ? homes : [other];
  };
  return { rows: [...rows.values(), other], rowsOf };
}

function batchRows({ batches }: Plan, dues: Layout['dues']): Arrangement {
  const rows = new Map(
    batches.map((batch) => {
      const [{ id, open, cancelled }, late] = [batch, latenessOf(batch)];
      const note = cancelled ? 'cancelled' : late > 0 ? 'late' : open ? 'open' : undefined;
      return [
        id,
        taskRow(`batch ${id}`, id, { batch: id, due: dues.get(id), note, isTrouble: late > 0 && !cancelled }),
      ];
    }),
  );
  const other = taskRow('other', 'Other work');
  return { rows: [...rows.values(), other], rowsOf: ({ batch }) => [rows.get(batch) ?? other] };
}

function fillLanes({ bars, lanes }: TaskRow): void {
  for (const bar of bars.sort(byStart)) {
    bar.lane = lanes.findIndex((lane) => lane[lane.length - 1].leaves <= bar.start);
    if (bar.lane >= 0) lanes[bar.lane].push(bar);
    else bar.lane = lanes.push([bar]) - 1;
  }
}

function curveRow(
  kind: CurveRow['kind'],
  label: string,
  capacity: number | null,
  points: [at: string, value: number][],
): CurveRow {
  const starts = points.map(([at]) => Date.parse(at));
  const steps = points.map(([, value], i) => ({ start: starts[i], end: starts[i + 1] ?? Infinity, value }));
  const least = steps.reduce((low, { value }) => Math.min(low, value), 0);
  const most = steps.reduce((high, { value }) => Math.max(high, value), capacity ?? 0) || 1;
  const note = capacity === null ? undefined : `of ${amount(capacity)}`;
  return {
    kind,
    id: `${kind} ${label}`,
    label,
    note,
    capacity,
    steps,
    least,
    most,
    offShift: [],
    shortages: [],
    ...UNPLACED,
  };
}

function loadRow(resource: Resource): CurveRow {
  const { id, capacity, load } = resource;
  return {
    ...curveRow(
      'load',
      id,
      capacity,
      load.map(({ at, units }) => [at, units]),
    ),
    ...absencesOf(resource),
  };
}

function tankRow({ id, capacity, levels }: Timeline['tanks'][number]): CurveRow {
  return curveRow(
    'tank',
    id,
    capacity,
    levels.map(({ at, level }) => [at, level]),
  );
}

function section(label: string, rows: Row[]): Row[] {
  return rows.length > 0 ? [{ kind: 'heading', id: label, label, ...UNPLACED }, ...rows] : [];
}

/** Gives the rows their places, and returns the height of all. */
function stack(rows: readonly Row[], room: number, lane: number): number {
  const natural = (row: Row): number =>
    row.kind === 'tasks'
      ? Math.max(1, row.lanes.length) * lane + HEIGHTS.edge
      : row.kind === 'heading'
        ? HEIGHTS.heading
        : HEIGHTS.curve;
  const growth = Math.min(MOST_GROWTH, Math.max(1, room / rows.reduce((sum, row) => sum + natural(row), 0)));
  let top = 0;
  for (const row of rows) {
    [row.top, row.height] = [top, Math.floor(natural(row) * (row.kind === 'heading' ? 1 : growth))];
    top += row.height;
  }
  return top;
}
