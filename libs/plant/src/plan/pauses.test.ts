import { whyTask } from '../answers/why-task';
import { plantOf } from '../document/read-plant';
import { at, event, named, order, planned, refusalOf, step, told, voided, written } from '../testing/floor';

const SHIFTS = { shifts: { day: { from: '06:00', to: '18:00' }, night: { from: '18:00', to: '06:00' } } };
const house = (boil = {}, rest = {}) =>
  written({ pan: {}, steam: { capacity: 4 } }, { sugar: [step('boil', 4, 'pan', boil)] }, rest);
const down = (hours, until, rest = {}) => event(hours, 'resource.down', { resource: 'pan', until: at(until), ...rest });
const [B, STARTED] = [order('B', 'sugar'), told(0, 'started', 'B/boil')];

describe('pausable work', () => {
  it('pauses for a breakdown while it runs, and for a stop that is planned later', async () => {
    const floor = await planned(house({ pausable: true }), B, order('C', 'sugar'), STARTED, down(1, 3));
    expect([floor.span('B/boil'), floor.span('C/boil')]).toEqual([
      [0, 6],
      [6, 10],
    ]);

    await floor.send(down(2, 9, { from: at(8) }));
    expect(floor.span('C/boil')).toEqual([6, 11]);
  });

  it('leaves a stop in the way of work that cannot pause, and why says so', async () => {
    const recipes = { sugar: [step('boil', 4, 'pan')], syrup: [step('boil', 4, 'pan', { pausable: true })] };
    const floor = await planned(written({ pan: {} }, recipes), B, down(0, 3, { from: at(2) }));

    expect(floor.span('B/boil')).toEqual([3, 7]);
    expect(whyTask(floor.situation, named('B/boil')).chain[0]).toMatchObject({ cause: 'downtime', resource: 'pan' });
  });

  it('pauses for a shift with too few hands, which others may then have', async () => {
    const recipes = {
      pack: [step('pack', 16, undefined, { uses: { crew: 2 }, pausable: true })],
      sweep: [step('sweep', 12, 'crew')],
    };
    const plant = written({ crew: { capacity: 2, byShift: { night: 1 } } }, recipes, SHIFTS);
    const floor = await planned(plant, order('P', 'pack'), order('S', 'sweep'), event(6, 'clock'));

    expect([floor.span('P/pack'), floor.span('S/sweep')]).toEqual([
      [6, 34],
      [18, 30],
    ]);
  });

  it('lends only what it releases, before it has started too', async () => {
    const days = { calendars: { days: { weekly: [{ from: '08:00', to: '16:00' }] } } };
    const plant = (releases) =>
      written(
        { line: { calendar: 'days' }, truck: {} },
        {
          pack: [step('pack', 12, undefined, { uses: { line: 1, truck: 1 }, pausable: true, releases })],
          haul: [step('haul', 10, 'truck')],
        },
        days,
      );
    const endWith = async (releases) => (await planned(plant(releases), order('P', 'pack'), order('H', 'haul'))).end;

    expect([await endWith(['truck']), await endWith([])]).toEqual([36, 38]);
  });

  it('stops its flow during a breakdown', async () => {
    const plant = house({ pausable: true, gradual: true, fills: { silo: 40 } }, { tanks: { silo: { capacity: 25 } } });
    const collection = event(0, 'delivery.planned', { tank: 'silo', amount: -15, arrives: at(10) });

    // By 10:00 it has worked two hours, where an even flow over the twelve would have filled 33.
    expect((await planned(plant, B, STARTED, collection, down(1, 9))).plan.violations).toEqual([]);
  });
});

describe('a breakdown that pauses a task', () => {
  it('adds to a delay that was reported before it, and not to one after', async () => {
    const floor = await planned(
      house(),
      B,
      STARTED,
      told(1, 'delayed', 'B/boil', { until: at(6) }),
      down(2, 5, { running: 'pauses' }),
    );
    expect(floor.span('B/boil')).toEqual([0, 9]);

    await floor.send(told(3, 'delayed', 'B/boil', { until: at(8) }));
    expect(floor.span('B/boil')).toEqual([0, 8]);
  });

  it('holds one that was overdue until the repair', async () => {
    expect((await planned(house(), B, STARTED, down(5, 8, { running: 'pauses' }))).span('B/boil')).toEqual([0, 8]);
  });
});

describe('a breakdown that aborts a task', () => {
  it('plans it again, until the report is taken back', async () => {
    const floor = await planned(house(), B, STARTED, down(1, 3, { running: 'aborts' }));
    expect([floor.task('B/boil').state, floor.span('B/boil')]).toEqual(['planned', [3, 7]]);

    await floor.send(voided('e3'));
    expect([floor.task('B/boil').state, floor.span('B/boil')]).toEqual(['running', [0, 4]]);
  });

  it('does so when it begins, if it was planned', async () => {
    const floor = await planned(house(), B, STARTED, down(1, 3, { from: at(2), running: 'aborts' }));
    expect(floor.task('B/boil').state).toBe('running');

    expect((await floor.send(event(2, 'clock'))).span('B/boil')).toEqual([3, 7]);
  });

  it('does not, if a late report shows that it had finished', async () => {
    const floor = await planned(house(), B, STARTED, down(5, 8, { running: 'aborts' }), told(4, 'finished', 'B/boil'));

    expect([floor.task('B/boil').state, floor.span('B/boil')]).toEqual(['done', [0, 4]]);
  });

  it('needs the whole resource down', async () => {
    const floor = await planned(house(), B);

    expect(floor.refusal(down(1, 3, { resource: 'steam', units: 1, running: 'aborts' }))).toContain(
      'running: with only some units down',
    );
  });
});

it('asks no minimum of a day on which the plant is closed, but does of an extra one', async () => {
  const weekly = [{ days: ['mon'], from: '08:00', to: '16:00' }];
  const plant = (open) =>
    written(
      { pan: { calendar: 'days' } },
      { sugar: [step('boil', 4, 'pan', { values: { tonnes: 10 } })] },
      {
        calendars: { days: { weekly, open } },
        rules: { daily: { per: 'day', of: 'tonnes', kind: 'sum', min: 10 } },
        planning: { objective: { shortfall: 1 }, lookAhead: '3d' },
      },
    );
  const monday = [B, told(8, 'started', 'B/boil'), told(12, 'finished', 'B/boil'), event(50, 'clock')];

  const floor = await planned(plant([]), monday);
  expect([floor.plan.objective.value, floor.alerts]).toEqual([0, []]);
  expect(floor.rule('daily', '2027-03-02')).toMatchObject({ status: 'met', min: null, needed: 0 });

  const extra = await planned(plant([{ from: at(32), to: at(36) }]), monday);
  expect(extra.rule('daily', '2027-03-02')).toMatchObject({ status: 'violated', needed: 10 });
});

it.each([
  [{ releases: ['pan'] }, 'only a step that pauses'],
  [{ pausable: true, releases: ['steam'] }, 'does not use "steam"'],
  [{ pausable: true, releases: ['pan'], holds: true }, 'cannot release "pan", which holds product'],
])('refuses a step with %j', (boil, words) => {
  expect(refusalOf(() => plantOf(house(boil)))).toContain(words);
});
