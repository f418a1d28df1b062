import { at, event, Floor, order, planned, ran, step, sugarHouse, told, written } from '../testing/floor';
import { documentOf, PlantPlanner } from './plant-planner';

const pan = (rest = {}, hours = 2) => written({ pan: {} }, { sugar: [step('boil', hours, 'pan')] }, rest);

it('writes the whole plan document', async () => {
  const plant = pan({ planning: undefined });
  const { plan } = await planned(
    plant,
    order('X', 'sugar', { due: at(1), weight: 2 }),
    order('Y', 'sugar', { deadline: at(9) }),
    told(0, 'started', 'X/boil'),
  );
  const task = { step: 'boil', round: null, on: null, mode: null };

  // X is an hour late at 2 × 10 a minute, and the last end is 240 minutes away.
  expect(plan).toEqual({
    now: at(0),
    event: 3,
    status: 'optimal',
    objective: { value: 1440, bound: 1440 },
    tasks: [
      { batch: 'X', ...task, state: 'running', start: at(0), end: at(2), earliest: at(0), latest: at(0) },
      { batch: 'Y', ...task, state: 'planned', start: at(2), end: at(4), earliest: at(2), latest: at(7) },
    ],
    batches: [
      { id: 'X', recipe: 'sugar', open: false, end: at(2), late: 60, due: at(1) },
      { id: 'Y', recipe: 'sugar', open: false, end: at(4), late: 0, deadline: at(9) },
    ],
    rules: [],
    upkeep: [],
    violations: [],
    changeovers: [],
    alerts: [],
  });
});

it('has a plan for a plant with no work', async () => {
  expect((await planned(pan(), event(3, 'clock'))).plan).toMatchObject({
    now: at(3),
    status: 'optimal',
    tasks: [],
    objective: { value: 0 },
  });
});

it('takes its time from the wall where the plant says so', () => {
  const floor = new Floor(pan({ clock: 'wall' }));
  floor.accept(order('B', 'sugar'));

  expect(documentOf(floor.planner.repair(Date.parse(at(5)) + 59_000)).tasks[0].start).toBe(at(5));
});

it('leaves out batches that ended long ago, where asked to', async () => {
  const floor = new Floor(pan(), { keepDays: 7 });

  expect((await floor.send(order('B', 'sugar'), ran('B/boil', 0, 2), event(7 * 24, 'clock'))).names).toEqual([
    'B/boil',
  ]);
  expect((await floor.send(event(8 * 24, 'clock'))).names).toEqual([]);
});

it('takes up the published plan after a restart', async () => {
  const plant = sugarHouse(undefined, { planning: { objective: { makespan: 1, change: 1 } } });
  const { facts, plan } = await planned(
    plant,
    [...'XYZ'].map((id) => order(id, 'sugar')),
  );

  expect(documentOf(new PlantPlanner(facts, { lastPlan: plan }).repair()).tasks).toEqual(plan.tasks);
});

it('keeps to the shifts however far the work reaches', async () => {
  const calendars = { mondays: { weekly: [{ days: 'mon', from: '08:00', to: '10:00' }] } };
  const plant = written({ pan: { calendar: 'mondays' } }, { sugar: [step('boil', 2, 'pan')] }, { calendars });
  const floor = new Floor(plant);
  floor.accept(Array.from({ length: 60 }, (_, index) => order(`B${index}`, 'sugar')));

  expect(
    documentOf(floor.planner.repair())
      .tasks.map(({ start }) => start)
      .sort(),
  ).toEqual(Array.from({ length: 60 }, (_, week) => at(168 * week + 8)));
});

describe('no accepted event leaves a plant without a plan', () => {
  const YEAR = 365 * 24;
  const calendars = { days: { weekly: [{ from: '06:00', to: '18:00' }] } };
  const rules = { quota: { per: 'day', of: 'tonnes', kind: 'sum', min: 5, max: 20 } };
  const plant = written(
    { pan: { calendar: 'days' } },
    {
      sugar: {
        quantity: 1,
        steps: [
          step('boil', 2, 'pan', { pausable: true, values: { tonnes: 10 }, fills: { tank: 1 } }),
          step('dry', 1, undefined, { maxWait: 60 }),
        ],
      },
    },
    { calendars, rules, tanks: { tank: { capacity: 9 } }, planning: undefined },
  );

  it.each([
    [order('C', 'sugar', { due: '1970-01-01', deadline: '1970-01-01', weight: 1e6 })],
    [order('C', 'sugar', { due: '9999-12-31', deadline: '9999-12-31', release: '1970-01-01' })],
    [order('C', 'sugar', { release: at(4 * YEAR) })],
    [order('C', 'sugar', { quantity: 5000 })],
    [order('C', 'sugar', { quantity: 1e-9 })],
    [event(0, 'resource.down', { resource: 'pan', from: '1970-01-01', until: at(4 * YEAR) })],
    [told(0, 'pinned', 'B/dry', { start: at(4 * YEAR) })],
    [told(0, 'pinned', 'B/dry', { start: at(-4 * YEAR) })],
    [told(-4 * YEAR, 'finished', 'B/boil', { values: { tonnes: -1e12 } })],
    [told(1, 'finished', 'B/boil', { values: { tonnes: 1e-9 } })],
    [told(0, 'started', 'B/boil'), told(0, 'delayed', 'B/boil', { until: at(4 * YEAR) })],
    [
      event(0, 'tank.measured', { tank: 'tank', level: 1e12 }),
      event(0, 'delivery.planned', { tank: 'tank', amount: 1e12, arrives: at(1) }),
    ],
    [event(4 * YEAR, 'clock')],
  ])('%j', (...events) => {
    const floor = new Floor(plant);
    floor.accept(order('B', 'sugar'));
    floor.planner.repair();
    floor.accept(events);
    const plan = documentOf(floor.planner.repair());

    expect(plan.tasks.filter(({ batch }) => batch === 'B')).toHaveLength(2);
    expect(plan.objective.value).toBeGreaterThanOrEqual(plan.objective.bound);
  });
});

it('refuses more work than a plan has time for', () => {
  const floor = new Floor(pan({}, 24_000));
  floor.accept(Array.from({ length: 365 }, (_, index) => order(`B${index}`, 'sugar')));

  expect(floor.refusal(order('last', 'sugar'))).toContain('over 1000 years of work');
  expect(floor.planner.repair().event).toBe(365);
});

it('still has a plan where its only machine is closed for good', async () => {
  const calendars = {
    retired: { weekly: [{ from: '06:00', to: '09:00' }], closed: [{ from: '2020-01-01', to: '9999-12-31' }] },
  };
  const floor = await planned(
    { ...pan({ calendars }), resources: { pan: { calendar: 'retired' } } },
    order('B', 'sugar'),
  );

  expect([floor.facts.plant.warnings.length, floor.task('B/boil').start]).toEqual([1, '2100-01-01T06:00:00Z']);
});
