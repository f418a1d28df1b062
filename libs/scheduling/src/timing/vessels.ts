import { FAR } from '../problem/calendar';
import type { Compiled } from '../problem/compiled/compiled';
import { emptiesSlowly } from '../problem/order';
import type { Delays } from './delays';
import type { MachineUpkeep } from './machine-upkeep';
import type { TaskList } from './task-list';
import type { Times } from './times';
import type { Timetable } from './timetable';
import type { Upkeep } from './upkeep';

/** Keeps a machine taken from the end of the task that holds it until the tasks that follow have taken the product out. */
export class Vessels {
  /** The tasks for which started ones hold a vessel. */
  private awaited: readonly number[] | undefined;

  constructor(
    private readonly compiled: Compiled,
    private readonly list: TaskList,
    private readonly times: Times,
    private readonly timetable: Timetable,
    private readonly delays: Delays,
    private readonly upkeep: Upkeep,
  ) {}

  /** When a booked task has taken the product out of a vessel. */
  emptiedBy(follower: number, vessel: number): number {
    const { start, end, mode } = this.times;
    return emptiesSlowly(mode[follower].option, vessel) ? end[follower] : start[follower];
  }

  /** Whether the product of a task, or with -1 of started work, waits in a vessel for a task that is not booked. */
  isHeld(vessel: number, holder: number, placed: number): boolean {
    const { after, ties, batchOf } = this.compiled;
    const isToCome = (task: number): boolean => this.list.position[task] >= placed;
    if (holder < 0) {
      this.awaited ??= [...ties.keys()].filter((task) => ties[task]?.vessels.length);
      return this.awaited.some((task) => isToCome(task) && ties[task]?.vessels.includes(vessel));
    }
    if (this.times.mode[holder].vessel !== vessel) return false;
    const followers = after.items.subarray(after.first[holder], after.first[holder + 1]);
    return followers.some((task) => batchOf[task] === batchOf[holder] && isToCome(task));
  }

  /** Holds a vessel for a task that is being booked. `holder` is -1 if it has started. Returns the time that is lacking. */
  keep(vessel: number, holder: number, follower: number): number {
    const emptied = this.emptiedBy(follower, vessel);
    const { delays, times } = this;
    const { position } = this.list;
    const machine = this.timetable.machines[vessel];
    const entry = holder < 0 ? 0 : machine.entryAt(times.start[holder]);
    const wantedAt = this.wantedAt(vessel, holder, entry);
    const outage = holder < 0 || machine.isPlain ? undefined : machine.outageFrom(times.end[holder]);
    const cleanUntil = this.cleanUntil(vessel, holder);
    const until = Math.min(emptied, wantedAt, cleanUntil, outage?.[0] ?? emptied);
    machine.hold(entry, until);
    this.timetable.note(machine);
    if (until === emptied) return 0;
    const next = machine.taskAfter(entry);
    if (outage && outage[0] === until) delays.ask(holder, outage[1]);
    else if (until === cleanUntil) this.askForUpkeep(vessel, holder, emptied, emptied - until);
    else if (holder >= 0 && position[next] < position[holder]) delays.ask(holder, times.end[next]);
    else if (next !== follower) delays.ask(next, times.start[next] + emptied - wantedAt);
    else if (holder >= 0 && this.upkeep.machines[vessel]) this.askForUpkeep(vessel, holder, emptied, 0);
    return emptied - until;
  }

  /** When a holder that ends at `end` frees its vessel, once all tasks are booked. It would keep it until `wanted`. */
  freed(vessel: number, holder: number, end: number, wanted: number): number {
    const { machines, profiles } = this.timetable;
    const machine = machines[vessel];
    const entry = holder < 0 ? 0 : machine.entryAt(this.times.start[holder]);
    let freed = Math.min(wanted, this.wantedAt(vessel, holder, entry), this.cleanUntil(vessel, holder));
    if (holder >= 0) freed = Math.min(freed, machine.outageFrom(end)?.[0] ?? freed);
    // A vessel that is also some changeover's crew.
    const field = this.compiled.equipment.fields[vessel];
    if (field) freed = profiles[field.profile].freeUntil(end, freed, 1 << field.shift);
    return Math.max(end, freed);
  }

  /** When the changeover or the upkeep that comes next on a holder's vessel begins. */
  private wantedAt(vessel: number, holder: number, entry: number): number {
    const wantedAt = this.timetable.machines[vessel].wantedAt(entry);
    const machine = this.upkeep.machines[vessel];
    const next = machine?.bookings.at(holder < 0 ? 0 : machine.endedBy(this.times.start[holder]));
    return next ? Math.min(wantedAt, next.start) : wantedAt;
  }

  /** Until when the upkeeps that the clock brings on let a holder's product stay. */
  private cleanUntil(vessel: number, holder: number): number {
    const machine = this.upkeep.machines[vessel];
    let until = FAR;
    if (!machine || holder < 0) return until;
    for (const kind of machine.kinds) {
      if (kind.time === FAR) continue;
      machine.measure(kind, 0, this.times.start[holder]);
      until = Math.min(until, machine.since + kind.time);
    }
    return until;
  }

  /** Brings the upkeeps that would fall due with the product in the vessel before its holder, or else puts that off. */
  private askForUpkeep(vessel: number, holder: number, emptied: number, lacking: number): void {
    const machine = this.upkeep.machines[vessel] as MachineUpkeep;
    const start = this.times.start[holder];
    let kinds = 0;
    for (const { kind } of machine.bookings.slice(machine.endedBy(start), machine.endedBy(emptied)))
      kinds |= 1 << kind.index;
    for (const kind of machine.kinds) {
      machine.measure(kind, 0, start);
      if (kind.time < FAR && machine.since + kind.time < emptied) kinds |= 1 << kind.index;
    }
    if (!this.delays.askForUpkeep(holder, kinds) && lacking > 0) this.delays.ask(holder, start + lacking);
  }
}
