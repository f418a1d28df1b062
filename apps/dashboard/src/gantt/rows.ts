import type { Task } from '../api/types';
import type { Look } from '../words/words';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A task on one row. A task that holds two machines has two. */
export interface Bar extends Span {
  /** Its task's key. */
  readonly key: string;
  readonly task: Task;
  /** Until when it occupies its lane: later than `end` where the product stays in the vessel. */
  readonly leaves: number;
  readonly look: Look;
  readonly hue: number;
  /** It ends after its batch is due. */
  readonly late: boolean;
  row: TaskRow;
  lane: number;
}

interface Placed {
  readonly id: string;
  readonly label: string;
  readonly note?: string;
  top: number;
  height: number;
}

export interface Heading extends Placed {
  readonly kind: 'heading';
}

interface Shortage extends Span {
  readonly units: number;
  readonly cause: 'down' | 'shift';
}

/** Every list of spans here is in the order of time, and all but `bars` and `shortages` are free of overlaps. */
export interface TaskRow extends Placed {
  readonly kind: 'tasks';
  readonly resource?: string;
  /** Of its resource. */
  readonly capacity: number;
  readonly batch?: string;
  readonly due?: number;
  readonly isTrouble?: boolean;
  readonly bars: Bar[];
  readonly lanes: Bar[][];
  readonly changeovers: readonly (Span & { readonly label: string })[];
  readonly upkeep: readonly (Span & { readonly label: string; readonly isDone: boolean })[];
  readonly offShift: readonly Span[];
  readonly shortages: readonly Shortage[];
}

/** A shared resource's load, or a tank's level. */
export interface CurveRow extends Placed {
  readonly kind: 'load' | 'tank';
  readonly capacity: number | null;
  readonly steps: readonly (Span & { readonly value: number })[];
  readonly least: number;
  readonly most: number;
  readonly offShift: readonly Span[];
  readonly shortages: readonly Shortage[];
}

export type Row = Heading | TaskRow | CurveRow;

export interface Layout extends Span {
  readonly rows: readonly Row[];
  readonly height: number;
  readonly shifts: readonly (Span & { readonly name: string })[];
  /** By the task's key. */
  readonly bars: ReadonlyMap<string, readonly Bar[]>;
  readonly barsOfBatch: ReadonlyMap<string, readonly Bar[]>;
  readonly dues: ReadonlyMap<string, number>;
}

/** The first index at which `holds` does, in a list where it holds from some place on. */
function firstWhere<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function within<Item extends Span>(spans: readonly Item[], from: number, to: number): Item[] {
  return spans.slice(
    firstWhere(spans, ({ end }) => end >= from),
    firstWhere(spans, ({ start }) => start > to),
  );
}

export function barsWithin(lane: readonly Bar[], from: number, to: number): Bar[] {
  return lane.slice(
    firstWhere(lane, ({ leaves }) => leaves >= from),
    firstWhere(lane, ({ start }) => start > to),
  );
}

export function rowsWithin({ rows }: Layout, from: number, to: number): Row[] {
  return rows.slice(
    firstWhere(rows, ({ top, height }) => top + height > from),
    firstWhere(rows, ({ top }) => top > to),
  );
}

const GAP = 4;

/** Where a lane's bars lie, from the top of the first row. */
export function laneBox(row: TaskRow, lane: number): { top: number; height: number } {
  const pitch = Math.floor((row.height - GAP - 1) / Math.max(1, row.lanes.length));
  return { top: row.top + GAP + lane * pitch, height: pitch - GAP };
}

/** The bar at a point, or the nearest within `slack` milliseconds, so that a thin one can be hit. */
export function barAt(layout: Layout, time: number, y: number, slack: number): Bar | undefined {
  const row = rowsWithin(layout, y, y).at(0);
  if (row?.kind !== 'tasks') return undefined;
  const lane = row.lanes[Math.floor(((y - row.top) / row.height) * row.lanes.length)] ?? [];
  return nearestBar(barsWithin(lane, time - slack, time + slack), time);
}

export function nearestBar(bars: readonly Bar[], time: number): Bar | undefined {
  const distance = ({ start, end }: Bar): number => Math.max(start - time, time - end, 0);
  return bars.reduce<Bar | undefined>((best, bar) => (best && distance(best) <= distance(bar) ? best : bar), undefined);
}
