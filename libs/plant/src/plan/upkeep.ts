import { upkeepIn, type Schedule } from '@panfloor/scheduling';
import type { State } from '../facts/state';
import { upkeepRunsOf } from '../facts/upkeep';
import { utcText } from '../time/instant';
import type { PlanUpkeep } from './schema';

/** By machine and start: the upkeeps that ended from `since` on, those that run, and those that are planned. */
export function upkeepOf(state: State, schedule: Schedule, now: number, since: number): PlanUpkeep[] {
  const machines = [...state.plant.resources.values()];
  if (machines.every(({ upkeep }) => upkeep.length === 0)) return [];
  const items = machines.map((): { id: string; start: number; end: number; state: PlanUpkeep['state'] }[] => []);
  machines.forEach(({ id: machine, upkeep }, resource) => {
    for (const each of upkeep) {
      for (const { start, end, isDone } of upkeepRunsOf(state, machine, each, now)) {
        if (end < since) break;
        items[resource].push({ id: each.id, start, end, state: isDone ? 'done' : 'running' });
      }
    }
  });
  for (const { resource, upkeep, start } of upkeepIn(schedule)) {
    const { id, duration } = machines[resource].upkeep[upkeep];
    items[resource].push({ id, start, end: start + duration, state: 'planned' });
  }
  return items.flatMap((own, index) =>
    own
      .sort((a, b) => a.start - b.start)
      .map(({ id, start, end, state }) => ({
        resource: machines[index].id,
        id,
        start: utcText(start),
        end: utcText(end),
        state,
      })),
  );
}
