import { FAR, lastStartWithPauses, lastStretch } from '../problem/calendar';
import { ABSENT, type Mode } from '../problem/compiled/mode';
import { Profile, type Step } from './profile';
import type { Timing } from './timing';

/** What holds a task back, where that is no other task: its batch's target, or something that cannot move. */
export const [TARGET, FIXED] = [-1, -2];

/**
 * Pushes the tasks of a timed list as late as their limits allow, the last first, and keeps their modes and the order on
 * each machine. It leaves out crews, so only timing can make a schedule of the result.
 */
export class LatestTimes {
  readonly start: Int32Array;
  readonly end: Int32Array;
  /** The tasks by their end in the timing. */
  readonly order: Int32Array;
  /** By task: what holds it back, and how much later it could end if that gave way. */
  readonly blocker: Int32Array;
  readonly slack: Int32Array;
  /** By task: the next on the vessel that it holds, and by how much that must come after the vessel is freed. */
  readonly nextInVessel: Int32Array;
  readonly gapInVessel: Int32Array;
  /** By machine: its first task. */
  readonly firstOn: Int32Array;
  effort = 0;
  /** Time runs backward in these, from `FAR`. */
  private readonly profiles: readonly Profile[];
  /** Of the task at hand. */
  private limit = 0;
  private second = 0;
  private by = 0;

  constructor(private readonly timing: Timing) {
    const { size, problem, equipment } = timing.compiled;
    [this.start, this.end, this.blocker, this.slack, this.nextInVessel, this.gapInVessel] = [0, 1, 2, 3, 4, 5].map(
      () => new Int32Array(size),
    );
    this.order = this.start.map((_, task) => task);
    this.firstOn = new Int32Array(problem.resources.length);
    this.profiles = timing.timetable.steps.map(
      (steps, at) =>
        new Profile(equipment.guards[at], equipment.capacities[at], mirrored(steps, equipment.capacities[at])),
    );
  }

  /** To be called when the timing has changed. In this order each task has room where it was, if nowhere later. */
  sort(): void {
    const { order } = this;
    const { end } = this.timing.times;
    let steps = 0;
    for (let at = 1; at < order.length && steps <= 20 * order.length; at++) {
      const task = order[at];
      let place = at;
      for (; place > 0 && (end[order[place - 1]] - end[task] || order[place - 1] - task) > 0; place--, steps++)
        order[place] = order[place - 1];
      order[place] = task;
    }
    if (steps > 20 * order.length) order.sort((a, b) => end[a] - end[b] || a - b);
    this.effort += 3 * (steps + order.length);
  }

  /** No task ends after its batch's target or its own cap, unless it does so in the timing. */
  run(targets: Int32Array, caps: Int32Array): void {
    const { order, start, end, firstOn } = this;
    const { times, compiled } = this.timing;
    firstOn.fill(-1);
    for (const profile of this.profiles) profile.clear();
    for (let at = order.length - 1; at >= 0; at--) {
      const task = order[at];
      const mode = times.mode[task];
      if (mode === ABSENT) continue;
      this.limit = caps[task];
      this.second = FAR;
      this.by = FIXED;
      this.meetOthers(task, mode);
      const target = targets[compiled.batchOf[task]];
      if (target !== this.limit) this.meet(target, TARGET);
      start[task] = Math.max(times.start[task], this.lastFit(mode, this.limit, times.start[task]));
      end[task] = mode.endFrom(start[task]);
      this.blocker[task] = end[task] === this.limit ? this.by : FIXED;
      this.slack[task] = this.second - this.limit;
      this.book(mode, start[task], end[task]);
      for (let index = 0; index < mode.machines.length; index++) firstOn[mode.machines[index]] = task;
    }
    this.effort += (this.profiles.length > 0 ? 90 : 45) * order.length;
  }

  private meetOthers(task: number, mode: Mode): void {
    const { start, end, firstOn } = this;
    const { times, compiled } = this.timing;
    const { first, items } = compiled.after;
    for (let at = first[task]; at < first[task + 1]; at++) {
      const next = items[at];
      const { minWait, startsAfter } = times.mode[next];
      if (times.mode[next] === ABSENT) continue;
      this.meet(
        startsAfter < 0 ? start[next] - minWait : Math.min(end[next], start[next] - startsAfter + mode.duration),
        next,
      );
    }
    this.nextInVessel[task] = -1;
    for (let at = 0; at < mode.machines.length; at++) {
      const machine = mode.machines[at];
      const next = firstOn[machine];
      if (next < 0) continue;
      const gap = this.gapBetween(machine, task, mode.families[at], next);
      this.meet(start[next] - gap, next);
      if (machine !== mode.vessel) continue;
      this.nextInVessel[task] = next;
      this.gapInVessel[task] = gap;
    }
  }

  private meet(limit: number, by: number): void {
    if (limit < this.limit) {
      this.second = this.limit;
      this.limit = limit;
      this.by = by;
    } else if (limit > this.limit && limit < this.second) this.second = limit;
  }

  /** What the changeover and the upkeeps between two tasks take. */
  private gapBetween(machine: number, task: number, family: number, next: number): number {
    const { times, compiled, upkeep } = this.timing;
    const { machines, families } = times.mode[next];
    const table = compiled.equipment.changeovers[machine];
    const start = this.start[next];
    let gap = table ? start - table.beginFor(family, families[machines.indexOf(machine)], start) : 0;
    const kept = upkeep.machines[machine];
    if (kept) {
      let length = 0;
      for (let at = kept.endedBy(times.end[task]), stop = kept.endedBy(times.start[next]); at < stop; at++)
        length += kept.bookings[at].kind.duration;
      gap = Math.max(gap, length);
    }
    return table?.pauses ? gap : Math.min(gap, times.start[next] - times.end[task]);
  }

  /** The last start that ends by `limit`. It gives up at `floor`. */
  private lastFit(mode: Mode, limit: number, floor: number): number {
    const { calendar, duration, machines, demands } = mode;
    for (let until = limit; until - duration > floor;) {
      let start = until - duration;
      if (calendar)
        start = mode.pauses ? lastStartWithPauses(calendar, until, duration) : lastStretch(calendar, start, duration);
      const end = mode.endFrom(start);
      let next = end;
      for (let at = 0; at < machines.length && next === end; at++) {
        const { downtime } = this.timing.timetable.machines[machines[at]];
        if (downtime.length > 0) next = lastStretch(downtime, start, end - start) + end - start;
      }
      for (let at = 0; at < demands.length && next === end && start > floor; at++) {
        const { profile, need, calendar: own } = demands[at];
        if (!own) next = FAR - this.profiles[profile].earliest(FAR - end, end - start, need, mode.pauses);
      }
      if (next === end) return start;
      until = next;
    }
    return floor;
  }

  /** Times that a trial has left out of date may not fit, and are then not booked. */
  private book({ demands }: Mode, start: number, end: number): void {
    for (let at = 0; at < demands.length; at++) {
      const { profile, need, calendar } = demands[at];
      if (!calendar && this.profiles[profile].freeUntil(FAR - end, FAR - start, need) === FAR - start)
        this.profiles[profile].book(FAR - end, FAR - start, need);
    }
  }
}

function mirrored(steps: readonly Step[], capacity: number): Step[] {
  return steps.map(([time], at): Step => [FAR - time, at > 0 ? steps[at - 1][1] : capacity]).reverse();
}
