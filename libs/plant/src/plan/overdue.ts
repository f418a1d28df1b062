import type { Alert } from '../facts/alerts';
import type { Batch } from '../facts/batch';
import { setupOf } from '../facts/changeovers';
import { downtimesOf, type Downtime, type ResourceEvent } from '../facts/equipment';
import { verdictOn } from '../facts/rounds';
import type { State } from '../facts/state';
import { spokenTask } from '../facts/task-names';
import { limitPassed, plannedWorkOf, upkeepRunsOf, usageOf, workOf } from '../facts/upkeep';
import { holdOf } from '../facts/vessels';
import type { Resource } from '../site/site';
import { spokenInstant, utcText } from '../time/instant';

/** How many minutes a finish, and at the least a reading after the work that it judges, may be outstanding. */
const GRACE = { overrun: 15, reading: 30 };

/** A report that should come. */
interface Expected extends Pick<Alert, 'kind' | 'resources'> {
  readonly about: string;
  readonly since: number;
  /** How long after that it is overdue. */
  readonly grace: number;
  /** When it was noticed, where that is not just as it became overdue. */
  readonly at?: number;
  readonly say: (when: string) => string;
}

/** Older reports of a resource raise no alert, so that this does not cost more as its history grows. */
const EVENTS_READ = 200;

const unconfirmed = new WeakMap<readonly ResourceEvent[], readonly Downtime[]>();

/** What should have been reported by `now`. Each keeps its id until what was expected changes. */
export function overdueIn(state: State, batches: Iterable<Batch>, now: number): Alert[] {
  const found: Alert[] = [];
  const note = (
    owner: string,
    batches: string[],
    { kind, about, since, grace, at = since + grace, resources, say }: Expected,
  ): void => {
    if (now < since + grace) return;
    const [id, message] = [
      JSON.stringify([kind, owner, about, since]),
      say(spokenInstant(since, state.plant.zone, now)),
    ];
    found.push({ id, kind, at: utcText(at), message, batches, resources });
  };
  for (const batch of batches) {
    if (batch.told.reports.size === 0 || !(batch.live || batch.open || batch.stranded.length > 0)) continue;
    for (const each of [...runningIn(batch), ...awaitedBy(batch), ...strandedIn(state, batch, now)])
      note(batch.id, [batch.id], each);
  }
  for (const [resource, events] of state.resources)
    for (const each of repairsOf(state, resource, events)) note(resource, [], each);
  for (const machine of state.plant.resources.values()) {
    for (const each of servicingOn(state, machine, now)) note(machine.id, [], each);
    for (const [batch, each] of beyondUpkeep(state, machine, now)) note(machine.id, [batch], each);
  }
  return found;
}

function* strandedIn(state: State, batch: Batch, now: number): Generator<Expected, void> {
  for (const { holder } of batch.stranded) {
    const { vessel = '', emptyBy } = holdOf(state, batch, holder, now) ?? {};
    const say = (when: string): string =>
      `${vessel} should have been emptied of ${batch.id} by ${when}. Send vessel.emptied once it is.`;
    if (emptyBy !== undefined)
      yield { kind: 'overrun', about: vessel, since: emptyBy, grace: GRACE.overrun, resources: [vessel], say };
  }
}

/** The changeovers and upkeeps that have started, and not finished. */
function* servicingOn(state: State, machine: Resource, now: number): Generator<Expected, void> {
  const { id, upkeep } = machine;
  const overrun = (what: string, since: number, event: string): Expected => {
    const say = (when: string): string =>
      `The ${what} of ${id} should have ended at ${when}. Send ${event} once it has.`;
    return { kind: 'overrun', about: what, since, grace: GRACE.overrun, resources: [id], say };
  };
  const { running } = (state.changeovers.has(id) && setupOf(state, machine, now)) || {};
  if (running) yield overrun('changeover', running.dueEnd, 'changeover.finished');
  for (const each of upkeep) {
    const [last] = upkeepRunsOf(state, id, each, now);
    if (last && !last.isDone) yield overrun(each.id, last.start + each.duration, 'upkeep.finished');
  }
}

/** A running task that takes longer than planned, and so goes beyond a limit. One that would anyway is an unsafe start. */
function* beyondUpkeep(state: State, { id, upkeep }: Resource, now: number): Generator<[string, Expected], void> {
  const runs = upkeep.length > 0 ? state.batches.orderOn(id).runs : [];
  const ran = runs.at(-1);
  if (!ran || ran.run.aborted || ran.run.end !== undefined) return;
  const { batch, key, run } = ran;
  const { step = '', round = null } = state.batches.named(batch).told.reports.get(key) ?? {};
  for (const each of upkeep) {
    const usage = usageOf(state, id, each, now, runs.length - 1, run.start);
    const limit = limitPassed(each, usage, workOf(state, ran, now));
    if (!limit || limitPassed(each, usage, plannedWorkOf(state.plant, run))) continue;
    const say = (): string =>
      `${spokenTask(batch, step, round)} runs on beyond the ${limit} after which ${id} needs its ${each.id}.`;
    yield [
      batch,
      {
        kind: 'upkeep',
        about: `${each.id} ${batch} ${key}`,
        since: Math.floor(run.start),
        grace: 0,
        at: now,
        resources: [id],
        say,
      },
    ];
  }
}

/** A later breakdown takes the place of one of the whole resource, and a start there shows that it is back. */
function* repairsOf(state: State, resource: string, events: readonly ResourceEvent[]): Generator<Expected, void> {
  const { capacity = 0 } = state.plant.resources.get(resource) ?? {};
  if (!unconfirmed.has(events)) {
    const all = downtimesOf(events.slice(-EVENTS_READ), -Infinity);
    const isOutlasted = ({ to }: Downtime): boolean =>
      all.some((other) => (other.units ?? capacity) >= capacity && other.from <= to && other.to > to);
    unconfirmed.set(
      events,
      all.filter((each) => each.isUnconfirmed && !isOutlasted(each)),
    );
  }
  for (const { to, units = capacity } of capacity > 0 ? (unconfirmed.get(events) ?? []) : []) {
    if (units >= capacity && (state.batches.orderOn(resource).runs.at(-1)?.run.start ?? -Infinity) >= to) continue;
    const what = units >= capacity ? `${resource} was` : `${units} units of ${resource} were`;
    const say = (when: string): string =>
      `${what} to be back by ${when}, and the repair is unconfirmed. The plan takes it as done. Send resource.up, or a new estimate.`;
    yield { kind: 'downtime', about: 'repair', since: Math.floor(to), grace: 1, resources: [resource], say };
  }
}

function* runningIn({ id, tasks }: Batch): Generator<Expected, void> {
  for (const { run, until, key, step, round } of tasks) {
    if (!run || run.end !== undefined) continue;
    const say = (when: string): string =>
      `${spokenTask(id, step.id, round)} should have ended at ${when}. Report it as finished or delayed.`;
    const resources = run.way.on === null ? [...run.way.uses.keys()] : [run.way.on];
    yield { kind: 'overrun', about: key, since: Math.floor(until ?? run.dueEnd), grace: GRACE.overrun, resources, say };
  }
}

function* awaitedBy({ id, told, tasks, rounds }: Batch): Generator<Expected, void> {
  const reading = (name: string, about: string, after: Batch['tasks'], why: string): Expected => ({
    kind: 'reading',
    about,
    // Work that has not ended puts it beyond any clock.
    since: Math.floor(Math.max(...after.map(({ run }) => run?.end ?? Infinity))),
    grace: GRACE.reading,
    resources: [],
    say: (when) => `${id} has waited for a ${name} reading since ${when}. ${why}`,
  });
  for (const [index, loop] of told.recipe.loops.entries()) {
    const { open, certain } = rounds[index];
    if (!open || !loop.while || (verdictOn(told, loop)?.round ?? 0) >= certain) continue;
    const last = tasks.filter(({ round, step }) => round === certain && told.recipe.steps.get(step.id)?.loop === loop);
    const why = `It decides whether ${loop.id} needs round ${certain + 1}.`;
    if (last.length > 0) yield reading(loop.while.reading, `${certain} ${loop.id}`, last, why);
  }
  for (const { waitingFor, failed, after, key, step, round, ways } of tasks) {
    if (waitingFor === undefined || (after.length === 0 && !failed)) continue;
    const why = `${spokenTask(id, step.id, round)} cannot start without one that passes.`;
    const before = after.map((index) => tasks[index]);
    const sample = reading(waitingFor, key, before, why);
    const since = Math.max(sample.since, Math.floor(failed?.at ?? -Infinity));
    // Nobody waits for the laboratory while the product must rest anyway.
    const rest = Math.min(...ways.possible.map(({ minWait }) => minWait));
    const rested = since > sample.since ? sample.since + rest - since : rest;
    yield { ...sample, since, grace: Math.max(GRACE.reading + Math.max(0, rested), step.awaits?.usually ?? 0) };
  }
}
