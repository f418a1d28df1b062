import { breaksOf } from '../facts/changeovers';
import { stateOf, type Facts } from '../facts/facts';
import { pausesOf } from '../facts/progress';
import type { PlanDocument } from '../plan/schema';
import { changeoverOf } from '../site/changeovers';
import { calendarsOf, shortShiftsOf } from '../site/site';
import { offShift } from '../time/calendar';
import { minuteIn, MS_A_MINUTE, utcText } from '../time/instant';
import { Periods } from '../time/periods';
import { gaps, type Span } from '../time/spans';
import { bookingsOf, curveOf, shortagesOf, stepsOf, type Step } from './bookings';
import type { Timeline } from './schema';
import { levelSteps } from './tank-levels';

const written = ({ from, to }: Span): { from: string; to: string } => ({ from: utcText(from), to: utcText(to) });

/** What a chart of the plan needs beside the plan, between two instants in milliseconds. */
export function timelineOf(
  facts: Facts,
  plan: Pick<PlanDocument, 'now' | 'tasks' | 'changeovers' | 'upkeep'>,
  from: number,
  to: number,
): Timeline {
  const state = stateOf(facts);
  const { plant } = state;
  const within = { from: Math.floor(from / MS_A_MINUTE), to: Math.ceil(to / MS_A_MINUTE) };
  const bookings = bookingsOf(state, plan);
  const uses = new Map<string, Use>([...plant.resources.keys()].map((id) => [id, { tasks: [], steps: [] }]));
  for (const { task, way, known } of bookings) {
    const { batch, step, round } = task;
    for (const [id, units] of way.uses) {
      const span = { from: minuteIn(task.start), to: minuteIn((id === way.holds && task.holdsUntil) || task.end) };
      if (units === 0 || span.to < within.from || span.from >= within.to) continue;
      uses.get(id)?.tasks.push({ batch, step, round, units });
      const breaks = way.releases.includes(id)
        ? pausesOf(plant, known.run ?? { way })
        : way.pausable
          ? shortShiftsOf(plant, [[id, units]])
          : [];
      for (const part of breaks.length > 0 ? gaps(offShift(breaks, plant.zone, span), span) : [span])
        uses.get(id)?.steps.push(...stepsOf(part, units));
    }
  }
  const take = (crew: Iterable<readonly [string, number]>, spans: readonly Span[]): void => {
    for (const [id, units] of crew) for (const span of spans) uses.get(id)?.steps.push(...stepsOf(span, units));
  };
  for (const { resource, start, end, from: before, to: after } of plan.changeovers) {
    const [machine, span] = [plant.resources.get(resource), { from: minuteIn(start), to: minuteIn(end) }];
    const entry = machine && changeoverOf(machine, before, after);
    take(entry?.uses ?? [], gaps(offShift(breaksOf(plant, resource, entry), plant.zone, span), span));
  }
  for (const { resource, id, start, end } of plan.upkeep ?? []) {
    const upkeep = plant.resources.get(resource)?.upkeep.find((each) => each.id === id);
    take(upkeep?.uses ?? [], [{ from: minuteIn(start), to: minuteIn(end) }]);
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
