import type { Random } from '../../primitives/random';
import type { ChangeoverTable } from '../../problem/compiled/changeover-table';
import type { Timing } from '../../timing/timing';
import type { ListEditor } from './list-editor';
import { RunExchange } from './runs';

/** The furthest that a run moves, in tasks of its machine. */
const REACH = 80;
const DRAWS = 10;
const LONGER = 0.65;

/** Moves a run of tasks along a machine that has changeovers. */
export class MachineRuns extends RunExchange {
  private readonly tasks = new Int32Array(REACH);
  /** One further on than `tasks`, after that of the task before them. */
  private readonly families = new Int32Array(REACH + 1);
  private table: ChangeoverTable | undefined;

  constructor(
    private readonly timing: Timing,
    private readonly editor: ListEditor,
    /** What a unit of delay costs. */
    private readonly urgency: number,
    random: Random,
  ) {
    super(random);
  }

  move(cursor: number): void {
    const { timing, tasks, families, editor } = this;
    const { list, times, compiled } = timing;
    const { machine } = times.mode[list.tasks[cursor]];
    if (machine < 0 || !(this.table = compiled.equipment.changeovers[machine])) return;
    let [count, at] = [0, cursor];
    for (const stop = Math.min(compiled.size, cursor + 12 * REACH); at < stop && count < REACH; at++) {
      const mode = times.mode[list.tasks[at]];
      if (mode.machine !== machine) continue;
      tasks[count++] = list.tasks[at];
      families[count] = mode.family;
    }
    timing.spend(250 + 3 * (at - cursor));
    if (count < 2) return;
    if (timing.placed > cursor) timing.rewind(cursor);
    timing.runTo(cursor);
    families[0] = timing.timetable.machines[machine].lastFamily;
    this.choose(count, DRAWS, LONGER);
    const { middle, end } = this;
    const last = list.position[tasks[end - 1]];
    const pulls = end - middle < middle;
    for (let index = pulls ? middle : 0; index < (pulls ? end : middle); index++) editor.select(tasks[index]);
    if (pulls) editor.shift(last, cursor);
    else editor.shift(cursor, last);
  }

  protected changeover(from: number, to: number): number {
    const [table, before, after] = [this.table as ChangeoverTable, this.families[from + 1], this.families[to + 1]];
    return table.duration(before, after) + (table.isPriced ? table.cost(before, after) / this.urgency : 0);
  }
}
