import { quoted } from '../input/spelling';
import type { Site } from '../site/site';
import { WEEK } from '../time/duration';
import { layOut, type Slot } from './layout';
import type { Loop, Recipe, Way } from './recipe';
import { Week } from './week';

/** Why the longest waits of a batch with so many rounds can never be kept, on any route; nothing if they may be. */
export function recipeWaitFault(recipe: Recipe, site: Site, roundsOf: (loop: Loop) => number): string | undefined {
  const routes = [...recipe.steps.values()].reduce((most, { route = 0 }) => Math.max(most, route + 1), 1);
  for (let route = 0; route < routes; route++) {
    const { slots } = layOut(recipe, {
      roundsOf: (loop) => ({ planned: roundsOf(loop), certain: roundsOf(loop), open: false }),
      routeOf: (choice) => Math.min(route, choice.routes.length - 1),
      keeps: (_, onRoute) => onRoute,
      extras: [],
    });
    const fault = waitFault(slots, site);
    if (fault) return fault;
  }
  return undefined;
}

/** Both tests are of what is necessary, so a fault that they find is real. On a chain of steps they miss none. */
function waitFault(slots: readonly Slot[], site: Site): string | undefined {
  if (!slots.some(hasLongestWait)) return undefined;
  const name = ({ step, round }: Slot): string => `${quoted(step.id)}${round ? ` in round ${round}` : ''}`;
  const unjoinable = slots.some(({ after }) => after.length > 1) ? firstUnjoinable(slots) : undefined;
  if (unjoinable) {
    return `${name(unjoinable)} can never start within its maxWait of all the steps that it follows, as they end too far apart. Lengthen a maxWait.`;
  }
  const offShift = firstOffShift(slots, site);
  return (
    offShift &&
    `${name(offShift)} can never start within its maxWait of the step before it, given their shifts. Lengthen the maxWait, or change a calendar.`
  );
}

function hasLongestWait({ after, ways }: Slot): boolean {
  return after.length > 0 && ways.possible.every(({ maxWait }) => maxWait !== undefined);
}

/** Looks for a cycle of gaps that gains time. Point 2i is the start of task i, and 2i + 1 its end. */
function firstUnjoinable(slots: readonly Slot[]): Slot | undefined {
  const gaps: [from: number, to: number, least: number][] = [];
  slots.forEach(({ ways: { possible }, after, branch }, task) => {
    if (branch) return;
    const least = (of: (way: Way) => number): number => Math.min(...possible.map(of));
    for (const before of after) {
      if (possible.some(({ startsAfter }) => startsAfter !== undefined)) gaps.push([2 * before + 1, 2 * task + 1, 0]);
      else gaps.push([2 * before + 1, 2 * task, least((way) => way.minWait)]);
      gaps.push([2 * task, 2 * before + 1, least((way) => -(way.maxWait ?? Infinity))]);
    }
    gaps.push([2 * task, 2 * task + 1, least((way) => way.duration)]);
    gaps.push([2 * task + 1, 2 * task, least((way) => (way.pausable ? -Infinity : -way.duration))]);
  });
  const times = new Float64Array(2 * slots.length);
  let pushed: number[] = [];
  for (let pass = 0; pass <= times.length; pass++) {
    const late: number[] = [];
    let isSettled = true;
    for (const [from, to, least] of gaps) {
      if (times[from] + least <= times[to]) continue;
      times[to] = times[from] + least;
      isSettled = false;
      if (from >> 1 > to >> 1) late.push(from >> 1);
    }
    if (isSettled) return undefined;
    if (late.length > 0) pushed = late;
  }
  return slots[pushed.find((task) => slots[task].after.length > 1) ?? pushed[0]];
}

/** Carries forward the minutes of the week at which each task can end. */
function firstOffShift(slots: readonly Slot[], site: Site): Slot | undefined {
  if (!slots.some(({ ways }) => ways.possible.some(({ uses }) => Week.of(uses, site)))) return undefined;
  const endsBefore: Int32Array[] = [];
  return slots.find(({ ways, after }) => {
    const canEnd = new Uint8Array(WEEK);
    const followed = after.filter((task) => !slots[task].branch).map((task) => endsBefore[task]);
    const tried: [Week | undefined, string][] = [];
    for (const { uses, duration, pausable, minWait, maxWait = Infinity } of ways.possible) {
      const [week, timing] = [Week.of(uses, site, pausable), String([duration, pausable, minWait, maxWait])];
      if (tried.some((other) => other[0] === week && other[1] === timing)) continue;
      tried.push([week, timing]);
      const limiting = maxWait - minWait < WEEK ? followed : [];
      for (let start = 0; start < WEEK; start++) {
        const end = week ? week.endFrom(start, duration, pausable) : start + duration;
        const first = (((start - maxWait) % WEEK) + WEEK) % WEEK;
        if (end >= 0 && limiting.every((ends) => ends[first + maxWait - minWait + 1] > ends[first]))
          canEnd[end % WEEK] = 1;
      }
    }
    const counts = new Int32Array(2 * WEEK + 1);
    for (let minute = 0; minute < 2 * WEEK; minute++) counts[minute + 1] = counts[minute] + canEnd[minute % WEEK];
    endsBefore.push(counts);
    return counts[WEEK] === 0;
  });
}
