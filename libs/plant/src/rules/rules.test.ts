import { analyseRules } from '../answers/rule-analysis';
import { plantOf } from '../document/read-plant';
import { at, event, order, planned, ran, reading, step, told, written, type Written } from '../testing/floor';

const spin = {
  id: 'spin',
  on: 'centrifuge',
  modes: [
    { id: 'quick', duration: '1h', family: 'raw', values: { tonnes: 10.5, colour: 60 } },
    { id: 'washed', duration: '2h', family: 'white', values: { tonnes: 7, colour: 30 } },
  ],
};
const looped = (repeat: Written) => [
  { id: 'refine', repeat: { while: { reading: 'purity', above: 40 }, ...repeat }, steps: [spin] },
];
const plant = (rule: Written, rest: Written = {}) =>
  written(
    { centrifuge: {} },
    { once: [spin], thrice: looped({ atLeast: 3, atMost: 3 }), open: looped({ usually: 2, atMost: 3 }) },
    { rules: { rule }, ...rest },
  );
const orders = (ids: string, rest = {}) => [...ids].map((id) => order(id, 'once', rest));

// Three quick spins take 3 h, and each washed one adds an hour: the end counts the washed spins that the rule forces.
it.each([
  [1, { of: 'tonnes', kind: 'sum', max: 28 }],
  [2, { of: 'colour', kind: 'average', max: 45 }],
  [3, { of: 'colour', kind: 'weightedAverage', by: 'tonnes', max: 42 }],
  [3, { of: 'colour', kind: 'maximum', max: 59.5 }],
  [1, { of: 'colour', kind: 'minimum', max: 30 }],
  [1, { of: 'mode', kind: 'nValue', min: 2 }],
  [2, { of: 'family', kind: 'among', values: 'raw', max: 1 }],
  [2, { of: 'mode', kind: 'gcc', counts: [{ value: 'washed', min: 2 }] }],
  [1, { of: 'mode', kind: 'sequence', values: ['quick'], window: 2, max: 1 }],
  [3, { of: 'colour', kind: 'slidingSum', window: 2, max: 89 }],
  [1, { of: 'colour', kind: 'relaxedSlidingSum', window: 2, max: 90, windows: { min: 2 } }],
  [1, { of: 'mode', kind: 'precedence', first: 'washed', then: 'quick' }],
  [1, { of: 'family', kind: 'stretch', spans: [{ value: 'raw', max: 2 }] }],
  [2, { of: 'colour', kind: 'peak', min: 1 }],
  [2, { of: 'colour', kind: 'highestPeak', min: 50 }],
  [0, { of: 'colour', kind: 'noPeak' }],
  [0, { of: 'mode', kind: 'contiguity', values: 'quick' }],
  [2, { of: 'mode', kind: 'regular', pattern: 'washed quick* washed' }],
  [1, { of: 'mode', kind: 'cfg', start: 'S', productions: { S: [['quick', 'S', 'quick'], ['washed']] } }],
  [0, { of: 'tonnes', kind: 'sum', max: 28, soft: { weight: 17 } }],
  [1, { of: 'tonnes', kind: 'sum', max: 28, soft: { weight: 18 } }],
  [1, { of: 'mode', kind: 'regular', pattern: 'quick* washed', soft: { weight: 61, measure: 'edit' } }],
])('forces %i washed spins by %j', async (washed, rule) => {
  const floor = await planned(plant({ per: 'batch', ...rule }), order('B', 'thrice'));

  expect([floor.end - 3, floor.plan.status]).toEqual([washed, 'optimal']);
});

it.each([{ kind: 'allDifferent' }, { kind: 'interDistance', gap: 30 }])(
  'reports %j, which three spins of two kinds cannot meet',
  async (rule) => {
    const floor = await planned(plant({ per: 'batch', of: 'colour', ...rule }), order('B', 'thrice'));

    expect([floor.plan.violations.map(({ kind }) => kind), floor.rule('rule', 'B')?.status]).toEqual([
      ['rule'],
      'violated',
    ]);
  },
);

it('gives the bounds of a rule, what is done, what is planned and what is needed', async () => {
  const floor = await planned(
    plant({ per: 'batch', of: 'tonnes', kind: 'sum', min: 28 }),
    order('B', 'open'),
    ran('B/spin#1', 0, 1, { values: { tonnes: 9.25 } }),
  );

  expect(floor.plan.rules).toEqual([
    {
      rule: 'rule',
      scope: 'B',
      open: true,
      status: 'reachable',
      value: 19.75,
      min: 28,
      max: null,
      done: 9.25,
      planned: 10.5,
      needed: 8.25,
      over: 0,
    },
  ]);
  await floor.send(reading(1, 'B', 30));
  expect([floor.rule('rule', 'B'), floor.plan.violations]).toMatchObject([
    { open: false, status: 'violated', value: 9.25 },
    [],
  ]);
});

it('voids the rules of a cancelled batch', async () => {
  const floor = await planned(
    plant({ per: 'batch', of: 'tonnes', kind: 'sum', min: 25 }),
    order('B', 'thrice'),
    ran('B/spin#1', 0, 1),
    event(1, 'batch.cancelled', { batch: 'B' }),
  );

  expect([floor.plan.rules, floor.alerts]).toEqual([[], []]);
});

it('narrows a rule by recipe', async () => {
  const floor = await planned(
    plant({ per: 'day', of: 'tonnes', kind: 'sum', max: 99, recipe: 'once' }),
    orders('X'),
    order('B', 'thrice'),
  );

  expect(floor.rule('rule', '2027-03-01')?.value).toBe(10.5);
});

it('closes a campaign only once its batches are closed too', async () => {
  const rule = { per: 'campaign', of: 'colour', kind: 'average', max: 50 };
  const floor = await planned(
    plant(rule),
    order('B', 'open', { campaign: 'May' }),
    event(0, 'campaign.closed', { campaign: 'May' }),
  );
  // A third, washed, spin could still bring two quick ones down to 50.
  expect([floor.end, floor.rule('rule', 'May')]).toMatchObject([2, { open: true, status: 'reachable' }]);

  await floor.send(event(0, 'batch.closed', { batch: 'B' }));
  expect([floor.end, floor.rule('rule', 'May')]).toMatchObject([3, { open: false, status: 'met', value: 45 }]);
});

it("remembers a machine's last run after its batch has left", async () => {
  const rule = {
    per: 'resource',
    resource: 'centrifuge',
    of: 'mode',
    kind: 'stretch',
    spans: [{ value: 'quick', max: 1 }],
  };
  const floor = await planned(plant(rule), orders('XY'), told(1, 'finished', 'X/spin', { mode: 'quick' }));

  expect(floor.task('Y/spin').mode).toBe('washed');
});

describe('periods', () => {
  const counted = (per: string, rest: Written = {}) => plant({ per, of: 'tonnes', kind: 'sum', max: 100 }, rest);
  const finished = (...times: string[]) =>
    times.flatMap((time, index) => [
      { ...order(`B${index}`, 'once'), at: time },
      { ...told(0, 'finished', `B${index}/spin`, { mode: 'washed' }), at: time },
    ]);
  const totals = async (document: Written, ...times: string[]) =>
    (await planned(document, finished(...times))).plan.rules
      .filter(({ value }) => value)
      .map(({ scope, value, open }) => [scope, value, open]);

  it('counts a task that ends at midnight in the day before', async () => {
    expect(await totals(counted('day'), '2027-03-02T00:00', '2027-03-02T00:01')).toEqual([
      ['2027-03-01', 7, false],
      ['2027-03-02', 7, true],
    ]);
  });

  it('keeps work of no length out of a full day that is just over', async () => {
    const recipes = { load: [step('load', 0, undefined, { values: { tonnes: 6 } })] };
    const rules = { daily: { per: 'day', of: 'tonnes', kind: 'sum', max: 10 } };
    const orders = [order('A', 'load'), order('B', 'load')];
    const floor = await planned(written({}, recipes, { rules }), orders, ran('A/load', 9, 9), event(24, 'clock'));

    // Loading at midnight would make Monday's total 12, so it waits a minute.
    expect([floor.plan.status, floor.task('B/load').start]).toEqual(['optimal', '2027-03-02T00:01:00Z']);
  });

  it('lists the violation of a task that runs up to the close of a full day', async () => {
    const recipes = { load: [step('load', 1, undefined, { values: { tonnes: 6 } })] };
    const rules = { daily: { per: 'day', of: 'tonnes', kind: 'sum', max: 10 } };
    const work = [order('A', 'load'), order('B', 'load'), ...ran('A/load', 9, 10), told(23, 'started', 'B/load')];
    const floor = await planned(written({}, recipes, { rules }), work, event(24, 'clock'));

    expect(floor.plan.violations).toMatchObject([{ kind: 'rule', scope: '2027-03-01', excess: 2 }]);
    expect((await floor.send(event(24.5, 'clock'))).plan.status).toBe('optimal');
  });

  it('has 25 hours in the day when clocks go back', async () => {
    const times = ['2026-10-24T22:01Z', '2026-10-25T23:00Z'];
    expect(await totals(counted('day', { timeZone: 'Europe/Berlin' }), ...times)).toEqual([['2026-10-25', 14, false]]);
  });

  it('begins a week on Monday', async () => {
    expect(await totals(counted('week'), '2027-03-07T23:00', '2027-03-08T03:00')).toEqual([
      ['2027-03-01', 7, false],
      ['2027-03-08', 7, true],
    ]);
  });

  it('names a shift by its start', async () => {
    const shifts = { night: { from: '22:00', to: '06:00' } };
    const document = counted('shift', { shifts, timeZone: 'Australia/Brisbane' });
    expect(await totals(document, '2027-03-01T23:00', '2027-03-02T06:00', '2027-03-02T09:00')).toEqual([
      ['2027-03-01T12:00:00Z', 14, false],
    ]);
  });

  it('charges shortfall in every period that begins within the look-ahead', async () => {
    const planning = { objective: { shortfall: 2 }, lookAhead: '36h' };
    const floor = await planned(
      plant({ per: 'day', of: 'tonnes', kind: 'sum', min: 10 }, { planning }),
      event(1, 'clock'),
    );
    expect(floor.plan.objective.value).toBe(40);

    await floor.send(orders('XY'));
    expect([floor.plan.objective.value, floor.plan.tasks.filter(({ end }) => end > at(24)).length]).toEqual([0, 1]);
  });
});

it("analyses each rule in the plant's own words", () => {
  const rules = {
    ending: { per: 'batch', of: 'family', kind: 'regular', pattern: 'raw white' },
    cap: { per: 'day', of: 'tonnes', kind: 'sum', max: 9 },
  };
  const recipes = { once: [spin, step('dry', 1)] };

  expect(analyseRules(plantOf(written({ centrifuge: {} }, recipes, { rules })))).toMatchObject([
    { rule: 'ending', contractible: false, counterexample: { holds: ['raw', 'white'] } },
    { rule: 'cap', contractible: true },
  ]);
});
