import { FAR } from '../../problem/calendar';
import type { Mode } from '../../problem/compiled/mode';
import type { Timing } from '../../timing/timing';

/** Changes a list so that each task stays after those that it follows, and can take the changes back. */
export class ListEditor {
  /** The first and the last place that have changed. */
  first = FAR;
  last = -1;
  /** Two numbers for each write: the place, and the task that was there. */
  private readonly writes: number[] = [];
  private written = 0;
  private readonly settings: { task: number; mode: Mode; isFree: number; notBefore: number; upkeep: number }[] = [];
  /** By task, and by machine: the last move in which it had to come along. */
  private readonly carriedIn: Int32Array;
  private readonly carriedOn: Int32Array;
  private readonly carried: Int32Array;
  private move = 1;

  constructor(private readonly timing: Timing) {
    const { size, problem } = timing.compiled;
    this.carriedIn = new Int32Array(size);
    this.carriedOn = new Int32Array(problem.resources.length);
    this.carried = new Int32Array(size);
  }

  /** Has a task go along with the next `shift`. */
  select(task: number): void {
    this.carriedIn[task] = this.move;
  }

  /**
   * Moves the selected tasks, of which the one at `from` is the furthest from `to`, past the place `to`. Tasks that
   * must stay on their far side come along, and keep the order on their own machines.
   */
  shift(from: number, to: number): void {
    const { timing, carriedIn, carriedOn, carried, move } = this;
    const { tasks } = timing.list;
    const { mode } = timing.times;
    const step = to > from ? 1 : -1;
    const { first, items } = step > 0 ? timing.compiled.after : timing.compiled.before;
    const own = mode[tasks[from]].machine;
    let count = 0;
    let write = from;
    this.reach(Math.min(from, to), Math.max(from, to));
    carriedIn[tasks[from]] = move;
    for (let read = from; read !== to + step; read += step) {
      const task = tasks[read];
      const { machine } = mode[task];
      if (carriedIn[task] === move || (machine >= 0 && carriedOn[machine] === move && read !== to)) {
        for (let at = first[task]; at < first[task + 1]; at++) carriedIn[items[at]] = move;
        if (machine >= 0 && machine !== own) carriedOn[machine] = move;
        carried[count++] = task;
      } else {
        this.write(task, write);
        write += step;
      }
    }
    for (let at = 0; at < count; at++, write += step) this.write(carried[at], write);
    timing.spend(6 * (to - from) * step);
    this.move++;
  }

  /** Puts a task at a place, for a move that keeps the order of work by itself. */
  write(task: number, position: number): void {
    const { list } = this.timing;
    this.writes[this.written++] = position;
    this.writes[this.written++] = list.tasks[position];
    list.put(task, position);
  }

  set(task: number, mode: Mode, isFree: number, notBefore: number, upkeep = this.timing.list.upkeepFirst[task]): void {
    const { list } = this.timing;
    this.reach(list.position[task], list.position[task]);
    this.settings.push({
      task,
      mode: list.mode[task],
      isFree: list.isFree[task],
      notBefore: list.notBefore[task],
      upkeep: list.upkeepFirst[task],
    });
    list.mode[task] = mode;
    list.isFree[task] = isFree;
    list.notBefore[task] = notBefore;
    list.upkeepFirst[task] = upkeep;
  }

  /** To be called before anything changes between two places. */
  reach(first: number, last: number): void {
    if (first < this.first) this.timing.rewind((this.first = first));
    if (last > this.last) this.last = last;
  }

  commit(): void {
    this.written = 0;
    if (this.settings.length > 0) this.settings.length = 0;
    this.first = FAR;
    this.last = -1;
  }

  /** The timing must have been rewound to `first`. */
  undo(): void {
    const { writes, settings } = this;
    const { list } = this.timing;
    for (let at = this.written - 2; at >= 0; at -= 2) list.put(writes[at + 1], writes[at]);
    for (let at = settings.length - 1; at >= 0; at--) {
      const { task, mode, isFree, notBefore, upkeep } = settings[at];
      list.upkeepFirst[task] = upkeep;
      list.mode[task] = mode;
      list.isFree[task] = isFree;
      list.notBefore[task] = notBefore;
    }
    this.commit();
  }
}
