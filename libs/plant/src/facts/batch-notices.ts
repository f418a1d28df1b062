import type { BatchEvent, EventOf } from '../events/schema';
import { listed, nearest, quoted } from '../input/spelling';
import { taskKey } from '../recipes/layout';
import { readingsOf, type Condition } from '../recipes/recipe';
import { spokenDuration } from '../time/duration';
import type { Notice } from './alerts';
import type { Batch, BatchTask } from './batch';
import { awaitedReading, hasBegun } from './derive';
import { quantityOf } from './progress';
import { isClosedForGood, mostRounds, verdictOn } from './rounds';
import { spokenTask } from './task-names';

/** What an event on a batch calls for, where it took the batch from `before` to `batch`. */
export function* noticesOn(event: BatchEvent, before: Batch, batch: Batch): Generator<Notice, void> {
  yield* ownNotices(event, before, batch);
  if (event.type === 'reading') yield* failureNotices(event, before, batch);
  if (event.type === 'task.progressed' || event.type === 'task.deferred' || event.type === 'task.aborted')
    yield* partNotices(event, batch);
}

/** A spawn may have taken the place of the task that waited, so the batch as it was before counts too. */
function* failureNotices(event: EventOf<'reading'>, before: Batch, batch: Batch): Generator<Notice, void> {
  const { tasks } = batch.replaced ? before : batch;
  const task = tasks.find((each) => !each.run && awaitedReading(batch.told, each, tasks)?.failed === event);
  if (!task?.step.awaits) return;
  const next = batch.replaced
    ? 'The rest of the batch is taken out.'
    : `${spokenTask(batch.id, task.step.id, task.round)} waits for one that passes.`;
  yield { kind: 'failed', message: `${batch.id} has failed: ${spokenFailure(task.step.awaits, event.value)}. ${next}` };
}

/** Such as `colour reads 70, and must be below 45`. */
export function spokenFailure({ reading, above, below }: Condition, value: number): string {
  const bounds = [above !== undefined && `above ${above}`, below !== undefined && `below ${below}`];
  return `${reading} reads ${value}, and must be ${bounds.filter(Boolean).join(' and ')}`;
}

function* partNotices(
  event: EventOf<'task.progressed' | 'task.deferred' | 'task.aborted'>,
  { told, id }: Batch,
): Generator<Notice, void> {
  const { run, abortedAt = -Infinity } = told.reports.get(taskKey(event.step, event.round)) ?? {};
  const name = spokenTask(id, event.step, event.round);
  if (event.type === 'task.deferred') {
    if (run && event.until !== null)
      yield {
        kind: 'order',
        message: `${name} has started, so it cannot be put off. If it runs late, send task.delayed.`,
      };
  } else if ((event.done ?? 0) > quantityOf(told))
    yield {
      kind: 'order',
      message: `${event.done} of ${name} is reported as done, but the batch has only ${quantityOf(told)}. It counts as all done.`,
    };
  else if (event.type === 'task.progressed' && !run && event.at > abortedAt)
    yield { kind: 'order', message: `The progress of ${name} waits for its start to be reported.` };
}

function* ownNotices(event: BatchEvent, before: Batch, batch: Batch): Generator<Notice, void> {
  const { told, id } = batch;
  if (event.type === 'reading') return yield* readingNotices(event, batch);
  if (event.type === 'round.added') {
    const index = told.recipe.loops.findIndex((loop) => loop.id === event.loop);
    if (!batch.cancelled && batch.rounds[index].planned > before.rounds[index].planned) return;
    const why = isClosedForGood(told, told.recipe.loops[index]) ? 'is closed for good' : 'is at its limit';
    yield { kind: 'rounds', message: `No round was added to ${id}: ${event.loop} ${why}.` };
    return;
  }
  if (event.type !== 'task.started' && event.type !== 'task.finished' && event.type !== 'task.delayed') return;
  const key = taskKey(event.step, event.round);
  const task = batch.tasks.find((each) => each.key === key);
  const name = spokenTask(id, event.step, event.round);
  if (!task?.run) {
    if (event.type === 'task.delayed')
      yield {
        kind: 'order',
        message: `The delay of ${name} waits for its start to be reported. To put off its start, send task.deferred.`,
      };
    return;
  }
  if (!before.told.reports.get(key)?.run) yield* startNotices(task, name, batch);
  if (event.type !== 'task.finished') return;
  const { deadline = Infinity } = told.terms;
  const isLate = ({ run }: BatchTask): boolean => Math.floor(run?.end ?? -Infinity) > deadline;
  if (isLate(task) && !before.tasks.some(isLate)) {
    const late = spokenDuration(Math.floor(event.at) - Math.floor(deadline));
    yield { kind: 'deadline', message: `${id} has missed its deadline: ${name} finished ${late} after it.` };
  }
  for (const value of event.values?.keys() ?? [])
    yield* misspelt('value', value, [...task.run.way.values.keys()], name);
}

function* readingNotices(event: EventOf<'reading'>, { told, id }: Batch): Generator<Notice, void> {
  for (const loop of told.recipe.loops) {
    const verdict = verdictOn(told, loop);
    if (verdict?.reading !== event || !verdict.again || verdict.round < mostRounds(loop)) continue;
    const message = `${id} still reads ${event.value} for ${event.name} after round ${verdict.round}, and ${loop.id} allows no more rounds.`;
    yield { kind: 'rounds', message };
  }
  yield* misspelt('reading', event.name, readingsOf(told.recipe), id);
}

/** Any name is accepted, but one that is nearly a name that matters is probably a slip. */
function* misspelt(thing: string, name: string, known: readonly string[], owner: string): Generator<Notice> {
  const near = known.includes(name) ? undefined : nearest(name, known);
  if (near)
    yield {
      kind: 'name',
      message: `The ${thing} ${quoted(name)} of ${owner} is not in its recipe. Was ${quoted(near)} meant?`,
    };
}

function* startNotices(
  { run, after, key }: BatchTask,
  name: string,
  { tasks, told, id }: Batch,
): Generator<Notice, void> {
  if (!run) return;
  const start = Math.floor(run.start);
  const missing = after.map((index) => tasks[index]).find((before) => !before.run);
  if (missing) {
    const message = `No start of ${spokenTask(id, missing.step.id, missing.round)} was reported before ${name}. It stays planned until it is reported or skipped.`;
    yield { kind: 'order', message };
  }
  const wait = Math.max(...after.map((index) => start - Math.floor(tasks[index].run?.end ?? start)));
  const over = Math.max(
    wait - (run.way.maxWait ?? Infinity),
    after.length > 0 ? 0 : start - Math.floor(told.origin?.startBy ?? start),
  );
  if (over > 0)
    yield { kind: 'maxWait', message: `The wait before ${name} was ${spokenDuration(over)} longer than allowed.` };
  const { start: pinned = start, on = run.way.on } = told.reports.get(key)?.pin?.value ?? {};
  if (Math.floor(pinned) !== start || on !== run.way.on)
    yield { kind: 'pin', message: `The start of ${name} was not as pinned.` };
}

/** For the first start of a batch, where one that it follows still has work to do. */
export function* orderNotices(
  before: Batch,
  { id, told }: Batch,
  all: ReadonlyMap<string, Batch>,
): Generator<Notice, void> {
  const unfinished = hasBegun(before.told)
    ? []
    : (told.terms.after ?? []).filter((other) => all.get(other)?.tasks.some(({ run }) => !run));
  if (unfinished.length > 0)
    yield { kind: 'order', message: `${id} has started before the end of ${listed(unfinished)}.` };
}
