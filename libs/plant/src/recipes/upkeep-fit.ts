import { listed, quoted } from '../input/spelling';
import { withMachine, type Site, type Upkeep } from '../site/site';
import { spokenDuration, WEEK } from '../time/duration';
import type { Way } from './recipe';
import { Week } from './week';

/** An upkeep that the clock brings on, and its machine. */
type Timed = Upkeep & { readonly machine: string; readonly time: number };

const known = new WeakMap<Site['resources'], Map<string, boolean>>();

/** Why a task that is done this way can never fit between two upkeeps, and what to do about it; nothing if it can. */
export function obstacleToUpkeep(way: Way, site: Site): string | undefined {
  const timed: Timed[] = [];
  for (const [machine, units] of way.uses) {
    for (const upkeep of units > 0 ? (site.resources.get(machine)?.upkeep ?? []) : []) {
      const { id, every } = upkeep;
      const key = (['work', 'time'] as const).find((each) => way.duration > (every[each] ?? Infinity));
      if (key) {
        const limit = `${spokenDuration(every[key] ?? 0)} of ${key}`;
        return `this takes ${spokenDuration(way.duration)}, but ${quoted(machine)} needs its ${quoted(id)} after every ${limit}, so it never fits between two. Shorten it, or raise that limit.`;
      }
      if (every.time !== undefined) timed.push({ ...upkeep, machine, time: every.time });
    }
  }
  if (timed.length === 0) return undefined;
  const verdicts = known.get(site.resources) ?? new Map<string, boolean>();
  const key = JSON.stringify([way.duration, way.pausable, [...way.uses]]);
  known.set(site.resources, verdicts.set(key, verdicts.get(key) ?? canEndInTime(way, timed, site)));
  if (verdicts.get(key)) return undefined;
  const names = listed(timed.map(({ id, machine }) => `${quoted(id)} of ${quoted(machine)}`));
  return `this can never end within the "time" that ${names} allow${timed.length > 1 ? '' : 's'}, given the shifts and all that must be done before it. Raise that limit, or change a calendar.`;
}

/** Whether, at some time of the week, the upkeeps can be done one after another just before it. The one that lasts least comes last. */
function canEndInTime({ duration, uses, pausable }: Way, timed: readonly Timed[], site: Site): boolean {
  const week = Week.of(uses, site, pausable);
  const backward = timed.toSorted((a, b) => b.time - a.time).reverse();
  const leads = backward.map((upkeep) => leadsOf(upkeep, site));
  // A changeover whose crew an upkeep needs too comes between the two.
  const washes = [...uses.keys()]
    .flatMap((machine) => site.resources.get(machine)?.changeovers ?? [])
    .filter((changeover) => timed.some((upkeep) => [...upkeep.uses.keys()].some((crew) => changeover.uses.has(crew))));
  const wash = washes.reduce((longest, each) => Math.max(longest, each.duration), 0);
  for (let start = 0; start < WEEK; start++) {
    const end = week ? week.endFrom(start, duration, pausable) : start + duration;
    let until = start - wash;
    const lasts = ({ duration: length, time }: Timed, index: number): boolean => {
      const done = until - leads[index][(((until - length) % WEEK) + WEEK) % WEEK];
      until = done - length;
      return end - done <= time;
    };
    if (end >= 0 && backward.every(lasts)) return true;
  }
  return false;
}

/** For each minute of the week, how long before it the upkeep can last begin. */
function leadsOf({ machine, uses, duration }: Timed, site: Site): Float64Array {
  const week = Week.of(withMachine(machine, uses), site);
  const leads = new Float64Array(WEEK);
  for (let minute = 0, lead = Infinity; week && minute < 2 * WEEK; minute++)
    leads[minute % WEEK] = lead = week.endFrom(minute % WEEK, duration, false) >= 0 ? 0 : lead + 1;
  return leads;
}
