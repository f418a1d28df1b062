import { FAR } from '../../problem/calendar';
import type { WorkingSolution } from '../../repair/working-solution';

/** Marks the tasks that hold up a batch which it would pay to end sooner. */
export class CriticalTasks {
  readonly isCritical: Uint8Array;
  /** 1 for a critical task that starts later than its own batch allows. */
  readonly waits: Uint8Array;
  /** By machine, and then by profile: the start of the critical task that waits for it next. */
  private readonly wantedAt: Int32Array;
  private readonly machines: number;

  constructor(private readonly working: WorkingSolution) {
    const { size, problem, equipment } = working.compiled;
    this.isCritical = new Uint8Array(size);
    this.waits = new Uint8Array(size);
    this.machines = problem.resources.length;
    this.wantedAt = new Int32Array(this.machines + equipment.guards.length);
  }

  /** For the tasks from a place in the list on. */
  update(from: number): void {
    const { isCritical, waits, wantedAt, machines } = this;
    const { compiled, timing, cost } = this.working;
    const { size, batchOf, before, release } = compiled;
    const { start, end, mode: modes } = timing.times;
    const { batches } = cost;
    isCritical.fill(0);
    wantedAt.fill(FAR);
    for (let position = size - 1; position >= from; position--) {
      const task = timing.list.tasks[position];
      const mode = modes[task];
      const { machine, demands } = mode;
      const batch = batchOf[task];
      let holdsUp = isCritical[task] === 1 || batches.trouble[batch] > 0;
      holdsUp ||= end[task] === batches.end[batch] && batches.isPressed(batch);
      holdsUp ||= machine >= 0 && wantedAt[machine] < FAR;
      for (let at = 0; at < demands.length; at++) holdsUp ||= end[task] >= wantedAt[machines + demands[at].profile];
      waits[task] = 0;
      if (machine >= 0) wantedAt[machine] = FAR;
      if (!holdsUp) continue;
      isCritical[task] = 1;
      let ready = release[task];
      for (let at = before.first[task]; at < before.first[task + 1]; at++) {
        const earlier = before.items[at];
        ready = Math.max(ready, end[earlier] + mode.minWait);
        if (end[earlier] + mode.minWait >= start[task] || !mode.isPlain) isCritical[earlier] = 1;
      }
      if (ready >= start[task]) continue;
      waits[task] = 1;
      for (const other of mode.alternatives) if (other.machine >= 0) wantedAt[other.machine] = start[task];
      for (let at = 0; at < demands.length; at++) wantedAt[machines + demands[at].profile] = start[task];
    }
    timing.spend(12 * (size - from));
  }
}
