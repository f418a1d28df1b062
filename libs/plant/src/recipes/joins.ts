import { quoted } from '../input/spelling';
import type { Site } from '../site/site';
import { spokenDuration } from '../time/duration';
import { layOut, type Slot } from './layout';
import type { Recipe, Way } from './recipe';

/** A task, with the way in which it has started. */
type Member = Slot & { readonly run?: { readonly way: Way } };

/** The vessels in which a batch can stay from one task to the next. */
export function vesselsStayedIn(tasks: readonly Member[]): string[] {
  const waysOf = ({ run, ways }: Member): readonly Way[] => (run ? [run.way] : ways.possible);
  return tasks.flatMap((task) =>
    task.after.flatMap((before) =>
      waysOf(tasks[before]).flatMap(({ holds }) =>
        holds !== undefined && waysOf(task).some(({ uses }) => uses.get(holds)) ? holds : [],
      ),
    ),
  );
}

/** A batch with every route, and enough rounds to show how one follows another. */
export function sampleOf(recipe: Recipe): readonly Slot[] {
  return layOut(recipe, {
    roundsOf: ({ usually, atMost }) => {
      const planned = Math.min(atMost, Math.max(2, usually));
      return { planned, certain: planned, open: false };
    },
    routeOf: () => undefined,
    keeps: (_, onRoute) => onRoute,
    extras: [],
  }).slots;
}

/** What can never be planned in the way that a recipe's steps follow each other. */
export function joinFaultsOf(recipe: Recipe, site: Site): string[] {
  const slots = sampleOf(recipe);
  const faults = slots.flatMap(({ step, ways, after }) => {
    const holder = after
      .map((before) => slots[before])
      .find((other) => other.ways.listed.some(({ holds }) => holds !== undefined));
    return holder && ways.listed.some(({ startsAfter }) => startsAfter !== undefined)
      ? `${quoted(step.id)} has startsAfter, but ${quoted(holder.step.id)} before it holds its product until it has ended. Take out one of the two keys.`
      : [];
  });
  return [...new Set([...faults, ...stayFaults(slots, site)])];
}

/** No upkeep can come between steps that keep a batch in one vessel. */
function* stayFaults(slots: readonly Slot[], { resources }: Site): Generator<string, void, void> {
  for (const { id, upkeep } of [...resources.values()].filter((resource) => resource.upkeep.length > 0)) {
    const stays: { first: string; tasks: number; work: number; time: number }[] = [];
    for (const [index, { step, ways, after, branch, round }] of slots.entries()) {
      if (branch || (round ?? 1) > 1 || !ways.possible.every(({ uses, duration }) => uses.get(id) && duration > 0))
        continue;
      const holder = after.find(
        (before) => stays[before] && slots[before].ways.possible.every(({ holds }) => holds === id),
      );
      const { first = step.id, tasks = 0, work = 0, time = 0 } = holder === undefined ? {} : stays[holder];
      const [duration, wait] = (['duration', 'minWait'] as const).map((key) =>
        Math.min(...ways.possible.map((way) => way[key])),
      );
      const stay = (stays[index] = {
        first,
        tasks: tasks + 1,
        work: work + duration,
        time: time + duration + (tasks > 0 ? wait : 0),
      });
      for (const { id: name, every } of upkeep) {
        const key = (['tasks', 'work', 'time'] as const).find((each) => stay[each] > (every[each] ?? Infinity));
        const amount = key && (key === 'tasks' ? `${stay.tasks} tasks` : spokenDuration(stay[key]));
        if (amount)
          return yield `a batch stays in ${quoted(id)} from ${quoted(first)} to ${quoted(step.id)}, for ${amount}, which never fits between two of its ${quoted(name)}. Raise "${key}" there, or take out "holds".`;
      }
    }
  }
}
