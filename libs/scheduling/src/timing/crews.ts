import { FAR, firstStretch } from '../problem/calendar';
import type { Mode } from '../problem/compiled/mode';
import type { Profile } from './profile';
import type { Timetable } from './timetable';

/**
 * Books the crews of the changeovers that end at `start`, for the places that the mode's machines last found, and
 * returns `start`. If one is not free it books none, and returns the next start worth trying. A trial books none either.
 */
export function bookCrews(timetable: Timetable, mode: Mode, start: number, now: number, isTrial: boolean): number {
  if (!needsCrew(timetable, mode)) return start;
  const booked: Profile[] = [];
  const left = new Map<Profile, number>();
  let next = start;
  for (let at = 0; at < mode.machines.length && next === start; at++) {
    const machine = timetable.machines[mode.machines[at]];
    const [from, to] = [machine.foundFamily, mode.families[at]];
    const crew = machine.crewFor(to);
    if (!crew || !machine.changeovers) continue;
    const { changeovers } = machine;
    const breaks = changeovers.breaksOf(from, to);
    const wanted = changeovers.beginFor(from, to, start);
    let begin = crew.isTooLarge ? FAR : Math.max(wanted, now);
    if (crew.calendar && !breaks && begin < FAR) begin = firstStretch(crew.calendar, begin, start - wanted);
    for (const { profile: index, need } of crew.demands) {
      const profile = timetable.profiles[index];
      // The changeovers of a task on several machines end together, so one crew must suffice for them all.
      if (!breaks) left.set(profile, profile.less(need, left.get(profile)));
      if (left.get(profile) === -1) begin = FAR;
      if (begin < FAR && !breaks) begin = profile.earliest(begin, start - wanted, need, false);
      else if (begin === wanted && breaks) begin = profile.clearOf(breaks, wanted, start, need);
      if (begin > wanted) break;
      for (let count = profile.bookIn(breaks ?? [], wanted, start, need); count > 0; count--) booked.push(profile);
    }
    if (begin > wanted) next = begin < FAR ? Math.min(FAR, changeovers.endFrom(from, to, begin)) : FAR;
  }
  if (isTrial || next > start) for (const profile of booked.reverse()) profile.undo();
  else for (const profile of booked) timetable.note(profile);
  return next;
}

function needsCrew({ machines }: Timetable, mode: Mode): boolean {
  for (let at = 0; at < mode.machines.length; at++)
    if (machines[mode.machines[at]].crewFor(mode.families[at])) return true;
  return false;
}
