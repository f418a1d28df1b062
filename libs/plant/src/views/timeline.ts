import { deliveriesOf } from '../facts/equipment';
import { stateOf, type Facts } from '../facts/facts';
import type { State } from '../facts/state';
import type { PlanDocument } from '../plan/schema';
import type { Way } from '../recipes/recipe';
import { calendarsOf, type Tank } from '../site/site';
import { offShift } from '../time/calendar';
import { minuteIn, MS_A_MINUTE, utcText } from '../time/instant';
import { Periods } from '../time/periods';
import type { Span } from '../time/spans';
import { bookingsOf, curveOf, shortagesOf, stepsOf, type Booking, type Step } from './bookings';
import type { Timeline } from './schema';

const written = ({ from, to }: Span): { from: string; to: string } => ({ from: utcText(from), to: utcText(to) });

/** What a chart of the plan needs beside the plan, between two instants in milliseconds. */
export function timelineOf(
  facts: Facts,
  plan: Pick<PlanDocument, 'tasks' | 'changeovers'>,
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
      levels: curveOf(tank.level, flowsOf(tank, state, bookings), within).map(({ at, value }) => ({
        at: utcText(at),
        level: value,
      })),
    })),
  };
}

interface Use {
  readonly tasks: Timeline['resources'][number]['tasks'];
  readonly steps: Step[];
}

/** What has flowed comes from the facts, since the plan leaves out old batches; what will flow, from the plan. */
function flowsOf({ id, deliveries }: Tank, state: State, bookings: readonly Booking[]): Step[] {
  const events = state.tanks.get(id) ?? [];
  const steps: Step[] = [...deliveries, ...deliveriesOf(events)].map(({ at, amount }) => ({ at, by: amount }));
  const flow = (amounts: Way['draws'], sign: number, at: number | undefined): void => {
    const amount = amounts.get(id);
    if (amount && at !== undefined) steps.push({ at, by: sign * amount });
  };
  for (const event of events) if (event.type === 'tank.measured') steps.push({ at: event.at, to: event.level });
  for (const { told } of state.batches.byId.values()) {
    for (const { run, lost = [] } of told.reports.values()) {
      for (const { way, start, end } of run ? [run, ...lost] : lost) {
        flow(way.draws, -1, start);
        flow(way.fills, 1, end);
      }
    }
  }
  for (const { task, known, way } of bookings) {
    if (!known.run) flow(way.draws, -1, minuteIn(task.start));
    if (known.run?.end === undefined) flow(way.fills, 1, minuteIn(task.end));
  }
  return steps;
}
