// A packing line with upkeep, priced changeovers and due dates, and the same line when early orders cost something too.
import { Dice } from './dice.mjs';
import { report, rounded, THREADS } from './figures.mjs';
import { opened } from './mills.mjs';
import { bestOfPeer } from './peer.mjs';

const OPENS = Date.parse('2027-03-01T06:00Z');
const FLAVOURS = ['plain', 'vanilla', 'lemon', 'berry', 'mango', 'coffee', 'cocoa', 'hazelnut'];
const MEAN_MINUTES = 75;

const instant = (minutes) => new Date(OPENS + minutes * 60_000).toISOString();

/** A darker flavour follows a paler one after a rinse. The other way needs a wash, and nuts need an allergen clean. */
function line(objective) {
  const washes = FLAVOURS.slice(1).map((from, paler) => ({
    from,
    to: FLAVOURS.slice(0, paler + 1),
    duration: 25 + 5 * paler,
    cost: 150 + 30 * paler,
  }));
  const upkeep = [{ id: 'clean-in-place', duration: '90m', every: { tasks: 10, work: '12h' } }];
  const changeovers = [
    { duration: 10, cost: 40 },
    ...washes.slice(0, -1),
    { from: 'hazelnut', duration: '2h', cost: 900 },
  ];
  const recipeOf = (family) => [
    family,
    { quantity: 60, steps: [{ id: 'pack', duration: 60, uses: { line: 1 }, family }] },
  ];
  return {
    format: 1,
    name: 'Packing line',
    timeZone: 'UTC',
    clock: 'events',
    resources: { line: { changeovers, upkeep } },
    recipes: Object.fromEntries(FLAVOURS.map(recipeOf)),
    planning: { objective },
  };
}

/** Their due dates spread over `spread` times their work. */
function ordersOf(count, seed, spread) {
  const dice = new Dice(seed);
  return Array.from({ length: count }, (_, index) => ({
    id: `order ${index}`,
    at: instant(0),
    type: 'batch.added',
    batch: `O${index}`,
    recipe: dice.oneOf(FLAVOURS),
    quantity: dice.between(30, 2 * MEAN_MINUTES - 30),
    due: instant(dice.between(120, Math.round(spread * count * MEAN_MINUTES))),
    weight: dice.between(1, 3),
  }));
}

const LINES = {
  'due dates': { objective: { tardiness: 1 }, spread: 1.3 },
  'just in time': { objective: { tardiness: 3, earliness: 1 }, spread: 2 },
};

export async function packing({ orders, seconds, seeds, python }) {
  const rows = {};
  for (const [name, { objective, spread }] of Object.entries(LINES)) {
    for (let seed = 1; seed <= seeds; seed++) {
      const { planner } = opened(line(objective), ordersOf(orders, seed, spread), { threads: THREADS });
      const first = planner.repair().score.cost;
      const { cost } = (await planner.improve({ seconds })).score;
      await planner.close();
      const theirs = python && bestOfPeer(python, planner.problem, seconds).trace.at(-1)?.cost;
      const peer = python ? { 'CP-SAT': theirs, ratio: rounded(cost / theirs, 2) } : {};
      rows[`${name}, seed ${seed}`] = { 'first plan': first, [`after ${seconds} s`]: cost, ...peer };
    }
  }
  report(`The cost of a packing line with ${orders} orders`, rows);
}
