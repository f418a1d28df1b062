import { whyTask } from '../answers/why-task';
import { plantOf } from '../document/read-plant';
import { event, hoursOf, named, order, planned, ran, refusalOf, step, told, voided, written } from '../testing/floor';
import { workListsOf } from '../views/work-lists';

const FAMILIES = ['nut', 'fruit', 'plain'];
const recipes = Object.fromEntries(FAMILIES.map((family) => [family, [step('fill', 1, 'filler', { family })]]));
const dairy = (changeovers, rest = {}, filler = {}) =>
  written({ filler: { changeovers, ...filler }, crew: {} }, recipes, rest);
const CLEAN = { to: 'plain', duration: '2h', uses: { crew: 1 } };
const DAYS = { calendars: { days: { weekly: [{ from: '08:00', to: '16:00' }] } } };
const AFTER_NUT = [order('N', 'nut'), order('P', 'plain'), ...ran('N/fill', 0, 1)];
const wash = (hours, what, rest = {}) => event(hours, `changeover.${what}`, { resource: 'filler', ...rest });
const listed = ({ plan }) =>
  plan.changeovers.map(({ from, to, start, end }) => [from, to, hoursOf(start), hoursOf(end)]);
const kinds = ({ plan }) => plan.alerts.map(({ kind }) => kind);

describe('the entry that applies', () => {
  it.each([
    [
      'names both sides',
      [{ duration: '5h' }, { to: 'plain', duration: '3h' }, { from: ['nut'], to: ['fruit', 'plain'], duration: '1h' }],
      1,
    ],
    ['names one side', [{ duration: '5h' }, { from: 'nut', duration: '2h' }], 2],
    [
      'is the longer of two that name as many',
      [
        { from: 'nut', duration: '2h' },
        { to: 'plain', duration: '3h' },
      ],
      3,
    ],
  ])('%s', async (_, changeovers, hours) => {
    expect(listed(await planned(dairy(changeovers), AFTER_NUT))).toEqual([['nut', 'plain', 1, 1 + hours]]);
  });

  it('is found too after a family that the machine does not know', async () => {
    const resources = { filler: { changeovers: [CLEAN] }, spare: {}, crew: {} };
    const plant = written(resources, { ...recipes, soy: [{ id: 'fill', duration: 60, on: 'spare', family: 'soy' }] });
    const floor = await planned(
      plant,
      order('S', 'soy'),
      order('P', 'plain'),
      told(0, 'started', 'S/fill', { on: 'filler' }),
    );

    expect(listed(floor)).toEqual([['soy', 'plain', 1, 3]]);
  });
});

describe('a changeover that is reported', () => {
  it('keeps its time and its crew, overruns, and can be taken back', async () => {
    const plant = written(
      { filler: { changeovers: [CLEAN] }, crew: {} },
      { ...recipes, sweep: [step('sweep', 1, 'crew')] },
    );
    const floor = await planned(plant, AFTER_NUT);

    await floor.send(wash(1, 'started'), event(2, 'batch.added', { batch: 'S', recipe: 'sweep' }));
    expect(floor.log.at(-2)).toMatchObject({ to: 'plain' });
    expect([listed(floor), floor.span('S/sweep')]).toEqual([[['nut', 'plain', 1, 3]], [3, 4]]);
    expect(workListsOf(floor.facts, floor.plan)[0]).toMatchObject({ setFor: 'plain', changingOver: true });
    expect(whyTask(floor.situation, named('P/fill')).chain).toMatchObject([{ cause: 'changeover' }]);

    await floor.send(event(4, 'clock'));
    expect([floor.span('P/fill'), kinds(floor)]).toEqual([[4, 5], ['overrun']]);

    await floor.send(voided('e5'));
    expect(floor.span('P/fill')).toEqual([6, 7]);
  });

  it('spares the next task the wash between two of its family, but not the one after', async () => {
    const plant = dairy([{ from: FAMILIES, to: FAMILIES, duration: '2h', uses: { crew: 1 } }]);
    const floor = await planned(plant, AFTER_NUT, order('Q', 'plain'), wash(3, 'finished', { to: 'plain' }));

    expect([floor.end, listed(floor)]).toEqual([7, [['plain', 'plain', 4, 6]]]);
  });

  it('makes a start unsafe only if that cuts it short', async () => {
    const start = (hours) => told(hours, 'started', 'P/fill');
    const after = async (...events) =>
      kinds(await planned(dairy([CLEAN]), AFTER_NUT, wash(1, 'started', { to: 'plain' }), events));

    expect(await after(start(2))).toEqual(['unsafe']);
    expect(await after(wash(2, 'finished'), start(2))).toEqual([]);
    expect(await after(start(3))).toEqual([]);
  });

  it('is refused with no family to go by, or one that the machine does not know', async () => {
    const floor = await planned(dairy([CLEAN]), event(0, 'clock'));

    expect(floor.refusal(wash(0, 'started'))).toContain('no task is planned on "filler"');
    expect(floor.refusal(wash(0, 'started', { to: 'plian' }))).toContain('Did you mean "plain"?');
    expect(floor.refusal(wash(0, 'started', { resource: 'crew', to: 'plain' }))).toContain('has no changeovers');
  });
});

describe('a changeover on shift', () => {
  it('frees its crew for the night', async () => {
    const filler = { calendar: 'days', changeovers: [{ ...CLEAN, onShift: true }] };
    const plant = written({ filler, crew: {} }, { ...recipes, sweep: [step('sweep', 16, 'crew')] }, DAYS);
    const sweep = event(15, 'batch.added', { batch: 'S', recipe: 'sweep' });
    const floor = await planned(plant, order('N', 'nut'), order('P', 'plain'), ran('N/fill', 14, 15), sweep);

    expect([listed(floor), floor.span('S/sweep')]).toEqual([[['nut', 'plain', 15, 33]], [16, 32]]);
  });

  it('has had only the working time since the last task, for a planner that was not there too', async () => {
    const plant = dairy([{ duration: '2h', onShift: true }], DAYS, { calendar: 'days' });
    const floor = await planned(
      plant,
      order('N', 'nut'),
      order('P', 'plain'),
      ran('N/fill', 14, 15),
      event(30, 'clock'),
    );

    expect(floor.span('P/fill')).toEqual([33, 34]);
  });
});

it('costs its price, and its minutes for as long as they are to do', async () => {
  const floor = await planned(
    dairy([{ ...CLEAN, cost: 400 }], { planning: { objective: { changeover: 1 } } }),
    AFTER_NUT,
  );
  expect(floor.plan.objective.value).toBe(520);

  await floor.send(wash(1, 'started'), event(2.5, 'clock'));
  expect(floor.plan.objective.value).toBe(30);
});

it('does not fall within a batch that a one-off step keeps in its vessel', async () => {
  const floor = await planned(dairy([{ from: FAMILIES, to: FAMILIES, duration: '2h' }]), order('P', 'plain'));
  const does = { duration: '1h', uses: { filler: 1 }, family: 'plain' };
  await floor.send(
    told(0, 'skipped', 'P/fill'),
    told(0, 'added', 'P/mix', { does: { ...does, holds: true } }),
    told(0, 'added', 'P/tint', { does }),
  );

  expect(floor.end).toBe(2);
});

describe('the plant', () => {
  const warnings = (changeovers) => plantOf(dairy(changeovers)).warnings.map(({ message }) => message);

  it('gets a warning for the pairs that it leaves free, unless it says that they are', () => {
    expect(warnings([CLEAN, { from: 'plain', duration: 5 }])).toEqual([
      '"nut" to "fruit" and "fruit" to "nut" have no changeover, though other pairs have. If that is meant, add the entry { duration: 0 }.',
    ]);
    expect(warnings([CLEAN, { duration: 0 }])).toEqual([]);
  });

  it('is refused if an entry stands for too many pairs', () => {
    const many = Array.from({ length: 400 }, (_, index) => `f${index}`);
    expect(refusalOf(() => plantOf(dairy([{ from: many, duration: 5 }])))).toContain('over 100000 pairs');
  });
});
