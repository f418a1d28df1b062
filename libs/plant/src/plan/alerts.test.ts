import { whyTask } from '../answers/why-task';
import {
  at,
  event,
  Floor,
  order,
  planned,
  ran,
  reading,
  step,
  told,
  voided,
  written,
  type Written,
} from '../testing/floor';

const LAB = { awaits: { reading: 'purity', above: 99, usually: '2d' } };
const house = (pack: Written = {}, rest: Written = {}) =>
  written(
    { pan: { changeovers: [{ from: 'nut', to: 'plain', duration: '3h' }] }, steam: { capacity: 30 } },
    {
      nut: [step('boil', 4, 'pan', { family: 'nut' }), step('pack', 1, undefined, pack)],
      plain: [step('boil', 4, 'pan', { family: 'plain' })],
      melt: [{ id: 'melt', duration: '4h', uses: { steam: 10 } }],
    },
    { tanks: { syrup: { capacity: 50 } }, ...rest },
  );
const down = (hours: number, resource: string, until: number, rest: Written = {}) =>
  event(hours, 'resource.down', { resource, until: at(until), ...rest });
const [N, P] = [order('N', 'nut'), order('P', 'plain')];
const kinds = (floor: Floor) => floor.plan.alerts.map(({ kind }) => kind);

describe('a reading', () => {
  it('is overdue only after its usual time', async () => {
    const floor = await planned(house(LAB), N, ran('N/boil', 0, 4), event(51.9, 'clock'));
    expect(floor.alerts).toEqual([]);

    expect(kinds(await floor.send(event(52, 'clock')))).toEqual(['reading']);
  });

  it('is not overdue while the product must rest anyway', async () => {
    const floor = await planned(house({ awaits: 'purity', minWait: '5h' }), N, ran('N/boil', 0, 4), event(9, 'clock'));
    expect(floor.alerts).toEqual([]);

    expect(kinds(await floor.send(event(9.5, 'clock')))).toEqual(['reading']);
  });

  it('that fails is told at once, and a new sample takes the usual time again', async () => {
    const floor = await planned(house(LAB), N, ran('N/boil', 0, 4), reading(40, 'N', 97));

    expect(floor.alerts).toEqual([
      'N has failed: purity reads 97, and must be above 99. pack of N waits for one that passes.',
    ]);
    expect([floor.span('N/pack'), floor.task('N/pack').failed]).toEqual([[88, 89], 97]);
    expect(whyTask(floor.situation, { batch: 'N', step: 'pack' }).chain[0].message).toContain(
      'its sample failed on Tue 16:00',
    );
    expect((await floor.send(event(87, 'clock'))).alerts).toEqual([]);
  });
});

describe('a partial outage', () => {
  const melting = (...ids: string[]) =>
    ids.flatMap((id, n) => [order(id, 'melt'), told(n / 4, 'started', `${id}/melt`)]);

  it('raises no alert while the running tasks fit', async () => {
    expect((await planned(house(), melting('A'), down(1, 'steam', 9, { units: 5 }))).alerts).toEqual([]);
  });

  it('says how many units are out, to the task that no longer fits', async () => {
    const floor = await planned(
      house(),
      melting('A', 'B'),
      down(1, 'steam', 9, { units: 5 }),
      down(1, 'steam', 9, { units: 7 }),
    );

    expect(floor.alerts).toEqual([
      '12 of 30 units of steam are down until Mon 09:00, which leaves too few for melt of B. Report that task as delayed, finished or aborted.',
    ]);
  });
});

describe('a second estimate of a breakdown', () => {
  const broken = () => planned(house(), P, down(0, 'pan', 8, { id: 'first' }));

  it.each([true, 'first'])('replaces the first with corrects: %s, until it is voided', async (corrects) => {
    const floor = await (await broken()).send(down(1, 'pan', 3, { corrects, id: 'second' }));
    expect([floor.span('P/boil'), floor.alerts]).toEqual([[3, 7], []]);

    expect((await floor.send(voided('second'))).span('P/boil')).toEqual([8, 12]);
  });

  it('is another downtime without that, as in stored logs, and an alert says so', async () => {
    const floor = await (await broken()).send(down(1, 'pan', 3));

    expect([floor.span('P/boil'), floor.alerts]).toEqual([
      [8, 12],
      [expect.stringContaining('send this one with "corrects": true')],
    ]);
  });

  it('keeps the units of the first, and leaves other outages alone', async () => {
    const floor = await planned(
      house(),
      order('M', 'melt'),
      down(0, 'steam', 8, { units: 15 }),
      down(0, 'steam', 20, { units: 8, from: at(2) }),
    );
    await floor.send(down(1, 'steam', 3, { corrects: true }));

    expect(floor.span('M/melt')).toEqual([3, 7]);
    expect(floor.refusal(down(1, 'steam', 3, { corrects: 'nothing' }))).toContain(
      'no resource.down of "steam" has the id "nothing"',
    );
  });
});

describe('a repair whose time has passed', () => {
  it('is unconfirmed, once', async () => {
    const floor = await planned(house(), down(0, 'pan', 3), event(4, 'clock'));

    expect(floor.alerts).toEqual([
      expect.stringContaining('pan was to be back by Mon 03:00, and the repair is unconfirmed'),
    ]);
    expect((await floor.send(event(5, 'clock'))).alerts).toEqual([]);
  });

  it.each([
    ['it is reported', [down(0, 'pan', 3), event(3.5, 'resource.up', { resource: 'pan' })]],
    ['work has started there', [P, down(0, 'pan', 3), told(3, 'started', 'P/boil')]],
    ['a later estimate stands', [down(0, 'pan', 3), down(2, 'pan', 9)]],
    ['it was planned maintenance', [down(0, 'pan', 3, { from: at(1) })]],
  ])('is no news where %s', async (_, events) => {
    expect((await planned(house(), events, event(4, 'clock'))).alerts).toEqual([]);
  });
});

describe('a start is stored, and called unsafe,', () => {
  it.each([
    [
      'with no reading',
      house(LAB),
      [N, ...ran('N/boil', 0, 4), told(5, 'started', 'N/pack')],
      'no purity reading had come',
    ],
    [
      'on a failed one',
      house(LAB),
      [N, ...ran('N/boil', 0, 4), reading(4, 'N', 90), told(5, 'started', 'N/pack')],
      'purity reads 90, and must be above 99',
    ],
    [
      'within a minWait',
      house({ minWait: '2h' }),
      [N, ...ran('N/boil', 0, 4), told(5, 'started', 'N/pack')],
      'it waited 1 h of the 2 h that it must',
    ],
    [
      'within a changeover',
      house(),
      [N, P, ...ran('N/boil', 0, 4), told(5, 'started', 'P/boil')],
      'pan had 1 h of the 3 h that its changeover from nut takes',
    ],
    [
      'after an aborted run',
      house(),
      [N, P, told(0, 'started', 'N/boil'), told(1, 'aborted', 'N/boil'), told(1, 'started', 'P/boil')],
      'pan had 0 min of the 3 h',
    ],
    [
      'on a machine that is taken',
      house(),
      [N, P, told(0, 'started', 'P/boil'), told(1, 'started', 'N/boil')],
      'pan is taken by boil of P',
    ],
    [
      'at the same instant as another',
      house(),
      [N, P, told(0, 'started', 'P/boil'), told(0, 'started', 'N/boil')],
      'pan is taken by boil of P',
    ],
    ['on one that is down', house(), [P, down(0, 'pan', 3), told(1, 'started', 'P/boil')], 'pan is down'],
    [
      'with too little steam',
      house(),
      [order('M', 'melt'), down(0, 'steam', 3, { units: 24 }), told(1, 'started', 'M/melt')],
      'it needs 10 of steam, and 6 are free',
    ],
  ])('%s', async (_, document, events, reason) => {
    const floor = await planned(document, events);

    expect(floor.plan.alerts.filter(({ kind }) => kind === 'unsafe')).toMatchObject([
      { message: expect.stringContaining(reason) },
    ]);
    expect(floor.plan.tasks.filter(({ state }) => state === 'running')).not.toEqual([]);
  });

  it('but not for the order in which the reports of one instant come', async () => {
    const floor = await planned(
      house(),
      N,
      P,
      told(0, 'started', 'P/boil'),
      told(3, 'started', 'N/boil'),
      told(3, 'finished', 'P/boil'),
    );

    expect(floor.alerts).toEqual([]);
  });

  it('until a late report clears it', async () => {
    const floor = await planned(house(LAB), N, ran('N/boil', 0, 4), told(5, 'started', 'N/pack'));
    const [{ id }] = floor.plan.alerts;

    expect((await floor.send(reading(4.5, 'N', 99.5))).plan.withdrawnAlerts).toEqual([id]);
  });
});

describe('a void takes back the alerts of', () => {
  const quota = { rules: { most: { per: 'batch', of: 'tonnes', kind: 'sum', max: 10 } } };

  it.each([
    ['a level above the capacity', house(), [], event(1, 'tank.measured', { tank: 'syrup', level: 500 })],
    ['a breakdown', house(), [P, told(0, 'started', 'P/boil')], down(1, 'pan', 3)],
    ['a start that has overrun', house(), [P, event(9, 'clock')], told(0, 'started', 'P/boil')],
    [
      'a fill that ran over',
      house({ fills: { syrup: 9 } }),
      [N, ...ran('N/boil', 0, 4)],
      told(5, 'finished', 'N/pack', { fills: { syrup: 90 } }),
    ],
    [
      'a value that broke a rule',
      house({ values: { tonnes: 9 } }, quota),
      [N, ...ran('N/boil', 0, 4)],
      told(5, 'finished', 'N/pack', { values: { tonnes: 90 } }),
    ],
  ])('%s', async (_, document, before, slip) => {
    const floor = await planned(document, before, { ...slip, id: 'slip' });
    const ids = floor.plan.alerts.map(({ id }) => id);
    expect(ids).toHaveLength(1);

    expect((await floor.send(voided('slip'))).plan.withdrawnAlerts).toEqual(expect.arrayContaining(ids));
  });

  it('an event that no plan has covered, before anyone sees them', async () => {
    const floor = await planned(
      house(),
      event(1, 'tank.measured', { tank: 'syrup', level: 500, id: 'slip' }),
      voided('slip'),
    );

    expect(floor.alerts).toEqual([]);
  });
});
