import { isSame, type Batch as ProblemBatch, type Problem } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import type { State } from '../facts/state';
import type { Horizon, Tracker } from '../trackers/tracker';
import { Codebook } from './codebook';
import { compileBatch, followsClock } from './compile-batch';
import { HoldTracker } from './holds';
import { Machines } from './machines';
import { TankLedger } from './tank-ledger';
import { trackersOf } from './trackers';

/** People plan their own work a shift ahead, and do not mind a quarter of an hour. */
const HEDGING = { near: 480, slip: 15 };

/**
 * Turns the facts into a problem, again and again. Only what an event has touched is compiled anew, and whatever comes
 * out the same keeps its reference, as that is how the planner tells what is new.
 */
export class Compiler {
  readonly codebook: Codebook;
  readonly machines: Machines;
  readonly tanks: readonly TankLedger[];
  readonly holds: HoldTracker;
  readonly trackers: readonly Tracker[];
  /** Every batch as of the last problem, in the order in which they came. */
  readonly batches = new Map<string, Batch>();
  /** Some task that had started in the problem before the last has not in the last. */
  tookBackStart = false;
  private readonly live = new Map<string, ProblemBatch>();
  private readonly onClock = new Set<string>();
  /** The live batches that wait for others. */
  private readonly following = new Set<string>();
  private readonly fineness: string;
  /** How much of the list of touched batches has been read; nothing before the first problem. */
  private read: number | undefined;
  private problem: Problem | undefined;

  constructor(readonly state: State) {
    this.codebook = new Codebook(state);
    this.machines = new Machines(state, this.codebook);
    this.tanks = [...state.plant.tanks.values()].map((tank) => new TankLedger(tank, this.codebook.tankScale, state));
    this.holds = new HoldTracker(state);
    this.trackers = trackersOf(state, this.codebook);
    this.fineness = finenessOf(state);
  }

  /** False once the plant has changed, a value needs a finer scale, work must pause for more, or time has gone back. */
  canGoOn(now: number): boolean {
    const { state, codebook } = this;
    return (
      state.plant === codebook.plant &&
      codebook.calendars.isComplete &&
      finenessOf(state) === this.fineness &&
      now >= (this.problem?.now ?? now)
    );
  }

  compile(horizon: Horizon): Problem {
    const { state, problem: last } = this;
    const { byId, touched } = state.batches;
    const changed = new Set(this.read === undefined ? byId.keys() : touched.slice(this.read));
    this.read = touched.length;
    this.tookBackStart = false;
    for (const id of changed) this.record(id, byId.get(id), horizon.now);
    for (const id of this.holds.update(changed, horizon.now)) changed.add(id);
    for (const id of last?.now === horizon.now ? changed : new Set([...changed, ...this.onClock]))
      this.recompile(id, horizon.now);

    const { objective, freeze } = state.plant.planning;
    const resources = this.machines.at(horizon, this.holds.stranded());
    const since = Math.min(this.flowingSince(horizon.now), this.machines.pausingSince(horizon.now));
    return (this.problem = {
      now: horizon.now,
      resources,
      calendars: this.codebook.calendars.at(since, horizon.reach),
      batches: orSame(this.following.size > 0 ? predecessorsFirst(this.live) : [...this.live.values()], last?.batches),
      tanks: orSame(
        this.tanks.map((ledger) => ledger.at(horizon.now)),
        last?.tanks,
      ),
      rules: orSame(
        this.trackers.flatMap((tracker) => [...tracker.rules(horizon)]),
        last?.rules,
      ),
      makespanWeight: objective.makespan,
      changeWeight: objective.change,
      changeoverWeight: objective.changeover,
      freeze,
      hedging: HEDGING,
    });
  }

  /** How much of a flow that pauses is left depends on the breaks since it began. */
  private flowingSince(now: number): number {
    let since = now;
    for (const id of this.onClock) {
      for (const { started, options } of this.live.get(id)?.tasks ?? [])
        if (started && options[0].calendar !== undefined) since = Math.min(since, started.flowsFrom ?? now);
    }
    return since;
  }

  private record(id: string, batch: Batch | undefined, now: number): void {
    const old = this.batches.get(id);
    if (old === batch) return;
    this.tookBackStart ||= batch?.tasks.some(({ key, run }) => !run && old?.told.reports.get(key)?.run) ?? false;
    if (batch) this.batches.set(id, batch);
    else this.batches.delete(id);
    if (batch?.live) this.machines.notice(batch);
    for (const ledger of this.tanks) ledger.update(id, batch, now);
    for (const tracker of this.trackers) tracker.update(old, batch);
  }

  private recompile(id: string, now: number): void {
    const batch = this.batches.get(id);
    if (batch && followsClock(batch)) this.onClock.add(id);
    else this.onClock.delete(id);
    this.following.delete(id);
    if (!batch?.live) return void this.live.delete(id);
    const [old, fresh] = [
      this.live.get(id),
      compileBatch(batch, { codebook: this.codebook, now, holds: this.holds.of(id) }),
    ];
    if (fresh.after) this.following.add(id);
    const tasks = fresh.tasks.map((task, index) => (old && isSame(task, old.tasks[index]) ? old.tasks[index] : task));
    const isUnchanged =
      orSame(tasks, old?.tasks) === old?.tasks &&
      fresh.due === old.due &&
      fresh.furtherWork === old.furtherWork &&
      fresh.weight === old.weight &&
      fresh.earlyWeight === old.earlyWeight &&
      fresh.deadline === old.deadline &&
      isSame(fresh.after, old.after);
    if (!isUnchanged) this.live.set(id, { ...fresh, tasks });
  }
}

/** The planner wants each batch after those that it follows. A circle, which voids can bring about, is cut. */
function predecessorsFirst(live: ReadonlyMap<string, ProblemBatch>): ProblemBatch[] {
  const [listed, open] = [new Map<string, ProblemBatch>(), new Set<string>()];
  const stack = [...live.values()].reverse();
  for (let batch = stack.pop(); batch; batch = stack.pop()) {
    if (listed.has(batch.id)) continue;
    open.add(batch.id);
    const missing = batch.after?.filter(({ batch: id }) => live.has(id) && !listed.has(id)) ?? [];
    const next = missing.find(({ batch: id }) => !open.has(id));
    if (next) stack.push(batch, live.get(next.batch) as ProblemBatch);
    else
      listed.set(
        batch.id,
        missing.length > 0 ? { ...batch, after: batch.after?.filter((each) => !missing.includes(each)) } : batch,
      );
  }
  return [...listed.values()];
}

function orSame<Item>(items: readonly Item[], old: readonly Item[] | undefined): readonly Item[] {
  return old?.length === items.length && items.every((item, index) => item === old[index]) ? old : items;
}

function finenessOf({ plant, decimals, pausingExtras }: State): string {
  return [
    pausingExtras.length,
    ...plant.rules.map((rule) => `${decimals.get(rule.of)} ${'by' in rule && decimals.get(rule.by)}`),
  ].join();
}
