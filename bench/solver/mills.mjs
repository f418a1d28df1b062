// Generated sugar mills, and a planner that is led through a shift on their floor.
import { Facts, plantOf, PlantPlanner } from '@panfloor/plant';
import { MILL, nextUnder, orders } from '../service/mill.mjs';

const HOUR = 3_600_000;
const GRADES = { fine: -20, standard: 0, coarse: 15 };

/** The mill with three grades of sugar. `more` gives a grade's further keys, by step. */
function withGrades(more) {
  const [{ steps: round, ...loop }, dry] = MILL.recipes.sugar.steps;
  const [boil, spin] = round;
  const recipeOf = ([grade, extra]) => {
    const keys = more(grade);
    const longer = (step) => ({ ...step, duration: step.duration + extra });
    const steps = [
      { ...boil, ...keys.boil, byRound: boil.byRound.map(longer) },
      { ...longer(spin), ...keys.spin },
    ];
    return [grade, { steps: [{ ...loop, steps }, { ...dry, ...keys.dry }, ...(keys.last ?? [])] }];
  };
  return { ...MILL, recipes: Object.fromEntries(Object.entries(GRADES).map(recipeOf)) };
}

export const PLAIN_MILL = withGrades(() => ({}));

const WASHES = [
  { from: 'coarse', to: 'fine', duration: '30m' },
  { from: 'coarse', to: 'standard', duration: '15m' },
];
const washed = ([id, resource]) => [id, id.startsWith('pan') ? { changeovers: WASHES } : resource];

/** With a calendar, changeovers, hold limits, a tank and quotas. Every batch draws seed that an earlier one has made. */
export const FULL_MILL = {
  ...withGrades((family) => ({
    boil: { family },
    spin: { maxWait: '3h', values: { sugar: 14 } },
    dry: { draws: { magma: 10 }, fills: { magma: 10 }, values: { bagged: 10 } },
  })),
  calendars: {
    days: { weekly: [{ days: ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'], from: '04:00', to: '23:00' }] },
  },
  resources: { ...Object.fromEntries(Object.entries(MILL.resources).map(washed)), dryer: { calendar: 'days' } },
  tanks: { magma: { capacity: 40, level: 10 } },
  rules: {
    'batch-yield': { per: 'batch', of: 'sugar', kind: 'sum', min: 28, max: 70 },
    'daily-output': { per: 'day', of: 'bagged', kind: 'sum', max: 160 },
  },
};

const PRICED_WASHES = [
  { duration: 0 },
  ...WASHES.map((wash) => ({ ...wash, cost: 4 * Number.parseInt(wash.duration) })),
];
const BOIL_OUT = { id: 'boil-out', duration: '2h', every: { tasks: 12, work: '60h' }, uses: { fitters: 1 } };
const kept = ([id, resource]) => [
  id,
  id.startsWith('pan') ? { changeovers: PRICED_WASHES, upkeep: [BOIL_OUT] } : resource,
];

/** Its pans are boiled out by use, and their washes cost money. */
export const KEPT_MILL = {
  ...withGrades((family) => ({ boil: { family } })),
  resources: { ...Object.fromEntries(Object.entries(MILL.resources).map(kept)), fitters: {} },
};

/** Orders that come in bunches, as real ones do. */
export function bunchedOrders(count, seed) {
  let state = seed;
  const draw = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  return orders(0, count).map((order) => {
    const lead = Math.min(Math.floor(draw() * 9) * HOUR, Date.parse(order.release) - Date.parse(order.at));
    const sooner = (instant) => new Date(Date.parse(instant) - lead).toISOString();
    const recipe = Object.keys(GRADES)[Math.floor(draw() * 3)];
    return { ...order, recipe, release: sooner(order.release), due: sooner(order.due) };
  });
}

export const documentOf = ({ json }) => JSON.parse(Buffer.from(json));

/** A planner that shows the problem which it solves, so that the peer can be given the same. */
export class Watched extends PlantPlanner {
  posed(problem) {
    return (this.problem = problem);
  }
}

export function opened(mill, events, options) {
  const facts = new Facts(plantOf(mill));
  facts.accept(events);
  return { facts, planner: new Watched(facts, options) };
}

/** What happens next under a plan. More than a start or a finish is an upset; every fortieth time that is a rush order. */
export function nextEvents(plan, serial) {
  const events = nextUnder(plan, serial);
  const [{ at }] = events;
  const due = new Date(Date.parse(at) + 24 * HOUR).toISOString();
  const batch = `rush ${serial}`;
  if (serial % 40 === 0) events.push({ id: batch, at, type: 'batch.added', batch, recipe: 'fine', due, weight: 4 });
  return { events, upsets: events.length > 1 };
}
