import type { Window } from '@panfloor/scheduling';
import type { Way } from '../recipes/recipe';
import { minuteOf, NEVER, utcText } from '../time/instant';
import { overwriteInstant } from '../time/instant-bytes';
import type { BatchPlan, Row } from './batch-plan';

/** What a task's item says of its way, and the bytes that this takes. */
interface Words {
  readonly step: string;
  readonly choice: string;
  readonly size: number;
}

const words = new WeakMap<Way, Words>();

// How far each instant of an item lies from its start's. All instants have the same length.
const INSTANT = utcText(0).length;
const END = INSTANT + '","end":"'.length;
const EARLIEST = END + INSTANT + '","earliest":"'.length;
const LATEST = EARLIEST + INSTANT + '","latest":"'.length;

/**
 * One batch's part of the plan's `tasks`, as JSON in which each item begins with a comma. An event can move nearly every
 * task of a plan, so a batch that has only moved gets its new instants written over the old.
 */
export class TasksText {
  readonly bytes: Buffer;
  private readonly view: DataView;
  /** For each row, the offset of its start's instant. */
  private readonly offsets: number[] = [];
  private readonly shapes: number[] = [];
  private placements: BatchPlan['placements'];

  /** Without `windows`, a planned task's says only that it starts from `now` on. */
  constructor(
    private readonly plan: BatchPlan,
    private windows: readonly Window[] | undefined,
    now: number,
  ) {
    const opening = `,{"batch":${JSON.stringify(plan.batch.id)},"step":`;
    const openingSize = Buffer.byteLength(opening);
    let [text, size] = ['', 0];
    for (const row of plan.rows) {
      const { step, choice, size: wordsSize } = wordsOf(row.way);
      const round = `,"round":${row.task.round},`;
      const state = `,"state":"${row.state}","start":"`;
      const latest = latestOf(row, windows);
      const times = `${utcText(row.start)}","end":"${utcText(row.end)}","earliest":"${utcText(earliestOf(row, windows, now))}","latest":${latest === null ? null : `"${utcText(latest)}"`}`;
      const marks = marksOf(row);
      text += `${opening}${step}${round}${choice}${state}${times}${marks}}`;
      size += openingSize + wordsSize + round.length + state.length;
      this.offsets.push(size);
      this.shapes.push(shapeOf(row, windows));
      size += times.length + (marks ? Buffer.byteLength(marks) : 0) + 1;
    }
    this.placements = plan.placements;
    this.bytes = Buffer.from(text);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, size);
  }

  /** Follows the plan's present times. False if more than instants differ, and the text is then of no further use. */
  update(windows: readonly Window[] | undefined, now: number): boolean {
    const { view, offsets, shapes, plan } = this;
    const hasNewWindows = windows !== this.windows || (!windows && plan.placements !== undefined);
    if (plan.placements === this.placements && !hasNewWindows) return true;
    for (let place = 0; place < offsets.length; place++) {
      const row = plan.rows[place];
      const at = offsets[place];
      if (shapeOf(row, windows) !== shapes[place]) return false;
      overwriteInstant(view, at, row.start);
      overwriteInstant(view, at + END, row.end);
      if (isHolding(row)) overwriteInstant(view, this.endOfItem(place) - '"}'.length - INSTANT, row.freed);
      if (!hasNewWindows && row.state === 'planned') continue;
      const latest = latestOf(row, windows);
      overwriteInstant(view, at + EARLIEST, earliestOf(row, windows, now));
      if (latest !== null) overwriteInstant(view, at + LATEST, latest);
    }
    [this.placements, this.windows] = [plan.placements, windows];
    return true;
  }

  /** Within a JSON string every quote is escaped, so this can only be the opening of the next item. */
  private endOfItem(place: number): number {
    return place + 1 < this.offsets.length ? this.bytes.indexOf(',{"batch":', this.offsets[place]) : this.bytes.length;
  }
}

function earliestOf({ state, start, index }: Row, windows: readonly Window[] | undefined, now: number): number {
  return state === 'planned' ? (windows?.[index]?.earliest ?? now) : start;
}

function latestOf({ state, start, index }: Row, windows: readonly Window[] | undefined): number | null {
  if (state !== 'planned') return start;
  const latest = windows?.[index]?.latest ?? NEVER;
  return latest < NEVER ? latest : null;
}

/** Which of the instants that an item may lack it has. */
function shapeOf(row: Row, windows: readonly Window[] | undefined): number {
  return (isHolding(row) ? 2 : 0) + (latestOf(row, windows) === null ? 0 : 1);
}

function isHolding({ end, freed }: Row): boolean {
  return freed > end;
}

function wordsOf(way: Way): Words {
  let known = words.get(way);
  if (!known) {
    const step = JSON.stringify(way.step);
    const choice = `"on":${JSON.stringify(way.on)},"mode":${JSON.stringify(way.mode)}`;
    words.set(way, (known = { step, choice, size: Buffer.byteLength(step + choice) }));
  }
  return known;
}

function marksOf(row: Row): string {
  const { expected, pin, route, waitingFor, failed, deferredUntil, done } = row.task;
  let text = expected ? ',"expected":true' : '';
  if (pin) text += ',"pinned":true';
  if (route !== undefined) text += `,"route":${JSON.stringify(route)}`;
  if (waitingFor !== undefined) text += `,"waitingFor":${JSON.stringify(waitingFor)}`;
  if (failed) text += `,"failed":${failed.value}`;
  if (deferredUntil !== undefined) text += `,"deferredUntil":"${utcText(minuteOf(deferredUntil))}"`;
  if (done !== undefined) text += `,"done":${done}`;
  return isHolding(row) ? `${text},"holdsUntil":"${utcText(row.freed)}"` : text;
}
