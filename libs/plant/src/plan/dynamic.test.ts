import { at, event, order, planned, ran, reading, step, sugarHouse, told, voided, written } from '../testing/floor';

const B = order('B', 'sugar');

describe('spawned work', () => {
  const plant = (spawn: object) =>
    written(
      { pan: {} },
      {
        sugar: { steps: [step('boil', 2, 'pan')], spawns: [{ recipe: 'rework', ...spawn }] },
        rework: [step('melt', 1, 'pan')],
      },
      { planning: { objective: { tardiness: 1, makespan: 1 } } },
    );

  it('follows a step, and starts in time even where that makes an order late', async () => {
    const floor = await planned(plant({ after: 'boil', startWithin: '30m' }), B);
    expect(floor.names).toEqual(['B/boil', 'B/rework/melt']);

    await floor.send(ran('B/boil', 0, 2), order('rush', 'sugar', { due: at(4) }));
    expect([floor.span('B/rework/melt'), floor.batch('rush')?.late, floor.batch('B/rework')?.spawnedBy]).toEqual([
      [2, 3],
      60,
      'B',
    ]);

    await floor.send(event(4, 'clock'));
    expect(floor.plan.violations).toMatchObject([{ kind: 'maxWait', batch: 'B/rework', excess: 90 }]);
  });

  it('follows a reading, and goes with its correction unless it has started', async () => {
    const floor = await planned(
      plant({ when: { reading: 'purity', below: 90 }, dueWithin: '2h' }),
      B,
      ran('B/boil', 0, 2),
      reading(3, 'B', 80),
    );
    expect(floor.batch('B/rework')?.due).toBe(at(5));
    expect((await floor.send(reading(3, 'B', 95, { id: 'again' }))).names).toEqual(['B/boil']);
    expect((await floor.send(voided('again'))).names).toEqual(['B/boil', 'B/rework/melt']);
    expect((await floor.send(told(3, 'started', 'B/rework/melt'), reading(4, 'B', 95))).names).toHaveLength(2);
  });
});

describe('one-off and skipped steps', () => {
  const extra = (rest: object) =>
    told(1, 'added', 'B/wash', { does: { duration: '2h', uses: { centrifuge: 1 } }, ...rest });

  it.each([
    [{ after: 'boil', afterRound: 1 }, [3, 5]],
    [{ after: 'refine' }, [10, 12]],
    [{}, [11, 13]],
  ])('puts a step added with %j in its place', async (place, span) => {
    const floor = await planned(sugarHouse(), B, told(0, 'started', 'B/boil#1'), extra(place));

    expect([floor.span('B/wash'), floor.end]).toEqual([span, 13]);
  });

  it('closes the gap of a skipped step', async () => {
    const floor = await planned(sugarHouse(), B, told(0, 'skipped', 'B/spin#1'));

    expect([floor.names.includes('B/spin#1'), floor.span('B/boil#2')]).toEqual([false, [3, 8]]);
  });

  it('refuses a step that no plan could hold', async () => {
    const floor = await planned(sugarHouse(), B);

    expect(floor.refusal(extra({ does: { duration: 5, uses: { pan: 2 } } }))).toContain('does: this needs 2 of "pan"');
  });
});

describe('routes', () => {
  const routes = [
    { id: 'direct', steps: [step('press', 2, 'press')] },
    { id: 'slow', steps: [step('settle', 2), step('decant', 1)] },
  ];
  const plant = written({ press: {} }, { sugar: [{ id: 'clarify', routes }, step('pack', 1)] });

  it('takes the slow one when the quick one is busy', async () => {
    const floor = await planned(plant, B, order('C', 'sugar'));

    expect(floor.plan.tasks.flatMap(({ route }) => route ?? []).sort()).toEqual(['direct', 'slow', 'slow']);
    expect(floor.end).toBe(4);
  });

  it.each([told(0, 'started', 'B/settle'), told(0, 'pinned', 'B/decant', { start: at(2) })])(
    'keeps to the route of %j',
    async (settling) => {
      expect((await planned(plant, B, settling)).names).toEqual(['B/settle', 'B/decant', 'B/pack']);
    },
  );
});

it('scales durations, values and tank amounts by quantity', async () => {
  const boil = step('boil', 3, 'pan', { fixedDuration: '1h', values: { tonnes: 10, colour: 40 }, fills: { tank: 8 } });
  const rules = {
    output: { per: 'batch', of: 'tonnes', kind: 'sum', min: 1 },
    shade: { per: 'batch', of: 'colour', kind: 'maximum', max: 50 },
  };
  const plant = written(
    { pan: {} },
    { sugar: { quantity: 60, unscaled: 'colour', steps: [boil] } },
    { rules, tanks: { tank: { capacity: 10 } } },
  );
  const floor = await planned(plant, order('B', 'sugar', { quantity: 90 }));

  expect([floor.end, floor.rule('output', 'B')?.value, floor.rule('shade', 'B')?.value]).toEqual([4, 15, 40]);
  expect(floor.plan.violations).toMatchObject([{ kind: 'tank', level: 12 }]);
  await floor.send(event(0, 'batch.changed', { batch: 'B', quantity: 20 }));
  expect([floor.end, floor.rule('output', 'B')?.value, floor.plan.status]).toEqual([100 / 60, 3.333, 'optimal']);
});

it('lists changeovers as work, and gives the one crew one at a time', async () => {
  const pan = { changeovers: [{ from: 'dark', to: 'light', duration: '1h', uses: { crew: 1 } }] };
  const recipe = (on: string) => [step('dark', 1, on, { family: 'dark' }), step('light', 1, on, { family: 'light' })];
  const floor = await planned(
    written({ p: pan, q: pan, crew: {} }, { p: recipe('p'), q: recipe('q') }),
    order('P', 'p'),
    order('Q', 'q'),
  );

  expect(floor.plan.changeovers.map(({ start, end }) => [start, end]).sort()).toEqual([
    [at(1), at(2)],
    [at(2), at(3)],
  ]);
  expect(floor.plan.changeovers[0]).toMatchObject({
    resource: 'p',
    from: 'dark',
    to: 'light',
    crew: ['crew'],
    before: { batch: 'P', step: 'light' },
  });
  expect(floor.end).toBe(4);
});

it('changes over after a task of no length only once that has overrun', async () => {
  const pan = { changeovers: [{ from: 'dark', to: 'light', duration: '2h' }] };
  const recipes = {
    dark: [step('sample', 0, 'pan', { family: 'dark' })],
    light: [step('boil', 1, 'pan', { family: 'light' })],
  };
  const floor = await planned(
    written({ pan }, recipes),
    order('D', 'dark'),
    order('L', 'light'),
    told(0, 'started', 'D/sample'),
  );
  expect(floor.span('L/boil')).toEqual([0, 1]);
  expect((await floor.send(event(1, 'clock'))).span('L/boil')).toEqual([3, 4]);
});

it('blocks a vessel until the next step starts', async () => {
  const plant = written(
    { pan: {}, centrifuge: {} },
    {
      sugar: [step('boil', 1, 'pan', { holds: true }), step('spin', 1, 'centrifuge')],
      syrup: [step('boil', 5, 'pan')],
    },
  );
  const floor = await planned(
    plant,
    B,
    ran('B/boil', 0, 1),
    event(1, 'resource.down', { resource: 'centrifuge', until: at(4) }),
    order('C', 'syrup'),
  );

  expect([floor.task('B/boil').holdsUntil, floor.span('C/boil')]).toEqual([at(4), [4, 9]]);
});

it('shows a step as waiting for the laboratory until a good reading is in', async () => {
  const plant = written(
    {},
    {
      sugar: [
        step('boil', 2),
        step('pack', 1, undefined, { awaits: { reading: 'purity', above: 99, usually: '30m' } }),
      ],
    },
  );
  const floor = await planned(plant, B, reading(0, 'B', 100), ran('B/boil', 0.5, 2));
  const pack = () => [floor.task('B/pack').waitingFor, floor.task('B/pack').start];
  expect(pack()).toEqual(['purity', at(2.5)]);

  await floor.send(reading(5, 'B', 98));
  expect(pack()).toEqual(['purity', at(5.5)]);
  await floor.send(reading(6, 'B', 99.5));
  expect(pack()).toEqual([undefined, at(6)]);
});

it('has less capacity on a lean shift', async () => {
  const shifts = { night: { from: '22:00', to: '06:00' } };
  const floor = await planned(
    written({ crew: { capacity: 3, byShift: { night: 1 } } }, { sugar: [step('pack', 6, 'crew')] }, { shifts }),
    [...'WXYZ'].map((id) => order(id, 'sugar')),
  );

  expect(floor.plan.tasks.map(({ start }) => start).sort()).toEqual([at(0), at(6), at(6), at(6)]);
});

it('waits for a delivery, and counts it once', async () => {
  const tanks = { syrup: { capacity: 20, deliveries: [{ at: at(3), amount: 10 }] } };
  const floor = await planned(
    written({}, { sugar: [step('boil', 1, undefined, { draws: { syrup: 10 } })] }, { tanks }),
    B,
  );
  expect(floor.span('B/boil')).toEqual([3, 4]);

  await floor.send(
    ran('B/boil', 3, 4),
    order('C', 'sugar'),
    event(4, 'delivery.planned', { tank: 'syrup', amount: 10, arrives: at(8) }),
  );
  expect(floor.span('C/boil')).toEqual([8, 9]);
  await floor.send(event(5, 'tank.measured', { tank: 'syrup', level: 10.5 }));
  expect([floor.span('C/boil'), floor.plan.violations.map(({ message }) => message)]).toEqual([[5, 6], []]);
});
