import { FAR } from '../problem/calendar';
import type { Compiled } from '../problem/compiled/compiled';
import type { UpkeepKind } from '../problem/compiled/equipment';
import type { Mode } from '../problem/compiled/mode';
import type { PlannedUpkeep } from '../problem/schedule';
import { usageOf } from '../problem/upkeep';
import { MachineUpkeep } from './machine-upkeep';
import type { Timetable } from './timetable';

/** An upkeep that would delay a task may go into idle time up to so many tasks before it. */
const LOOK_BACK = 16;

/** Gives each task the upkeeps that it needs: right before it, or in earlier idle time if that spares it a wait. */
export class Upkeep {
  readonly any: boolean;
  /** By resource. */
  readonly machines: readonly (MachineUpkeep | undefined)[];
  /** The machine of each upkeep that is reserved for the task at hand. */
  private readonly reserved: MachineUpkeep[] = [];
  private readonly due: UpkeepKind[] = [];
  private readonly starts: number[] = [];

  /** `isHeld` says whether the product of a task, or with -1 of started work, waits in a machine for a task to be booked. */
  constructor(
    { problem, equipment }: Compiled,
    private readonly timetable: Timetable,
    private readonly isHeld: (machine: number, task: number) => boolean,
  ) {
    this.machines = equipment.upkeep.map((kinds, resource) => {
      const usage = kinds?.map((_, index) => usageOf(problem, resource, index)) ?? [];
      return kinds && new MachineUpkeep(kinds, usage, timetable.machines[resource], timetable.profiles);
    });
    this.any = this.machines.some(Boolean);
  }

  /**
   * Books the upkeeps for a task at the places that its machines last found, and returns `start`. If they do not fit it
   * books none, and returns the next start worth trying. `first` has a bit for each that it is to begin with in any case.
   */
  reserve(mode: Mode, start: number, end: number, first: number): number {
    for (let at = 0; at < mode.machines.length; at++) {
      const next = this.machines[mode.machines[at]] ? this.reserveOn(mode, at, start, end, first) : start;
      if (next === start) continue;
      this.release();
      return next;
    }
    return start;
  }

  release(): void {
    while (this.reserved.length > 0) this.reserved.pop()?.undo();
  }

  /** Lets what is reserved stand, and counts the task. */
  keep(mode: Mode, start: number): void {
    const { timetable, reserved } = this;
    for (let at = 0; at < reserved.length; at++) timetable.note(reserved[at]);
    if (reserved.length > 0) reserved.length = 0;
    for (let at = 0; at < mode.machines.length; at++) {
      const machine = this.machines[mode.machines[at]];
      if (!machine) continue;
      machine.addTask(machine.sequence.place, start, mode.duration);
      timetable.note(machine);
    }
  }

  clear(): void {
    for (const machine of this.machines) machine?.clear();
  }

  planned(): PlannedUpkeep[] {
    return this.machines.flatMap(
      (machine, resource) =>
        machine?.bookings.map(({ kind, start }) => ({ resource, upkeep: kind.index, start })) ?? [],
    );
  }

  private reserveOn(mode: Mode, at: number, start: number, end: number, first: number): number {
    const { due } = this;
    const resource = mode.machines[at];
    const machine = this.machines[resource] as MachineUpkeep;
    const { kinds, bookings, sequence, starts } = machine;
    const { place } = sequence;
    const inTheWay = machine.endedBy(start);
    if (inTheWay < bookings.length && bookings[inTheWay].start < end) return bookings[inTheWay].end;
    if (due.length > 0) due.length = 0;
    for (const kind of kinds) {
      if (mode.duration > kind.work || mode.duration > kind.time) return FAR;
      machine.measure(kind, place, start);
      const { tasksSince, workSince, since } = machine;
      const isAsked = ((first >> kind.index) & 1) === 1 && (tasksSince > 0 || kind.time < FAR);
      const isLate = kind.time < FAR && end - since > kind.time;
      if (isAsked || isLate || tasksSince >= kind.tasks || workSince + mode.duration > kind.work) due.push(kind);
    }
    if (due.length > 0) {
      const next = this.bookBefore(mode, at, start, end, first);
      if (next > start) return next;
    }
    if (place === starts.length) return start;
    // The tasks that are booked behind it must not be taken beyond a limit.
    for (const kind of kinds) {
      machine.measure(kind, place, start);
      if (machine.restFits(kind, place, end, machine.tasksSince + 1, machine.workSince + mode.duration)) continue;
      const fit = machine.firstFit(kind, end);
      if (fit + kind.duration > starts[place]) return starts[place];
      this.book(machine, kind, machine.lastFit(kind, fit, starts[place]));
    }
    return start;
  }

  private bookBefore(mode: Mode, at: number, start: number, end: number, first: number): number {
    const { due, starts } = this;
    const resource = mode.machines[at];
    const machine = this.machines[resource] as MachineUpkeep;
    const { sequence } = machine;
    let ready = this.lineUp(machine, end);
    for (let index = due.length - 1; index >= 0 && ready > start; index--) {
      const kind = due[index];
      if (((first >> kind.index) & 1) === 1 || !this.bookInIdleTime(resource, kind, mode.duration, end)) continue;
      due.splice(index, 1);
      ready = this.lineUp(machine, end);
    }
    if (ready > start) return ready;
    // One that the clock brings on lasts longest if it comes late. A late one also leaves time to empty the vessel.
    const isHeld = this.isHeld(resource, sequence.taskBefore(sequence.place));
    const family = mode.families[at];
    const washedFrom = sequence.crewFor(family) && sequence.changeovers?.beginFor(sequence.foundFamily, family, start);
    for (let index = due.length - 1, until = start; index >= 0; index--) {
      const kind = due[index];
      if (kind.crew.demands.length > 0) until = Math.min(until, washedFrom ?? until);
      if (isHeld || kind.time < FAR) starts[index] = machine.lastFit(kind, starts[index], until);
      this.book(machine, kind, (until = starts[index]));
    }
    return start;
  }

  /** Puts those that are due one after another, as early as they can be and still last until `end`. Returns when they are done. */
  private lineUp(machine: MachineUpkeep, end: number): number {
    const { due, starts } = this;
    let ready = machine.sequence.freeAt(machine.sequence.place);
    for (let index = 0; index < due.length; index++) {
      const kind = due[index];
      starts[index] = machine.firstFit(kind, Math.max(ready, end - kind.time - kind.duration));
      ready = Math.min(FAR, starts[index] + kind.duration);
    }
    return ready;
  }

  /** Books it in the last idle time that has room and leaves its limits enough for the task at hand, if there is any. */
  private bookInIdleTime(resource: number, kind: UpkeepKind, duration: number, end: number): boolean {
    const machine = this.machines[resource] as MachineUpkeep;
    const { sequence, starts } = machine;
    const { place } = sequence;
    for (let gap = place - 1; gap >= Math.max(0, place - LOOK_BACK, place + 1 - kind.tasks); gap--) {
      if (machine.workBetween(gap, place) + duration > kind.work) break;
      const from = Math.max(sequence.freeAt(gap), end - kind.time - kind.duration);
      if (from + kind.duration > starts[gap] || this.isHeld(resource, sequence.taskBefore(gap))) continue;
      const fit = machine.firstFit(kind, from);
      if (fit + kind.duration > starts[gap]) continue;
      this.book(machine, kind, kind.time < FAR ? machine.lastFit(kind, fit, starts[gap]) : fit);
      return true;
    }
    return false;
  }

  private book(machine: MachineUpkeep, kind: UpkeepKind, start: number): void {
    machine.book(kind, start);
    this.reserved.push(machine);
  }
}
