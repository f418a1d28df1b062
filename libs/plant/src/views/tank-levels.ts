import type { Report } from '../facts/batch';
import { deliveriesOf } from '../facts/equipment';
import { flowAt, flowedBy, flowingOn, flowsOf, type Flow } from '../facts/flows';
import { pausesOf } from '../facts/progress';
import type { State } from '../facts/state';
import type { Site, Tank } from '../site/site';
import { minuteIn } from '../time/instant';
import type { Span } from '../time/spans';
import type { Booking, Step } from './bookings';

/** A gradual flow is shown in steps, of which the whole time asked for has about this many. */
const GRADUAL_STEPS = 400;

/** What has flowed comes from the facts, since the plan leaves out old batches; what will flow, from the plan. */
export function levelSteps(tank: Tank, state: State, bookings: readonly Booking[], now: number, within: Span): Step[] {
  const events = state.tanks.get(tank.id) ?? [];
  const flows = [
    ...deliveriesOf(tank, state.pastDeliveries.get(tank.id) ?? [], events).map(({ at, amount }) => flowAt(at, amount)),
    ...[...state.batches.byId.values()].flatMap((batch) => flowsOf(batch, tank.id, now)),
    ...bookings.flatMap((booking) => flowsToCome(booking, tank.id, state.plant)),
  ];
  const measured = events.flatMap((event) => (event.type === 'tank.measured' ? { at: event.at, to: event.level } : []));
  // All gradual flows are read at the same times, or two that cancel out would show as a saw.
  const grid = Math.max(5, Math.ceil((within.to - within.from) / GRADUAL_STEPS));
  const gradual = flows.filter(({ from, to }) => from < to);
  const edges = [...gradual.flatMap(({ from, to }) => [from, to]), ...measured.map(({ at }) => at)];
  for (let time = within.from; time < within.to && gradual.length > 0; time += grid) edges.push(time);
  const times = Float64Array.from(new Set(edges)).sort();
  const steps = flows.flatMap((flow): Step[] => {
    if (flow.from === flow.to) return [{ at: flow.to, by: flow.amount }];
    const own = [...times.subarray(placeIn(times, flow.from), placeIn(times, flow.to) + 1)];
    const totals = own.map((time) => flowedBy(flow, time, state.plant));
    return own.slice(1).map((at, index) => ({ at, by: totals[index + 1] - totals[index] }));
  });
  return [...steps, ...measured];
}

function flowsToCome({ task, batch, known, way }: Booking, tank: string, site: Site): Flow[] {
  const { run, key } = known;
  const [from, to] = [task.start, task.end].map(minuteIn);
  const [drawn = 0, filled = 0] = [way.draws.get(tank), way.fills.get(tank)];
  if (drawn + filled === 0 || (run && (way.gradual || run.end !== undefined))) return [];
  if (run) return [flowAt(to, filled * flowingOn(known, run, batch.told.reports.get(key) as Report, to).share)];
  if (!way.gradual) return [flowAt(from, -drawn), flowAt(to, filled)];
  return [{ from, to, amount: filled - drawn, calendars: pausesOf(site, { way }), isOpen: true }];
}

function placeIn(times: Float64Array, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
