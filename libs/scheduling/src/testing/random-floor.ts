import type { Calendar, Changeover, Outage, Problem, Resource, Tank, Upkeep } from '../problem/problem';
import type { Dice } from './dice';
import { FAMILIES, POOL } from './random-batch';
import { randomPlantRules } from './random-rules';

export function randomOutage(dice: Dice, now: number, capacity: number): Outage {
  const from = now + dice.int(-1, 5);
  return { from, to: from + dice.int(1, 3), units: dice.int(1, capacity) };
}

function randomCalendar(dice: Dice, now: number): Calendar {
  let time = now + dice.int(-3, 1);
  return dice.times(1, 2, () => [(time += dice.int(1, 3)), (time += dice.int(1, 2))]).flat();
}

function randomChangeovers(dice: Dice): Changeover[] {
  const pairs = FAMILIES.flatMap((from) => FAMILIES.map((to) => ({ from, to })));
  return pairs
    .filter(({ from, to }) => dice.chance(from === to ? 0.15 : 0.6))
    .map((pair) => ({
      ...pair,
      duration: dice.pick([1, 1, 2, 4]),
      ...(dice.has('pricedChangeovers', 0.7) && { cost: dice.pick([0.5, 1, 3]), duration: dice.int(0, 2) }),
      ...(dice.has('pausingChangeovers', 0.7) && { pausable: true, calendar: 0 }),
      ...(dice.has('crews', 0.6) && {
        crew: [{ resource: POOL, units: 1 }],
        ...(dice.has('calendars', 0.5) && { calendar: 0 }),
      }),
    }));
}

/** Any task fits between two, also behind a second kind. */
function randomUpkeep(dice: Dice, index: number): Upkeep {
  const limits = [
    { tasks: dice.int(1, 2) },
    { work: dice.int(3, 5) },
    ...(index === 0 ? [{ time: dice.int(4, 7) }] : []),
  ];
  return {
    duration: dice.int(1, 2),
    every: { ...dice.pick(limits), ...(dice.chance(0.3) && dice.pick(limits)) },
    ...(dice.chance(0.4) && { crew: [{ resource: POOL, units: 1 }] }),
    ...(dice.has('calendars', 0.5) && { calendar: 0 }),
  };
}

function randomUpkeeps(dice: Dice, now: number): Pick<Resource, 'upkeep' | 'usage'> {
  const upkeep = dice.times(1, dice.pick([1, 1, 2]), (index) => randomUpkeep(dice, index));
  return {
    upkeep,
    usage: upkeep.map(() => ({ tasks: dice.int(0, 2), work: dice.int(0, 4), since: now - dice.int(0, 4) })),
  };
}

function randomResource(dice: Dice, now: number, index: number): Resource {
  const capacity = index === POOL && dice.has('cumulative') ? dice.int(2, 4) : 1;
  return {
    capacity,
    ...(dice.has('outages', 0.6) && { outages: dice.times(1, 2, () => randomOutage(dice, now, capacity)) }),
    ...(index !== POOL &&
      dice.has('changeovers', index === 0 ? 1 : 0.5) && {
        changeovers: randomChangeovers(dice),
        families: FAMILIES,
        ...(dice.has('stays') && { holdsWithoutChangeover: true }),
        ...(dice.chance(0.4) && { last: { family: dice.pick(FAMILIES), end: now - dice.int(0, 2) } }),
      }),
    ...(index !== POOL && dice.has('upkeep', index === 0 ? 1 : 0.4) && randomUpkeeps(dice, now)),
  };
}

function randomTank(dice: Dice, now: number): Tank {
  const capacity = dice.int(2, 5);
  const delivery = () => ({ at: now + dice.int(0, 6), amount: dice.pick([-2, -1, 1, 2]) });
  return {
    capacity,
    level: dice.chance(0.15) ? dice.pick([-1, capacity + 1]) : dice.int(0, capacity),
    ...(dice.chance(0.4) && { deliveries: dice.times(1, 2, delivery).sort((a, b) => a.at - b.at) }),
  };
}

/** A problem with no batches yet. */
export function randomFloor(dice: Dice): Problem {
  // Minutes since 1970 are what plants really give.
  const now = dice.pick([0, 10, 30_000_000]);
  const rules = randomPlantRules(dice, now);
  return {
    now,
    resources: [0, 1, POOL].map((index) => randomResource(dice, now, index)),
    batches: [],
    makespanWeight: dice.pick([1, 1, 1, 0.5, 0]),
    ...(dice.has('calendars') && { calendars: dice.times(1, 2, () => randomCalendar(dice, now)) }),
    ...(dice.has('tanks') && { tanks: dice.times(1, dice.pick([1, 1, 2]), () => randomTank(dice, now)) }),
    ...(rules.length > 0 && { rules }),
    ...(dice.has('change') && { changeWeight: dice.pick([0.1, 1, 2]) }),
    ...(dice.has('pricedChangeovers', 0.5) && { changeoverWeight: dice.pick([0.5, 2]) }),
    ...(dice.has('freeze') && { freeze: dice.int(1, 4) }),
  };
}
