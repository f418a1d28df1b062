import { setupOf } from '../facts/changeovers';
import { downtimesOf } from '../facts/equipment';
import { stateOf, type Facts } from '../facts/facts';
import type { TaskName } from '../facts/task-names';
import { holdOf } from '../facts/vessels';
import type { PlanDocument, PlanTask, PlanUpkeep } from '../plan/schema';
import { taskKey } from '../recipes/layout';
import { minuteIn, minuteOf, utcText } from '../time/instant';
import { bookingsOf } from './bookings';
import type { WorkItem, WorkList } from './schema';

/** What runs and what comes on each resource, in the document's order. */
export function workListsOf(
  facts: Facts,
  plan: Pick<PlanDocument, 'now' | 'tasks' | 'changeovers' | 'upkeep'>,
): WorkList[] {
  const state = stateOf(facts);
  const now = minuteIn(plan.now);
  const items = new Map([...state.plant.resources.keys()].map((id) => [id, [] as WorkItem[]]));
  const live = plan.tasks.filter((task) => task.state !== 'done').sort((a, b) => minuteIn(a.start) - minuteIn(b.start));
  const detailsOf = detailsIn(facts, plan);
  for (const { task, batch, way } of bookingsOf(state, { tasks: live })) {
    const { recipe } = batch.told;
    const reading = task.waitingFor ?? recipe.steps.get(task.step)?.loop?.while?.reading ?? null;
    const { quantity, due, changeovers } = detailsOf(task);
    for (const [id, units] of way.uses) {
      const changeover = changeovers.find(({ resource }) => resource === id) ?? null;
      if (units > 0) items.get(id)?.push({ recipe: recipe.id, units, reading, quantity, due, changeover, ...task });
    }
  }
  const stranded = new Map<string, string>();
  for (const batch of state.batches.byId.values()) {
    for (const { holder } of batch.stranded) {
      const hold = holdOf(state, batch, holder, now);
      if (hold?.emptyBy !== undefined) stranded.set(hold.vessel, batch.id);
    }
  }
  return [...state.plant.resources.values()].map((resource) => {
    const { id, capacity } = resource;
    const setup = resource.changeovers.length > 0 ? setupOf(state, resource, now) : undefined;
    const ends = downtimesOf(state.resources.get(id) ?? [], now + 1).flatMap(({ from, to }) =>
      from < now + 1 ? to : [],
    );
    const inState = (wanted: WorkItem['state']): WorkItem[] =>
      items.get(id)?.filter((item) => item.state === wanted) ?? [];
    const downUntil = ends.length > 0 ? utcText(Math.max(...ends)) : null;
    return {
      resource: id,
      capacity,
      downUntil,
      toEmpty: stranded.get(id) ?? null,
      setFor: setup?.family ?? null,
      changingOver: setup?.running !== undefined,
      upkeep: upkeepOn(facts, plan, id).filter((each) => each.state !== 'done'),
      now: inState('running'),
      next: inState('planned'),
    };
  });
}

type Changeover = NonNullable<WorkItem['changeover']>;
type Details = Pick<WorkItem, 'quantity' | 'due'> & {
  readonly changeovers: readonly Changeover[];
  readonly upkeep: readonly PlanUpkeep[];
};

/** Returns the function that gives what the floor needs to know of a task beside its times. */
export function detailsIn(
  facts: Facts,
  plan: Pick<PlanDocument, 'tasks' | 'changeovers' | 'upkeep'>,
): (task: PlanTask) => Details {
  const keyOf = ({ batch, step, round }: TaskName): string => `${batch}\n${taskKey(step, round)}`;
  const byTask = new Map<string, Changeover[]>();
  for (const { before, ...changeover } of plan.changeovers)
    byTask.set(keyOf(before), [...(byTask.get(keyOf(before)) ?? []), changeover]);
  const upkeeps = upkeepsBefore(facts, plan);
  return (task) => {
    const told = stateOf(facts).batches.byId.get(task.batch)?.told;
    const due = told?.terms.due ?? told?.terms.deadline;
    return {
      quantity: told?.recipe.quantity ?? null,
      due: due === undefined ? null : utcText(minuteOf(due)),
      changeovers: byTask.get(keyOf(task)) ?? [],
      upkeep: upkeeps.get(task) ?? [],
    };
  };
}

/** Each upkeep that is still to do, under the task that comes next on its machine. */
function upkeepsBefore(
  facts: Facts,
  { tasks, upkeep = [] }: Pick<PlanDocument, 'tasks' | 'upkeep'>,
): Map<PlanTask, PlanUpkeep[]> {
  const byTask = new Map<PlanTask, PlanUpkeep[]>();
  const toDo = upkeep.filter(({ state }) => state !== 'done');
  const waiting =
    toDo.length > 0 ? bookingsOf(stateOf(facts), { tasks: tasks.filter(({ state }) => state === 'planned') }) : [];
  for (const machine of new Set(toDo.map(({ resource }) => resource))) {
    const order = waiting.filter(({ way }) => way.uses.get(machine) && way.duration > 0).map(({ task }) => task);
    order.sort((a, b) => minuteIn(b.start) - minuteIn(a.start));
    for (const each of toDo.filter(({ resource }) => resource === machine)) {
      while (order.length > 0 && order[order.length - 1].start < each.end) order.pop();
      const next = order.at(-1);
      if (next) byTask.set(next, [...(byTask.get(next) ?? []), each]);
    }
  }
  return byTask;
}

/** All the plan's tasks that use a resource, finished ones too. */
export function tasksOn(facts: Facts, plan: Pick<PlanDocument, 'tasks'>, resource: string): PlanDocument['tasks'] {
  return bookingsOf(stateOf(facts), plan).flatMap(({ task, way }) => (way.uses.get(resource) ? task : []));
}

/** All the plan's upkeeps of a machine, or with a resource as their crew, by their start. */
export function upkeepOn({ plant }: Facts, plan: Pick<PlanDocument, 'upkeep'>, resource: string): PlanUpkeep[] {
  const takes = ({ resource: machine, id }: PlanUpkeep): boolean =>
    machine === resource ||
    Boolean(
      plant.resources
        .get(machine)
        ?.upkeep.find((each) => each.id === id)
        ?.uses.get(resource),
    );
  return (plan.upkeep ?? []).filter(takes).sort((a, b) => minuteIn(a.start) - minuteIn(b.start));
}

/** The units of each resource that each of the plan's tasks takes. */
export function usesIn(facts: Facts, plan: Pick<PlanDocument, 'tasks'>): Map<PlanTask, ReadonlyMap<string, number>> {
  return new Map(bookingsOf(stateOf(facts), plan).map(({ task, way }) => [task, way.uses]));
}
