import {
  at,
  event,
  order,
  planned,
  ran,
  reading,
  step,
  sugarHouse,
  told,
  written,
  type Written,
} from '../testing/floor';
import { howSure } from './how-sure';
import { answerSchemas } from './schema';
import { whatChanged } from './what-changed';
import { whatIf } from './what-if';
import { whenPromised } from './when-promised';
import { whyViolations } from './why-violations';

/** Each of these is proved long before. */
const EFFORT = { seconds: 60 };
const planning = { objective: { tardiness: 10, makespan: 1, change: 0.1 } };
const pan = (boil: Written = {}, rest: Written = {}) =>
  written({ pan: {} }, { sugar: [step('boil', 3, 'pan', boil)] }, { planning, ...rest });

function fitting<Answer>(name: keyof typeof answerSchemas, answer: Answer): Answer {
  expect(answerSchemas[name].parse(answer)).toEqual(answer);
  return answer;
}

describe('why a limit gave way', () => {
  const twoSteps = written({ pan: {} }, { sugar: [step('melt', 1), step('boil', 3, 'pan', { maxWait: 0 })] });

  it.each([
    [
      pan(),
      [order('X', 'sugar', { deadline: at(4) }), order('Y', 'sugar', { deadline: at(5) })],
      ['Move the deadline of Y to Mon 06:00.', 'Move the deadline of X to Mon 06:00.', 'Cancel X.'],
    ],
    [
      pan(),
      [
        order('X', 'sugar', { deadline: at(4) }),
        event(0, 'resource.down', { resource: 'pan', from: at(1), until: at(9) }),
      ],
      ['Move the deadline of X to Mon 12:00.', 'Call off the downtime of pan on Mon 01:00.'],
    ],
    [
      pan(),
      [order('X', 'sugar', { release: at(2) }), told(0, 'pinned', 'X/boil', { start: at(1) })],
      ['Unpin boil of X.', 'Release X now.'],
    ],
    [
      twoSteps,
      [order('X', 'sugar'), ...ran('X/melt', 0, 1), event(1, 'resource.down', { resource: 'pan', until: at(3) })],
      ['In the recipe, let boil of X wait 2 h longer.', 'Bring pan back now.'],
    ],
    [
      pan({ draws: { syrup: 4 } }, { tanks: { syrup: { level: 1.5 } } }),
      [order('X', 'sugar')],
      ['Deliver 2.5 to syrup on Mon 00:00.', 'Cancel X.'],
    ],
    [
      pan({ fills: { syrup: 4 } }, { tanks: { syrup: { capacity: 5, level: 2 } } }),
      [order('X', 'sugar')],
      ['Raise the capacity of syrup to 6.', 'Collect 1 from syrup on Mon 03:00.', 'Cancel X.'],
    ],
    [
      pan({ values: { tonnes: 4 } }, { rules: { quota: { per: 'batch', of: 'tonnes', kind: 'sum', min: 5 } } }),
      [order('X', 'sugar')],
      ['In the plant, lower the min of quota to 4, or make quota soft.'],
    ],
  ])('offers cures, and each that has events does cure (%#)', async (plant, events, wanted) => {
    const { violations } = fitting(
      'whyViolations',
      await whyViolations((await planned(plant, events)).situation, EFFORT),
    );

    expect(violations.map(({ cures }) => cures.map(({ message }) => message))).toEqual([wanted]);
    for (const cure of violations[0].cures.filter((each) => each.events.length > 0)) {
      const floor = await planned(plant, events);
      expect((await floor.send(cure.events.map((each) => ({ ...each, at: floor.plan.now })))).plan.violations).toEqual(
        [],
      );
    }
  });
});

describe('what changed', () => {
  it('names the event behind each task that came, went or moved', async () => {
    const floor = await planned(
      sugarHouse({ usually: 1 }, { planning }),
      order('B', 'sugar', { due: at(6) }),
      order('C', 'sugar', { release: at(50) }),
      ran('B/boil#1', 0, 3),
    );
    const before = floor.plan;
    await floor.send(
      ran('B/spin#1', 3, 4),
      reading(4, 'B', 60, { id: 'lab' }),
      event(4, 'batch.cancelled', { id: 'sales', batch: 'C' }),
    );
    const changes = fitting('changes', whatChanged(before, floor.plan, floor.log.slice(before.event)));

    expect(changes.added).toMatchObject([
      { step: 'boil', round: 2, because: ['lab'] },
      { step: 'spin', round: 2, because: ['lab'] },
    ]);
    expect(changes.dropped.map(({ batch, because }) => [batch, because])).toEqual(Array(3).fill(['C', ['sales']]));
    expect(changes.moved).toMatchObject([{ step: 'dry', minutes: 360, because: ['lab'] }]);
    expect(changes.message).toBe('2 tasks added, 3 tasks dropped and 1 task moved. Lateness rises by 5 h.');
  });

  it('finds nothing between a plan and itself', async () => {
    const { plan } = await planned(pan(), order('B', 'sugar'));

    expect(whatChanged(plan, plan, [])).toMatchObject({
      moved: [],
      batches: [],
      message: 'No task changes. Lateness stays the same.',
    });
  });
});

describe('what if', () => {
  const plant = pan(
    { values: { tonnes: 5 } },
    { rules: { output: { per: 'day', of: 'tonnes', kind: 'sum', min: 5 } } },
  );

  it('gives the difference in lateness and quotas, and stores nothing', async () => {
    const floor = await planned(plant, order('B', 'sugar', { due: at(20) }));
    const { tasks } = floor.plan;
    const { changes } = fitting(
      'whatIf',
      await whatIf(floor.situation, { type: 'resource.down', resource: 'pan', until: at(22) }, EFFORT),
    );

    expect(changes.batches).toEqual([{ id: 'B', before: { end: at(3), late: 0 }, after: { end: at(25), late: 300 } }]);
    expect(changes.rules[0]).toMatchObject({
      scope: '2027-03-01',
      before: { status: 'met' },
      after: { status: 'reachable', needed: 5 },
    });
    expect([floor.facts.count, (await floor.send()).plan.tasks]).toEqual([1, tasks]);
  });

  it('refuses what cannot happen', async () => {
    const floor = await planned(plant, order('B', 'sugar'));

    await expect(whatIf(floor.situation, [{ type: 'clock' }, { type: 'batch.closed', batch: 'C' }])).rejects.toThrow(
      '[1].batch: no batch is called "C"',
    );
  });
});

describe('when we can promise', () => {
  const promised = async (...events: Written[]) =>
    fitting(
      'promise',
      await whenPromised((await planned(pan(), events)).situation, { recipe: 'sugar', due: at(4) }, EFFORT),
    );

  it('goes ahead of an order that has time, and behind one that has none', async () => {
    const answer = await promised(order('tight', 'sugar', { due: at(4) }), order('slack', 'sugar', { due: at(9) }));

    expect(answer).toMatchObject({ end: at(6), endIfNothingMoves: at(9), proved: true, late: 120, violations: [] });
    expect(answer.message).toBe(
      'The new order can end on Mon 06:00. If no other task may move, it ends on Mon 09:00. That is 2 h later than asked.',
    );
    // The trial's deadlines are its own, so a window drawn from them would say nothing true of the plant.
    expect(answer.tasks).toMatchObject([{ start: at(3), earliest: at(0), latest: null }]);
  });

  it.each([
    ['an order that is late already', [order('B', 'sugar', { due: at(1) })], 6],
    ['a deadline', [order('B', 'sugar', { deadline: at(5.5) })], 6],
    ['a pin', [order('B', 'sugar'), told(0, 'pinned', 'B/boil', { start: at(2) })], 8],
    ['no order without a date', [order('B', 'sugar')], 3],
  ])('respects %s', async (_, events, end) => {
    expect((await promised(...events)).end).toBe(at(end));
  });

  it('tells where another batch must wait for the order to fill its tank', async () => {
    const recipes = {
      sugar: [step('boil', 1, undefined, { draws: { syrup: 4 } })],
      melt: [step('melt', 2, undefined, { fills: { syrup: 4 } })],
    };
    const floor = await planned(
      written({}, recipes, { tanks: { syrup: {} }, planning }),
      order('B', 'sugar', { due: at(1) }),
    );

    expect((await whenPromised(floor.situation, { recipe: 'melt' }, EFFORT)).message).toBe(
      'The new order can end on Mon 02:00. To keep a limit that ranks above dates, B ends 2 h later than it should.',
    );
  });

  it('tells of a limit that the order breaks wherever it goes', async () => {
    const floor = await planned(pan({ draws: { syrup: 4 } }, { tanks: { syrup: {} } }), event(0, 'clock'));

    expect((await whenPromised(floor.situation, { recipe: 'sugar' }, EFFORT)).violations).toMatchObject([
      { kind: 'tank' },
    ]);
    await expect(whenPromised(floor.situation, { recipe: 'sugar', size: 2 })).rejects.toThrow('size: unknown key.');
  });
});

describe('how sure', () => {
  // One round ends at 5 h, and each further one adds 6 h.
  const plant = sugarHouse({ usually: 1, atMost: 3 }, { planning });

  it('draws rounds at the stated rates, the same for the same seed', async () => {
    const { situation } = await planned(plant, order('B', 'sugar', { due: at(11) }));
    const ask = (seed: number) =>
      howSure(situation, { runs: 4000, again: { refine: [0.6, 0.5] } }, { ...EFFORT, seed });
    const answer = fitting('howSure', await ask(1));

    expect(answer).toMatchObject({ runs: 4000, batches: [{ plannedEnd: at(5), likelyEnd: at(11), safeEnd: at(17) }] });
    expect(answer.batches[0].chance).toBeCloseTo(1 - 0.6 * 0.5, 1);
    expect(await ask(1)).toEqual(answer);
    expect((await ask(2)).batches).not.toEqual(answer.batches);
  });

  it("learns the rates from the plant's own batches", async () => {
    const past = (id: string, ...purities: number[]) => [
      order(id, 'sugar'),
      ...purities.flatMap((purity, index) => [
        told(0, 'finished', `${id}/boil#${index + 1}`),
        reading(0, id, purity, { round: index + 1 }),
      ]),
    ];
    const floor = await planned(
      plant,
      past('P', 60, 30),
      past('Q', 60, 30),
      past('R', 60, 30),
      past('S', 30),
      [...'PQRS'].map((batch) => event(0, 'batch.cancelled', { batch })),
      order('B', 'sugar'),
    );
    const { rates, batches } = await howSure(floor.situation, {}, EFFORT);

    // Three of four went on after round 1 and none of three after round 2; the assumed 0.2 counts as one more batch.
    expect(rates).toEqual([{ recipe: 'sugar', loop: 'refine', again: [0.64, 0.05, 0], source: 'history', batches: 4 }]);
    expect(batches).toMatchObject([{ id: 'B', chance: null, likelyEnd: at(11) }]);
  });

  it('counts the wait behind the extra rounds of other batches', async () => {
    const floor = await planned(plant, order('X', 'sugar', { due: at(17) }), order('Y', 'sugar', { due: at(17) }));
    const { batches } = await howSure(floor.situation, { runs: 5, again: { 'sugar/refine': [1] } }, EFFORT);

    expect(batches.map(({ chance }) => chance)).toContain(0);
    await expect(howSure(floor.situation, { again: { refin: [1] } })).rejects.toThrow('Did you mean "refine"?');
  });
});
