import { FAR } from '../problem/calendar';
import type { Compiled } from '../problem/compiled/compiled';
import type { Outage, Problem } from '../problem/problem';
import { MachineSequence } from './machine-sequence';
import { Profile } from './profile';

/** Something whose last change can be taken back. */
export interface Undoable {
  undo(): void;
}

/** Who has which resource when. At first it holds only what is running and what is out of service. */
export class Timetable {
  /** By resource. Only those of capacity 1 are used. */
  readonly machines: readonly MachineSequence[];
  readonly profiles: readonly Profile[];
  /** The place in the list of the task that is being booked. */
  position = 0;
  private readonly changed: Undoable[] = [];
  private readonly changedAt: number[] = [];
  private count = 0;

  constructor({ problem, equipment, members }: Compiled) {
    const { now, resources } = problem;
    const taken = takenOn(problem, members);
    this.machines = resources.map(({ capacity, last }, resource) => {
      const busy = capacity === 1 ? stretchesOf(taken[resource]) : [];
      const ready = busy[0] === now ? busy.splice(0, 2)[1] : now;
      const changeovers = equipment.changeovers[resource];
      return new MachineSequence(ready, busy, changeovers, changeovers && last);
    });
    const steps = equipment.guards.map((): [time: number, change: number][] => []);
    equipment.fields.forEach((field, resource) => {
      let before = 0;
      for (const [time, units] of field ? stepsOf(taken[resource]) : []) {
        const out = Math.min(units, resources[resource].capacity);
        if (field && out !== before) steps[field.profile].push([time, (before - out) * 2 ** field.shift]);
        before = out;
      }
    });
    this.profiles = steps.map((changes, profile) => {
      let free = equipment.capacities[profile];
      const levels = changes.sort(byTime).map(([time, change]) => [time, (free += change)] as const);
      return new Profile(equipment.guards[profile], equipment.capacities[profile], levels);
    });
  }

  /** Undoes all on machines and profiles at once, and forgets whatever else has been noted. */
  clear(): void {
    for (const machine of this.machines) machine.clear();
    for (const profile of this.profiles) profile.clear();
    this.count = 0;
  }

  note(changed: Undoable): void {
    this.changed[this.count] = changed;
    this.changedAt[this.count++] = this.position;
  }

  /** Undoes what was noted for the task at a place in the list. Returns whether there was anything. */
  undo(position: number): boolean {
    const { changed, changedAt, count } = this;
    while (this.count > 0 && changedAt[this.count - 1] === position) changed[--this.count].undo();
    return this.count < count;
  }
}

/** By resource: what outages and running tasks take from now on. */
function takenOn({ resources, batches, now }: Problem, members: Compiled['members']): Outage[][] {
  const taken = resources.map(({ outages = [] }) => outages.filter(({ to }) => to > now));
  for (let batch = 0; batch < batches.length; batch++) {
    if (members[batch].startedEnd <= now) continue;
    for (const { started, options } of batches[batch].tasks) {
      if (!started || started.end <= now || options[0].duration === 0) continue;
      for (const { resource, units } of options[0].uses) taken[resource].push({ from: now, to: started.end, units });
    }
  }
  return taken.map((all) => all.map(({ from, to, units }) => ({ from: Math.max(from, now), to, units })));
}

/** The units that are taken from each time on. */
function stepsOf(outages: readonly Outage[]): (readonly [time: number, units: number])[] {
  const changes = new Map<number, number>();
  for (const { from, to, units } of outages) {
    if (from >= Math.min(to, FAR)) continue;
    changes.set(from, (changes.get(from) ?? 0) + units);
    changes.set(Math.min(to, FAR), (changes.get(Math.min(to, FAR)) ?? 0) - units);
  }
  let units = 0;
  return [...changes].sort(byTime).map(([time, change]) => [time, (units += change)]);
}

/** From and to of each stretch in which anything is taken. */
function stretchesOf(outages: readonly Outage[]): number[] {
  const instants: number[] = [];
  for (const [time, units] of stepsOf(outages)) if (units > 0 === (instants.length % 2 === 0)) instants.push(time);
  return instants;
}

function byTime(a: readonly number[], b: readonly number[]): number {
  return a[0] - b[0];
}
