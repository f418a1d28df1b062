import type { Batch, BatchTask } from '../facts/batch';
import { stateOf, type Facts } from '../facts/facts';
import { roundRead } from '../facts/rounds';
import type { PlanDocument } from '../plan/schema';
import { meets } from '../recipes/recipe';
import { minuteIn, utcText } from '../time/instant';
import type { BatchTaskView, BatchView } from './schema';

const instantText = (minute: number | undefined): string | null => (minute === undefined ? null : utcText(minute));

/** In whole minutes. Undefined while it has work left, or if it never had any. */
export function actualEndOf({ live, tasks }: Batch): number | undefined {
  return live || tasks.length === 0 ? undefined : Math.floor(Math.max(...tasks.map(({ run }) => run?.end ?? 0)));
}

export function minutesLate({ told, cancelled }: Batch, end: number | undefined): number {
  return end === undefined || cancelled ? 0 : Math.max(0, end - Math.floor(told.terms.due ?? end));
}

/** The batches in the order of their adding or its reverse, from the one after `after`. Each is made when it is asked for. */
export function* batchesOf(
  facts: Facts,
  plan: Pick<PlanDocument, 'batches'>,
  { after, order }: { readonly after?: string; readonly order?: 'oldest' | 'newest' } = {},
): Generator<BatchView, void> {
  const all = [...stateOf(facts).batches.byId.values()];
  if (order === 'newest') all.reverse();
  const ends = new Map(plan.batches.map(({ id, end }) => [id, end]));
  for (const batch of all.slice(all.findIndex(({ id }) => id === after) + 1)) yield viewOf(batch, ends.get(batch.id));
}

export function hasBatch(facts: Facts, id: string): boolean {
  return stateOf(facts).batches.byId.has(facts.forms.of(id));
}

/** One batch with its tasks, also once the plan has left it out. */
export function batchOf(
  facts: Facts,
  plan: Pick<PlanDocument, 'batches' | 'tasks'>,
  name: string,
): (BatchView & { tasks: BatchTaskView[] }) | undefined {
  const id = facts.forms.of(name);
  const batch = stateOf(facts).batches.byId.get(id);
  if (!batch) return undefined;
  const planned = plan.tasks.filter((task) => task.batch === id);
  const tasks = batch.tasks.flatMap((task) => {
    const placed = planned.find(({ step, round }) => step === task.step.id && round === task.round);
    // Of routes that are still open, the plan has chosen one.
    return !placed && task.branch && planned.length > 0 ? [] : taskViewOf(task, placed);
  });
  return { ...viewOf(batch, plan.batches.find((each) => each.id === id)?.end), tasks };
}

function viewOf(batch: Batch, plannedEnd: string | undefined): BatchView {
  const { id, told, tasks, open, live, cancelled, rounds } = batch;
  const { recipe, terms } = told;
  const end = actualEndOf(batch) ?? (plannedEnd === undefined ? undefined : minuteIn(plannedEnd));
  return {
    id,
    recipe: recipe.id,
    state: cancelled ? 'cancelled' : !live ? 'done' : tasks.some(({ run }) => run) ? 'running' : 'planned',
    open,
    release: instantText(terms.release),
    due: instantText(terms.due),
    deadline: instantText(terms.deadline),
    weight: terms.weight ?? 1,
    quantity: terms.quantity ?? null,
    campaign: told.campaign ?? null,
    after: [...(terms.after ?? [])],
    spawnedBy: told.origin?.parent ?? null,
    end: instantText(end),
    late: minutesLate(batch, end),
    loops: recipe.loops.map(({ id, atLeast, usually, atMost, while: condition = null }, index) => {
      const { planned, certain, open } = rounds[index];
      return {
        id,
        atLeast,
        usually,
        atMost: atMost < Infinity ? atMost : null,
        planned,
        certain,
        open,
        while: condition,
      };
    }),
    readings: told.readings.map((reading) => {
      const { id, at, name, value } = reading;
      const loop = recipe.loops.find((each) => each.while?.reading === name);
      const round = loop ? roundRead(told, loop, reading) : (reading.round ?? null);
      return { id, at: utcText(at), name, value, round, again: loop?.while ? meets(loop.while, value) : null };
    }),
  };
}

function taskViewOf(
  { step, round, run, ways, pin }: BatchTask,
  placed: PlanDocument['tasks'][number] | undefined,
): BatchTaskView {
  const namesIn = (key: 'values' | 'draws' | 'fills'): string[] => [
    ...new Set(ways.listed.flatMap((way) => [...way[key].keys()])),
  ];
  const { on = null, mode = null } = run?.way ?? placed ?? {};
  return {
    step: step.id,
    round,
    state: !run ? 'planned' : run.end === undefined ? 'running' : 'done',
    on,
    mode,
    start: instantText(run?.start) ?? placed?.start ?? null,
    end: instantText(run?.end) ?? placed?.end ?? null,
    machines: [...new Set(ways.possible.flatMap((way) => way.on ?? []))],
    modes: [...new Set(ways.possible.flatMap((way) => way.mode ?? []))],
    values: namesIn('values'),
    tanks: { draws: namesIn('draws'), fills: namesIn('fills') },
    pin: pin ? { start: instantText(pin.start), on: pin.on ?? null } : null,
  };
}
