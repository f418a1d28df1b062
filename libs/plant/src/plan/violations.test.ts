import { at, event, order, planned, ran, step, told, written } from '../testing/floor';
import type { Floor } from '../testing/floor';

const plant = (boil: object = {}, spin: object = {}, rest = {}) =>
  written(
    { pan: {}, centrifuge: {} },
    {
      sugar: [step('boil', 3, 'pan', { ...boil }), step('spin', 1, 'centrifuge', { ...spin })],
      syrup: [step('boil', 3, 'pan')],
    },
    rest,
  );
const B = order('B', 'sugar');
const messages = ({ plan }: Floor) => plan.violations.map(({ message }) => message);
const quota = (bounds: object, per = 'batch') =>
  plant({ values: { tonnes: 10 } }, {}, { rules: { quota: { per, of: 'tonnes', kind: 'sum', ...bounds } } });

describe('a violation reads as a shift manager would say it', () => {
  it('two deadlines', async () => {
    const floor = await planned(
      plant(),
      order('B7', 'syrup', { deadline: at(4) }),
      order('B9', 'syrup', { deadline: at(5) }),
      order('idle', 'syrup'),
    );

    expect(floor.plan.status).toBe('relaxed');
    expect(floor.plan.violations).toEqual([
      {
        kind: 'deadline',
        message:
          'B7 and B9 cannot both meet their deadlines: they need 6 h on pan before Mon 05:00, and it has 5 h. B9 is planned 1 h late.',
        batches: expect.arrayContaining(['B7', 'B9']),
        resources: ['pan'],
        excess: 60,
        batch: 'B9',
      },
    ]);
    expect(floor.plan.violations[0].batches).toHaveLength(2);
  });

  it('a deadline, which gives way before a pin', async () => {
    const floor = await planned(
      plant(),
      order('B', 'sugar', { deadline: at(5) }),
      told(0, 'pinned', 'B/boil', { start: at(2) }),
    );

    expect(messages(floor)).toEqual([
      'B cannot meet its deadline of Mon 05:00 together with the pin on boil of B. B is planned 1 h late.',
    ]);
  });

  it('a pin', async () => {
    const floor = await planned(plant(), B, told(0, 'pinned', 'B/spin', { start: at(1) }));

    expect(messages(floor)).toEqual(['The pin on spin of B cannot be kept. The plan starts spin of B on Mon 03:00.']);
  });

  it('a longest wait', async () => {
    const floor = await planned(
      plant({}, { maxWait: '1h' }),
      B,
      ran('B/boil', 0, 3),
      event(3, 'resource.down', { resource: 'centrifuge', until: at(6) }),
    );

    expect(messages(floor)).toEqual([
      'The longest wait before spin of B cannot be kept, given the time left on centrifuge. The wait is planned 2 h too long, until Mon 06:00.',
    ]);
  });

  it('a tank', async () => {
    const floor = await planned(plant({ draws: { syrup: 7.5 } }, {}, { tanks: { syrup: { level: 5 } } }), B);

    expect(messages(floor)).toEqual([
      'syrup cannot stay between empty and full. As planned, it runs dry on Mon 00:00, and is up to 2.5 short. B would go short.',
    ]);
  });

  it('a rule', async () => {
    expect(messages(await planned(quota({ min: 12.5 }), B))).toEqual([
      'quota cannot be met for B. As planned, tonnes comes to 10, 2.5 short of its minimum of 12.5.',
    ]);
  });
});

describe('a limit that finished work alone has broken is history', () => {
  it.each([
    ['deadline', plant(), [order('B', 'syrup', { deadline: at(2) }), ...ran('B/boil', 0, 3)]],
    ['maxWait', plant({}, { maxWait: 0 }), [B, ...ran('B/boil', 0, 3), told(4, 'started', 'B/spin')]],
    ['pin', plant(), [B, told(0, 'pinned', 'B/boil', { start: at(2) }), told(0, 'started', 'B/boil')]],
    ['tank', plant({ fills: { syrup: 9 } }, {}, { tanks: { syrup: { capacity: 5 } } }), [B, ...ran('B/boil', 0, 3)]],
    ['rule', quota({ max: 10 }), [B, ...ran('B/boil', 0, 3, { values: { tonnes: 11 } })]],
    ['rule', quota({ max: 10 }, 'day'), [B, ...ran('B/boil', 0, 3, { values: { tonnes: 11 } })]],
  ])('%s', async (kind, document, events) => {
    const floor = await planned(document, events);

    expect([floor.plan.status, floor.plan.alerts.map((alert) => alert.kind)]).toEqual(['optimal', [kind]]);
    expect((await floor.send(event(3, 'clock'))).alerts).toEqual([]);
  });
});

it('lets a task run on when its machine goes down, with an alert', async () => {
  const floor = await planned(
    plant(),
    B,
    told(0, 'started', 'B/boil'),
    event(1, 'resource.down', { resource: 'pan', until: at(9) }),
  );

  expect(floor.span('B/boil')).toEqual([0, 3]);
  expect(floor.plan.alerts).toMatchObject([{ kind: 'downtime', batches: ['B'], resources: ['pan'] }]);
});
