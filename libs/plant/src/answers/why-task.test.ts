import {
  at,
  event,
  order,
  planned,
  ran,
  refusalOf,
  step,
  named,
  told,
  written,
  type Floor,
  type Written,
} from '../testing/floor';
import { answerSchemas } from './schema';
import { whyTask } from './why-task';

const B = order('B', 'sugar');
const why = (floor: Floor, task: string) => {
  const answer = whyTask(floor.situation, named(task));
  expect(answerSchemas.whyTask.parse(answer)).toEqual(answer);
  return answer.chain.map(({ cause, message }) => `${cause}: ${message}`);
};
const house = (boil: Written = {}, spin: Written = {}, rest: Written = {}, resources: Written = {}) =>
  written(
    { pan: {}, centrifuge: {}, crew: {}, ...resources },
    { sugar: [step('boil', 2, 'pan', boil), step('spin', 1, 'centrifuge', spin)] },
    rest,
  );
const down = (resource: string, from: number, to: number) =>
  event(0, 'resource.down', { resource, from: at(from), until: at(to) });
const behindA = [order('A', 'sugar'), B, told(0, 'started', 'A/boil')];

it('follows the recipe and the machine back to a task that is running', async () => {
  expect(why(await planned(house({}, { minWait: 30 }), behindA), 'B/spin')).toEqual([
    'order: spin of B starts on Mon 04:30: it follows boil of B, after a wait of 30 min.',
    'resource: boil of B starts on Mon 02:00: pan is taken by boil of A.',
    'started: boil of A started on Mon 00:00, and should end on Mon 02:00.',
  ]);
});

it.each([
  ['now: boil of B starts on Mon 00:00: that is now.', house(), [B]],
  [
    'release: boil of B starts on Mon 03:00: B is released on Mon 03:00.',
    house(),
    [order('B', 'sugar', { release: at(3) })],
  ],
  [
    'pin: boil of B starts on Mon 03:00: it is pinned there.',
    house(),
    [B, told(0, 'pinned', 'B/boil', { start: at(3) })],
  ],
  [
    'downtime: boil of B starts on Mon 05:00: pan is down, or short of capacity, until Mon 05:00.',
    house(),
    [B, down('pan', 1, 5)],
  ],
  [
    'started: boil of B started on Mon 00:00, and finished on Mon 02:00.',
    house(),
    [B, ...ran('B/boil', 0, 2), ...ran('B/spin', 2, 3)],
  ],
  [
    'tank: boil of B starts on Mon 04:00: any sooner, and syrup would run dry or over.',
    house({ draws: { syrup: 1 } }, {}, { tanks: { syrup: { deliveries: [{ at: at(4), amount: 1 }] } } }),
    [B],
  ],
  [
    'rule: boil of B starts on Mon 22:01: any sooner, and it would break cap on 2027-03-01.',
    house({ values: { tonnes: 1 } }, {}, { rules: { cap: { per: 'day', of: 'tonnes', kind: 'sum', max: 1 } } }),
    behindA,
  ],
  [
    'resource: boil of B starts on Mon 02:00: there is too little of steam until boil of A gives some back.',
    house({ uses: { steam: 2 } }, {}, {}, { steam: { capacity: 3 } }),
    behindA,
  ],
  [
    'changeover: boil of B starts on Mon 03:00: pan needs a changeover of 1 h after boil of A.',
    house({ family: 'A' }, {}, {}, { pan: { changeovers: [{ from: 'A', to: 'A', duration: '1h' }] } }),
    behindA,
  ],
  [
    'changeover: boil of B starts on Mon 06:00: pan needs a changeover of 1 h, whose crew is not there sooner.',
    house(
      { family: 'A' },
      {},
      {},
      { pan: { changeovers: [{ from: 'A', to: 'A', duration: '1h', uses: { crew: 1 } }] } },
    ),
    [...behindA, down('crew', 0, 5)],
  ],
])('%s', async (link, plant, events) => {
  expect(why(await planned(plant, events), 'B/boil')[0]).toBe(link);
});

it('says what made a task miss its shift', async () => {
  const calendars = { short: { closed: [{ from: at(2.5), to: at(8) }] } };

  expect(
    why(
      await planned(
        house({}, {}, { calendars }, { centrifuge: { calendar: 'short' } }),
        B,
        told(0, 'started', 'B/boil'),
      ),
      'B/spin',
    ),
  ).toEqual([
    'calendar: spin of B starts on Mon 08:00: the shifts of centrifuge allow no start just before.',
    'order: spin of B cannot run before that: it follows boil of B.',
    'started: boil of B started on Mon 00:00, and should end on Mon 02:00.',
  ]);
});

it('follows a longest wait forwards', async () => {
  expect(why(await planned(house({}, { maxWait: 0 }), B, down('centrifuge', 0, 6)), 'B/boil')).toEqual([
    'maxWait: boil of B starts on Mon 04:00: any sooner, and the product would wait too long for spin of B.',
    'downtime: spin of B starts on Mon 06:00: centrifuge is down, or short of capacity, until Mon 06:00.',
  ]);
});

it('goes from a blocked vessel to the step that will empty it', async () => {
  const floor = await planned(house({ holds: true }), behindA, told(0, 'pinned', 'A/spin', { start: at(6) }));

  expect(why(floor, 'B/boil')).toEqual([
    'resource: boil of B starts on Mon 06:00: pan holds the product of boil of A until spin of A starts.',
    'pin: spin of A starts on Mon 06:00: it is pinned there.',
  ]);
});

it('names a busy machine that comes free just as the step before ends', async () => {
  const recipes = { sugar: [step('melt', 2), step('boil', 1, 'pan')], syrup: [step('boil', 2, 'pan')] };
  const floor = await planned(written({ pan: {} }, recipes), order('A', 'syrup'), B, told(0, 'started', 'A/boil'));

  expect(why(floor, 'B/boil')[0]).toBe(
    'order: boil of B starts on Mon 02:00: it follows melt of B, and until then pan is taken by boil of A.',
  );
});

it('names the laboratory', async () => {
  const floor = await planned(house({}, { awaits: 'colour' }), B, ran('B/boil', 0, 2));

  expect(why(floor, 'B/spin')).toEqual([
    "reading: spin of B starts on Mon 02:01: it waits for the laboratory's colour.",
  ]);
});

it('admits where nothing is in the way', async () => {
  const { situation } = await planned(house(), B);
  const tasks = situation.plan.tasks.map((task) => ({
    ...task,
    start: at(task.step === 'boil' ? 3 : 5),
    end: at(task.step === 'boil' ? 5 : 6),
  }));

  expect(whyTask({ ...situation, plan: { ...situation.plan, tasks } }, named('B/boil')).chain[0].cause).toBe('choice');
});

it('finds that work has come forward once its pin is lifted', async () => {
  const floor = await planned(
    house({}, {}, { planning: { objective: { change: 1 } } }),
    B,
    told(0, 'pinned', 'B/boil', { start: at(3) }),
  );

  expect(why(await floor.send(told(0, 'unpinned', 'B/boil')), 'B/boil')[0]).toMatch(/^now: /);
});

it('answers for the newest events where the plan lags them', async () => {
  const floor = await planned(house(), B);
  floor.accept(down('pan', 0, 5));

  expect(why(floor, 'B/boil')[0]).toMatch(/^downtime: /);
});

it('refuses a task that the plan has not', async () => {
  const floor = await planned(house(), B, told(0, 'skipped', 'B/spin'));

  expect(refusalOf(() => why(floor, 'B/spin'))).toContain('"spin" of "B" is not in the plan');
  expect(refusalOf(() => why(floor, 'B/spinn'))).toContain('Did you mean "spin"?');
});
