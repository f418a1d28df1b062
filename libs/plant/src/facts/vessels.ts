import { endOf, type Batch, type BatchTask, type Run } from './batch';
import type { Batches } from './batches';
import type { ResourceEvent } from './equipment';

/** The part of the facts that says who is in a vessel. */
export interface Occupied {
  readonly batches: Batches;
  readonly resources: ReadonlyMap<string, readonly ResourceEvent[]>;
}

/** What is known of the product that a started task leaves in its vessel. Times are whole minutes. */
export interface Hold {
  readonly vessel: string;
  /** Until when the vessel is taken, leaving aside the tasks that have not started. At least the holder's end. */
  readonly until: number;
  /** A report shows that the product is out, so no task need keep the vessel any longer. */
  readonly isCleared: boolean;
  /** A task that has not started is to take the product out. */
  readonly awaitsTask: boolean;
  /** No task will, and `vessel.emptied` should come by this time. */
  readonly emptyBy?: number;
}

/** Nothing for a task that holds no vessel, or has not started. */
export function holdOf(facts: Occupied, batch: Batch, index: number, now: number): Hold | undefined {
  const { tasks, stranded } = batch;
  const { run } = tasks[index];
  const vessel = run?.way.holds;
  if (!run || vessel === undefined) return undefined;
  const end = endOf(tasks[index], run, now);
  const takers = tasks.filter(({ after }) => after.includes(index));
  const lost = stranded.find(({ holder }) => holder === index);
  const emptyBy = lost && Math.max(Math.floor(lost.lostAt), end) + lost.duration;
  const taken = takers.map((task) => (task.run ? takenOutBy(task, vessel, now) : undefined));
  const wanted = Math.max(
    end,
    emptyBy === undefined ? end : Math.max(emptyBy, now),
    ...taken.map((time) => time ?? end),
  );
  const cleared = Math.floor(clearedAt(facts, batch, index, vessel));
  const awaitsTask = taken.includes(undefined);
  if (cleared === Infinity) return { vessel, until: wanted, isCleared: false, awaitsTask, emptyBy };
  const until = Math.max(end, awaitsTask || lost ? cleared : Math.min(cleared, wanted));
  return { vessel, until, isCleared: true, awaitsTask: false };
}

/** Whether a started task keeps a vessel that was held for it until it ends. */
export function isEmptying({ run }: BatchTask, vessel: string): boolean {
  return run !== undefined && run.way.empties && !run.way.uses.get(vessel);
}

function takenOutBy(task: BatchTask, vessel: string, now: number): number | undefined {
  const { run } = task;
  return run && (isEmptying(task, vessel) ? endOf(task, run, now) : Math.floor(run.start));
}

/** When the vessel was reported as emptied, or other work started in it. `Infinity` if neither has happened. */
function clearedAt({ batches, resources }: Occupied, { id, tasks }: Batch, index: number, vessel: string): number {
  const { key, run } = tasks[index];
  if (!run) return Infinity;
  const order = batches.orderOn(vessel);
  let place = order.placeOf({ batch: id, key, run });
  // An aborted run of its own batch leaves the product where it was.
  while (
    place < order.runs.length &&
    order.runs[place].batch === id &&
    (order.runs[place].run === run || order.runs[place].run.aborted)
  )
    place++;
  const emptied = resources.get(vessel)?.filter(({ type, at }) => type === 'vessel.emptied' && at > run.start) ?? [];
  return emptied.reduce((first, { at }) => Math.min(first, at), order.runs.at(place)?.run.start ?? Infinity);
}

/** The run that started last on a machine before a place in its order, and when it freed the machine. */
export function lastRunOn(facts: Occupied, machine: string, now: number, before = Infinity): LastRun | undefined {
  const { runs } = facts.batches.orderOn(machine);
  for (let place = Math.min(before, runs.length) - 1; place >= 0; place--) {
    const { key, run } = runs[place];
    const batch = facts.batches.named(runs[place].batch);
    if (run.aborted) return { batch, key, run, freed: Math.floor(run.aborted.at) };
    const index = batch.tasks.findIndex((task) => task.key === key);
    const end = endOf(batch.tasks[index] ?? {}, run, now);
    // One of no length counts only once it has overrun.
    if (end <= Math.floor(run.start)) continue;
    const hold = index >= 0 && run.way.holds === machine ? holdOf(facts, batch, index, now) : undefined;
    return { batch, key, run, freed: hold?.until ?? end };
  }
  return undefined;
}

export interface LastRun {
  readonly batch: Batch;
  readonly key: string;
  readonly run: Run;
  readonly freed: number;
}
