import { FAR } from '../problem/calendar';
import { followsLastHolder } from '../problem/changeovers';
import type { Compiled } from '../problem/compiled/compiled';
import type { Outage, Problem } from '../problem/problem';
import { takenBy } from '../problem/uses';
import { MachineSequence } from './machine-sequence';
import { Profile, type Step } from './profile';
import type { Solution } from './times';

/** Something whose last change can be taken back. */
export interface Undoable {
  undo(): void;
}

/** Who has which resource when. At first it holds only what is running and what is out of service. */
export class Timetable {
  /** By resource. Only those of capacity 1 are used. */
  readonly machines: readonly MachineSequence[];
  readonly profiles: readonly Profile[];
  /** By profile: the free units before anything is booked. */
  readonly steps: readonly (readonly Step[])[];
  /** The task that is being placed, and its place in the list once it is booked. */
  task = 0;
  position = 0;
  private readonly changed: Undoable[] = [];
  private readonly changedAt: number[] = [];
  private count = 0;

  constructor(compiled: Compiled, times: Solution) {
    const { problem, equipment, members } = compiled;
    const { now, resources } = problem;
    const taken = takenOn(problem, members);
    this.machines = resources.map(({ capacity, last, holdsWithoutChangeover }, resource) => {
      const busy = capacity === 1 ? stretchesOf(taken[resource]) : [];
      const ready = busy[0] === now ? busy.splice(0, 2)[1] : now;
      const changeovers = equipment.changeovers[resource];
      const stays = (before: number, after = this.task): boolean => staysIn(compiled, times, resource, before, after);
      return new MachineSequence(
        ready,
        busy,
        changeovers,
        changeovers && last,
        holdsWithoutChangeover ? stays : undefined,
      );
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
    this.steps = steps.map((changes, profile) => {
      let free = equipment.capacities[profile];
      return changes.sort(byTime).map(([time, change]): Step => [time, (free += change)]);
    });
    this.profiles = this.steps.map((levels, at) => new Profile(equipment.guards[at], equipment.capacities[at], levels));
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

/** Whether a task comes to a machine that one which it follows holds. `before` is -1 for the work that has started. */
function staysIn(compiled: Compiled, { mode }: Solution, machine: number, before: number, after: number): boolean {
  const { problem, batchOf, tasks, ties } = compiled;
  if (ties[after] === undefined) return false;
  if (before < 0) return followsLastHolder(problem, problem.batches[batchOf[after]], tasks[after], machine);
  const isHolder = mode[before].vessel === machine && batchOf[before] === batchOf[after];
  return isHolder && tasks[after].after.includes(compiled.indexInBatch[before]);
}

/** By resource: what outages and running tasks take from now on. */
function takenOn(problem: Problem, members: Compiled['members']): Outage[][] {
  const { resources, batches, now } = problem;
  const taken = resources.map(({ outages = [] }) => outages.filter(({ to }) => to > now));
  for (let batch = 0; batch < batches.length; batch++) {
    if (members[batch].startedEnd <= now) continue;
    for (const { started, options } of batches[batch].tasks) {
      if (!started || started.end <= now || options[0].duration === 0) continue;
      for (const use of options[0].uses) taken[use.resource].push(...takenBy(problem, use, now, started.end));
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
