import { FAR } from '../problem/calendar';
import type { Mode } from '../problem/compiled/mode';
import type { Problem } from '../problem/problem';
import type { Delays } from './delays';
import { TankLevel } from './tank';
import type { Timetable } from './timetable';

/** A tank's deliveries and what running tasks will fill, in the order of time. */
export function knownFlows({ tanks = [], batches, now }: Problem, tank: number): { at: number; amount: number }[] {
  const flows = (tanks[tank].deliveries ?? []).map(({ at, amount }) => ({ at: Math.max(at, now), amount }));
  for (const { tasks } of batches) {
    for (const { started, options } of tasks) {
      if (!started || started.done) continue;
      for (const fill of options[0].fills ?? [])
        if (fill.tank === tank) flows.push({ at: started.end, amount: fill.amount });
    }
  }
  return flows.sort((a, b) => a.at - b.at);
}

/** Makes tasks wait until a tank has the material or the room for them. */
export class Tanks {
  readonly levels: readonly TankLevel[];

  constructor(
    problem: Problem,
    private readonly timetable: Timetable,
    private readonly delays: Delays,
  ) {
    this.levels = (problem.tanks ?? []).map((tank, index) => new TankLevel(tank, knownFlows(problem, index)));
  }

  /** `start`, or the next start worth trying. A transfer that has no time at all delays nothing yet. */
  earliest(mode: Mode, start: number, end: number): number {
    for (const { tank, amount, net } of mode.transfers) {
      const time = amount > 0 ? end : start;
      const first = this.levels[tank].earliest(time, net);
      if (first > time && first < FAR) return Math.max(start + 1, amount > 0 ? mode.startFor(first) : first);
    }
    return start;
  }

  /** A tank that has no time for the mode until other tasks are booked, or -1. */
  lacking({ transfers }: Mode): number {
    return transfers.find(({ tank, net }) => this.levels[tank].earliest(FAR - 1, net) === FAR)?.tank ?? -1;
  }

  book(task: number, mode: Mode, start: number, end: number, modeOf: readonly Mode[]): void {
    for (const transfer of mode.transfers) {
      const { tank, amount } = transfer;
      const level = this.levels[tank];
      const time = amount > 0 ? end : start;
      this.timetable.note(level);
      if (level.earliest(FAR - 1, amount) === FAR) level.enqueue({ task, time, transfer });
      else this.addAndServe(level, time, amount, modeOf);
    }
  }

  private addAndServe(level: TankLevel, time: number, amount: number, modeOf: readonly Mode[]): void {
    level.add(time, amount);
    for (let pending; (pending = level.helpedBy(amount));) {
      const { task, transfer } = pending;
      const first = level.earliest(pending.time, transfer.amount);
      if (first === FAR) return;
      if (first > pending.time && this.delays.ask(task, transfer.amount > 0 ? modeOf[task].startFor(first) : first))
        return;
      level.dequeue(pending);
      level.add(pending.time, transfer.amount);
      this.timetable.note(level);
      this.timetable.note(level);
    }
  }
}
