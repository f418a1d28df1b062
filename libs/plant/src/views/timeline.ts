import { stateOf, type Facts } from '../facts/facts';
import type { PlanDocument } from '../plan/schema';
import { calendarsOf } from '../site/site';
import { offShift } from '../time/calendar';
import { minuteIn, MS_A_MINUTE, utcText } from '../time/instant';
import { Periods } from '../time/periods';
import type { Span } from '../time/spans';
import { bookingsOf, curveOf, shortagesOf, stepsOf, type Step } from './bookings';
import type { Timeline } from './schema';
import { levelSteps } from './tank-levels';

const written = ({ from, to }: Span): { from: string; to: string } => ({ from: utcText(from), to: utcText(to) });

/** What a chart of the plan needs beside the plan, between two instants in milliseconds. */
export function timelineOf(
  facts: Facts,
  plan: Pick<PlanDocument, 'now' | 'tasks' | 'changeovers'>,
  from: number,
  to: number,
): Timeline {
  const state = stateOf(facts);
  const { plant } = state;
  const within = { from: Math.floor(from / MS_A_MINUTE), to: Math.ceil(to / MS_A_MINUTE) };
  const bookings = bookingsOf(state, plan);
  const uses = new Map<string, Use>([...plant.resources.keys()].map((id) => [id, { tasks: [], steps: [] }]));
  for (const { task, way } of bookings) {
    const { batch, step, round } = task;
    for (const [id, units] of way.uses) {
      const span = { from: minuteIn(task.start), to: minuteIn((id === way.holds && task.holdsUntil) || task.end) };
      if (units === 0 || span.to < within.from || span.from >= within.to) continue;
      uses.get(id)?.tasks.push({ batch, step, round, units });
      uses.get(id)?.steps.push(...stepsOf(span, units));
    }
  }
  for (const { resource, start, end, ...pair } of plan.changeovers) {
    const listed = plant.resources
      .get(resource)
      ?.changeovers.find(({ from, to }) => from === pair.from && to === pair.to);
    for (const [id, units] of listed?.uses ?? [])
      uses.get(id)?.steps.push(...stepsOf({ from: minuteIn(start), to: minuteIn(end) }, units));
  }
  return {
    ...written(within),
    shifts: new Periods('shift', plant.zone, plant.shifts)
      .within(within)
      .map((period) => ({ shift: period.shift ?? '', ...written(period) })),
    resources: [...plant.resources.values()].map((resource) => {
      const { id, capacity } = resource;
      const { tasks, steps } = uses.get(id) as Use;
      return {
        id,
        capacity,
        offShift: offShift(calendarsOf(plant, [id]), plant.zone, within).map(written),
        downtime: shortagesOf(state, resource, within).map((shortage) => ({ ...shortage, ...written(shortage) })),
        tasks,
        load: curveOf(0, steps, within).map(({ at, value }) => ({ at: utcText(at), units: value })),
      };
    }),
    tanks: [...plant.tanks.values()].map((tank) => ({
      id: tank.id,
      capacity: tank.capacity < Infinity ? tank.capacity : null,
      minimum: tank.minimum,
      levels: curveOf(tank.level, levelSteps(tank, state, bookings, minuteIn(plan.now), within), within).map(
        ({ at, value }) => ({
          at: utcText(at),
          level: value,
        }),
      ),
    })),
  };
}

interface Use {
  readonly tasks: Timeline['resources'][number]['tasks'];
  readonly steps: Step[];
}
