import { KIND, KINDS } from '../../cost/totals';
import { FAR } from '../../problem/calendar';
import type { WorkingSolution } from '../../repair/working-solution';
import { ListEditor } from './list-editor';

/** Up to this size a move that is kept is timed to the end of the list. Beyond, only until its effect has died down. */
export const EXACT_SIZE = 600;
/** A move that has not paid so many places after its last change is taken never to pay. */
const HOPEFUL_PLACES = 150;

/** Times and prices a change to the list only as far as it must, and keeps it or takes it back. */
export class Trial {
  readonly editor: ListEditor;
  /** The cost, the hedge and the penalties of the list as it stands. */
  energy = 0.5;
  /** By kind of limit: what a unit of excess adds to the energy. */
  readonly penalties = new Float64Array(KINDS);
  /** The share of the cost and the hedge that counts. */
  costShare = 0.5;
  /** By place: the first start from there on. */
  private readonly firstStart: Int32Array;
  /** A task can delay one that starts this long after its end. */
  private readonly margin: number;
  private readonly isLimited: boolean;

  constructor(private readonly working: WorkingSolution) {
    const { size, equipment, modeSets, usualDuration, problem, tasks, ties } = working.compiled;
    this.editor = new ListEditor(working.timing);
    this.firstStart = new Int32Array(size + 1).fill(FAR);
    let margin = equipment.changeovers.reduce((most, table) => Math.max(most, table?.longest ?? 0), 0);
    for (const { quickest } of modeSets)
      margin = Math.max(margin, quickest.minWait, quickest.maxWait < FAR ? quickest.maxWait : 0);
    this.margin =
      Math.min(margin, 8 * usualDuration) +
      (problem.calendars?.length || working.timing.pricesChangeovers ? 2 * usualDuration : 0);
    this.isLimited =
      working.cost.terms.length > 0 ||
      Boolean(problem.freeze) ||
      problem.batches.some(({ deadline }) => deadline !== undefined) ||
      tasks.some(({ pin, startBy }, task) => (pin ?? startBy ?? ties[task]) !== undefined || modeSets[task].hasMaxWait);
  }

  /** Takes the whole list as it has been timed. */
  reset(): void {
    this.energy = this.measure();
    this.noteStarts(0, this.working.compiled.size);
  }

  measure(): number {
    const { totals, spread } = this.working.cost;
    let energy = this.costShare * (totals.cost + totals.hedge);
    if (!this.isLimited) return totals.excess[0] > 0 ? Infinity : energy;
    for (let kind = 0; kind < KINDS; kind++) energy += this.penalties[kind] * totals.excess[kind];
    return energy + this.penalties[KIND.deadline] * spread;
  }

  /**
   * Keeps what the editor has done if the energy rises by at most `allowance`. `hope` is what the tanks and rules may
   * gain, which is known only once the timing has ended. The timing is left at `cursor` or before.
   */
  decide(allowance: number, hope: number, cursor: number): boolean {
    const { editor, working, firstStart, margin } = this;
    const { timing, cost, compiled } = working;
    const { times, list } = timing;
    const { size } = compiled;
    const most = this.energy + allowance;
    const from = timing.placed;
    if (from < editor.first) timing.runTo(editor.first);
    const hasDrifted = times.count > 0;
    // A task that is put back, or goes elsewhere, leaves room although it ends no sooner.
    times.earlierUntil = times.changedUntil = Math.max(times.changedUntil, times.end[list.tasks[editor.last]]);
    timing.runTo(editor.last + 1);
    let isKept = true;
    for (let step = 2; timing.placed < size; step += 1 + (step >> 2)) {
      const next = firstStart[timing.placed] - margin;
      if (times.changedUntil < next) break;
      // What idle time saves is known only once the timing has ended.
      if (!working.idle && (times.earlierUntil < next || timing.placed > editor.last + HOPEFUL_PLACES)) {
        cost.updateBatches();
        if (!(isKept = this.measure() <= most + hope)) break;
      }
      timing.runTo(Math.min(size, timing.placed + step));
    }
    isKept &&= this.price() <= most;
    if (isKept && size <= EXACT_SIZE && timing.placed < size) {
      timing.runTo(size);
      isKept = this.price() <= most;
    }
    timing.spend(100);
    if (isKept) return this.keep(Math.min(from, editor.first));
    let back = Math.min(editor.first, cursor);
    for (let at = 0; hasDrifted && at < times.count; at++) back = Math.min(back, list.position[times.changed[at]]);
    timing.rewind(back);
    editor.undo();
    cost.rollBack();
    return false;
  }

  /** Times a stretch of the list afresh, where moves that were not timed to the end may have left it out of date. */
  refresh(from: number, to: number): void {
    const { timing, compiled } = this.working;
    timing.runTo(Math.min(to, compiled.size));
    this.keep(from);
  }

  private price(): number {
    this.working.cost.update();
    return this.measure();
  }

  private keep(from: number): true {
    const { timing, cost } = this.working;
    this.editor.commit();
    cost.commit();
    this.energy = this.measure();
    this.noteStarts(from, timing.placed);
    return true;
  }

  private noteStarts(from: number, to: number): void {
    const { firstStart } = this;
    const { list, times } = this.working.timing;
    for (let at = to - 1; at >= from; at--) {
      const start = times.start[list.tasks[at]];
      firstStart[at] = start > -FAR && start < firstStart[at + 1] ? start : firstStart[at + 1];
    }
  }
}
