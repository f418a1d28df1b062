import { listed, quoted } from '../input/spelling';
import { withMachine, type Site } from '../site/site';
import { spokenDuration, WEEK } from '../time/duration';
import type { Way } from './recipe';
import { obstacleToUpkeep } from './upkeep-fit';
import { Week } from './week';

type Work = Pick<Way, 'duration' | 'uses' | 'pausable'>;

/** Why no plan can ever hold a task done this way, and what to do about it; nothing if one can. */
export function obstacleTo(way: Way, site: Site): string | undefined {
  return (
    obstacleToWork(way, site) ??
    (way.duration > 0 ? (obstacleToCrews(way, site) ?? obstacleToUpkeep(way, site)) : undefined)
  );
}

/** A crew works right up to the start of the task, so their hours must meet; on several machines, all crews at once. */
function obstacleToCrews(way: Way, site: Site): string | undefined {
  const together = new Map<string, number>();
  for (const name of way.uses.keys()) {
    const most = new Map<string, number>();
    for (const { from, to, duration, uses, onShift } of site.resources.get(name)?.changeovers ?? []) {
      if (way.family === undefined || to?.includes(way.family) === false || duration === 0) continue;
      if (!to && from?.every((family) => family === way.family)) continue;
      const changeover = `the changeover of ${quoted(name)}${from ? ` from ${listed(from.map(quoted))}` : ''} to ${quoted(way.family)}`;
      const obstacle = obstacleToWork(
        { duration, uses: onShift ? withMachine(name, uses) : uses, pausable: onShift },
        site,
      );
      if (obstacle) return `${changeover} cannot be done: ${obstacle.replace('make it pausable', 'give it onShift')}`;
      if (!onShift && !canFollow(way, { duration, uses }, site))
        return `the crew for ${changeover} is never on shift just before this can start. Change a calendar.`;
      for (const [crew, units] of uses) most.set(crew, Math.max(most.get(crew) ?? 0, units));
    }
    for (const [crew, units] of most) together.set(crew, (together.get(crew) ?? 0) + units);
  }
  const [short] = [...together].find(([crew, units]) => units > (site.resources.get(crew)?.capacity ?? 0)) ?? [];
  return (
    short &&
    `the changeovers before this may need ${together.get(short)} of ${quoted(short)} at once. Raise its capacity.`
  );
}

function canFollow(way: Work, changeover: Omit<Work, 'pausable'>, site: Site): boolean {
  const [crew, week] = [Week.of(changeover.uses, site), Week.of(way.uses, site, way.pausable)];
  if (!crew || !week) return true;
  for (let start = 0; start < WEEK; start++) {
    const end = crew.endFrom(start, changeover.duration, false);
    if (end >= 0 && week.endFrom(end % WEEK, way.duration, way.pausable) >= 0) return true;
  }
  return false;
}

export function obstacleToWork({ duration, uses, pausable }: Work, site: Site): string | undefined {
  if (duration === 0) return undefined;
  for (const [name, units] of uses) {
    const { capacity = Infinity } = site.resources.get(name) ?? {};
    if (units > capacity)
      return `this needs ${units} of ${quoted(name)}, whose capacity is ${capacity}. Change one of them.`;
  }
  const week = Week.of(uses, site, pausable);
  if (!week || week.allows(duration, pausable)) return undefined;
  const limited = [...uses].filter((use) => Week.of(new Map([use]), site)).map(([name]) => quoted(name));
  const [are, together] = limited.length > 1 ? ['are', ' together'] : ['is', ''];
  if (!week.isEverWorked)
    return `this can never run: ${listed(limited)} ${are} never on shift${together}. Change a calendar.`;
  const longest = spokenDuration(week.longest(duration, pausable));
  return `this takes ${spokenDuration(duration)}, but the shifts of ${listed(limited)} allow at most ${longest} at a stretch. Shorten it, make it pausable, or change the shifts.`;
}
