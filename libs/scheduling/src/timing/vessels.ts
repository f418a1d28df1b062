import type { Compiled } from '../problem/compiled/compiled';
import { emptiesSlowly } from '../problem/order';
import type { Delays } from './delays';
import type { TaskList } from './task-list';
import type { Times } from './times';
import type { Timetable } from './timetable';

/** Keeps a machine taken from the end of the task that holds it until the tasks that follow have taken the product out. */
export class Vessels {
  constructor(
    private readonly compiled: Compiled,
    private readonly list: TaskList,
    private readonly times: Times,
    private readonly timetable: Timetable,
    private readonly delays: Delays,
  ) {}

  /** When a booked task has taken the product out of a vessel. */
  emptiedBy(follower: number, vessel: number): number {
    const { start, end, mode } = this.times;
    return emptiesSlowly(mode[follower].option, vessel) ? end[follower] : start[follower];
  }

  /** Holds a vessel for a task that is being booked. `holder` is -1 if it has started. Returns the time that is lacking. */
  keep(vessel: number, holder: number, follower: number): number {
    const emptied = this.emptiedBy(follower, vessel);
    const { delays, times } = this;
    const { position } = this.list;
    const machine = this.timetable.machines[vessel];
    const entry = holder < 0 ? 0 : machine.entryAt(times.start[holder]);
    const wantedAt = machine.wantedAt(entry);
    const outage = holder < 0 || machine.isPlain ? undefined : machine.outageFrom(times.end[holder]);
    const until = Math.min(emptied, wantedAt, outage?.[0] ?? emptied);
    machine.hold(entry, until);
    this.timetable.note(machine);
    if (until === emptied) return 0;
    const next = machine.taskAfter(entry);
    if (outage && outage[0] === until) delays.ask(holder, outage[1]);
    else if (holder >= 0 && position[next] < position[holder]) delays.ask(holder, times.end[next]);
    else if (next !== follower) delays.ask(next, times.start[next] + emptied - wantedAt);
    return emptied - until;
  }

  /** When a holder that ends at `end` frees its vessel, once all tasks are booked. It would keep it until `wanted`. */
  freed(vessel: number, holder: number, end: number, wanted: number): number {
    const { machines, profiles } = this.timetable;
    const machine = machines[vessel];
    let freed = Math.min(wanted, machine.wantedAt(holder < 0 ? 0 : machine.entryAt(this.times.start[holder])));
    if (holder >= 0) freed = Math.min(freed, machine.outageFrom(end)?.[0] ?? freed);
    // A vessel that is also some changeover's crew.
    const field = this.compiled.equipment.fields[vessel];
    if (field) freed = profiles[field.profile].freeUntil(end, freed, 1 << field.shift);
    return Math.max(end, freed);
  }
}
