import { plantOf } from '../document/read-plant';
import { InputError } from '../input/input-error';
import type { Dice } from './dice';
import { at, written, type Written } from './floor';

const FAMILIES = ['light', 'amber', 'dark'];
const PURE = { reading: 'purity', above: 40 };

/** A small plant that can have every feature at once. Its names are the same for all seeds, so one can revise another. */
export function randomPlant(dice: Dice): Written {
  for (;;) {
    const document = draft(dice);
    try {
      plantOf(document);
      return document;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

function draft(dice: Dice): Written {
  const calendar = () => dice.maybe(0.25, { calendar: 'days' });
  const resources = {
    pan: {
      ...calendar(),
      ...dice.maybe(0.5, { changeovers: changeovers(dice) }),
      ...dice.maybe(0.3, { upkeep: [upkeep(dice)] }),
    },
    vat: { ...calendar(), ...dice.maybe(0.25, { takes: dice.pick([{ max: 10 }, { min: 10 }]) }) },
    steam: { capacity: 3, ...dice.maybe(0.3, { byShift: { night: dice.int(0, 2) } }) },
    crew: { ...calendar(), ...dice.maybe(0.15, { byShift: { night: 0 } }) },
  };
  const repeat = { usually: dice.int(1, 2), atMost: 3, while: PURE };
  const routes = [
    { id: 'short', steps: [work(dice, 'press')] },
    { id: 'long', steps: [work(dice, 'soak'), work(dice, 'drain')] },
  ];
  const spawn = {
    id: 'rest',
    recipe: 'plain',
    ...(dice.chance(0.5) ? { after: 'boil' } : { when: PURE }),
    startWithin: 60 * dice.int(0, 4),
    ...dice.maybe(0.3, { instead: true }),
  };
  const recipes = {
    looped: {
      steps: [
        { id: 'refine', repeat, steps: [work(dice, 'boil')] },
        {
          ...work(dice, 'dry'),
          ...dice.maybe(0.2, { sameAs: 'boil' }),
          ...dice.maybe(0.2, { startsAfter: 30 }),
          ...dice.maybe(0.2, { awaits: dice.pick(['purity', { reading: 'purity', below: 40, usually: 30 }]) }),
        },
      ],
      ...dice.maybe(0.3, { spawns: [spawn] }),
    },
    routed: [{ id: 'way', routes }, ...(dice.chance(0.5) ? [work(dice, 'pack')] : [])],
    plain: {
      quantity: 10,
      steps: [{ ...work(dice, 'melt'), values: { tonnes: 10 }, ...dice.maybe(0.2, { load: 8 }) }],
    },
  };
  const objective = {
    tardiness: dice.pick([0, 1, 10]),
    makespan: dice.pick([0, 1, 1]),
    shortfall: dice.pick([0, 20]),
    change: dice.pick([0, 0.5]),
    ...dice.maybe(0.2, { [dice.pick(['earliness', 'flow', 'changeover'])]: dice.pick([0.5, 2]) }),
  };
  return written(resources, recipes, {
    timeZone: dice.pick(['UTC', 'Asia/Kolkata']),
    shifts: { day: { from: '06:00', to: '18:00' }, night: { from: '18:00', to: '06:00' } },
    calendars: {
      days: {
        weekly: [{ from: '02:00', to: '20:00' }],
        closed: [{ from: at(7), to: at(8) }],
        open: [{ from: at(21), to: at(22) }],
      },
    },
    tanks: {
      syrup: {
        capacity: 10,
        ...dice.maybe(0.2, { minimum: 2 }),
        level: dice.int(0, 10),
        ...dice.maybe(0.3, { deliveries: [{ at: at(dice.int(1, 9)), amount: dice.pick([-4, 4]) }] }),
      },
    },
    rules: Object.fromEntries([0, 1].flatMap((index) => (dice.chance(0.5) ? [[`rule ${index}`, rule(dice)]] : []))),
    planning: { objective, freeze: dice.pick([0, 0, 90]), lookAhead: '1d' },
  });
}

function changeovers(dice: Dice): Written[] {
  const pairs = FAMILIES.flatMap((from) => FAMILIES.map((to) => ({ from, to })));
  return [...pairs, {}, { to: ['light', 'amber'] }]
    .filter(() => dice.chance(0.35))
    .map((pair) => ({
      ...pair,
      duration: 30 * dice.int(1, 6),
      ...dice.maybe(0.3, { uses: { crew: 1 } }),
      ...dice.maybe(0.2, { onShift: true }),
      ...dice.maybe(0.2, { cost: 50 }),
    }));
}

function upkeep(dice: Dice): Written {
  const every = dice.pick<Written>([{ tasks: dice.int(1, 3) }, { work: '5h' }, { time: '9h' }]);
  return { id: 'scrub', duration: 30 * dice.int(1, 3), every, ...dice.maybe(0.3, { uses: { crew: 1 } }) };
}

function work(dice: Dice, id: string): Written {
  const does = () => ({
    duration: dice.chance(0.05) ? 0 : 30 * dice.int(1, 6),
    family: dice.pick(FAMILIES),
    values: { tonnes: dice.pick([5, 7.5, 10]) },
  });
  return {
    id,
    ...does(),
    ...dice.maybe(0.85, { on: dice.pick([['pan'], ['vat'], ['pan', 'vat']]), ...dice.maybe(0.3, { holds: true }) }),
    ...dice.maybe(0.4, { uses: dice.pick([{ steam: 2 }, { steam: 1.5 }, { crew: 1 }]) }),
    ...dice.maybe(0.25, { modes: ['quick', 'full'].map((mode) => ({ id: mode, ...does() })) }),
    ...dice.maybe(0.15, { minWait: 30 }),
    ...dice.maybe(0.2, { maxWait: dice.pick([30, 120]) }),
    ...dice.maybe(0.3, { pausable: true }),
    ...dice.maybe(0.05, { pausable: true, uses: { crew: 1 }, releases: ['crew'] }),
    ...dice.maybe(0.4, { empties: true }),
    ...dice.maybe(0.35, { [dice.pick(['draws', 'fills'])]: { syrup: dice.int(2, 6) }, gradual: dice.chance(0.4) }),
  };
}

function rule(dice: Dice): Written {
  const orderFree = dice.pick<Written>([
    { of: 'tonnes', kind: 'sum', ...dice.pick([{ min: 20 }, { max: 20 }, { min: 12, max: 25 }]) },
    { of: 'tonnes', kind: 'average', max: 8 },
    { of: 'family', kind: 'nValue', max: 2 },
    { of: 'family', kind: 'among', values: ['dark'], max: 1 },
  ]);
  const ordered = dice.pick<Written>([
    { of: 'family', kind: 'stretch', spans: [{ value: 'dark', max: 1 }] },
    { of: 'family', kind: 'precedence', first: 'light', then: 'dark' },
    { of: 'tonnes', kind: 'slidingSum', window: 2, max: 17.5 },
  ]);
  const scoped = dice.pick<Written>([
    { per: 'batch', ...orderFree },
    { per: 'batch', ...ordered },
    { per: 'resource', resource: 'pan', ...ordered },
    { per: dice.pick(['campaign', 'day', 'shift', 'week']), ...orderFree },
  ]);
  return { ...scoped, ...dice.maybe(0.3, { soft: { weight: 10 } }) };
}
