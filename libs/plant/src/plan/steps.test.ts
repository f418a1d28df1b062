import { whenPromised } from '../answers/when-promised';
import { whyTask } from '../answers/why-task';
import { plantOf } from '../document/read-plant';
import { at, event, Floor, named, order, planned, ran, refusalOf, step, told, written } from '../testing/floor';

const B = order('B', 'dough');
const objective = (terms) => ({ planning: { objective: terms } });

describe('a step with sameAs', () => {
  const MIX = { id: 'mix', duration: '2h', on: ['m1', 'm2'] };
  const bakery = (knead = {}) =>
    written({ m1: {}, m2: {}, m3: {} }, { dough: [MIX, { id: 'knead', duration: '1h', sameAs: 'mix', ...knead }] });
  const machines = (floor) => floor.plan.tasks.map(({ on }) => on);

  it('takes the earlier step along to the machine that it is pinned to, or can use', async () => {
    expect(machines(await planned(bakery(), B, told(0, 'pinned', 'B/knead', { on: 'm2' })))).toEqual(['m2', 'm2']);
    expect(machines(await planned(bakery({ on: ['m2', 'm3'] }), B))).toEqual(['m2', 'm2']);
  });

  it('follows the floor to a machine that the recipe does not list', async () => {
    expect(machines(await planned(bakery(), B, told(0, 'started', 'B/mix', { on: 'm3' })))).toEqual(['m3', 'm3']);
  });

  it('goes by its own round', async () => {
    const steps = [MIX, { id: 'knead', duration: '1h', sameAs: 'mix' }];
    const plant = written({ m1: {}, m2: {} }, { dough: [{ id: 'fold', repeat: { atLeast: 2 }, steps }] });
    const floor = await planned(
      plant,
      B,
      told(0, 'started', 'B/mix#1', { on: 'm2' }),
      told(0, 'pinned', 'B/mix#2', { on: 'm1' }),
    );

    expect(machines(floor)).toEqual(['m2', 'm2', 'm1', 'm1']);
  });

  it.each([
    [{ sameAs: 'mx' }, 'no earlier step is called "mx". Did you mean "mix"?'],
    [{ on: ['m3'] }, '"mix" runs on "m1" and "m2", and this step never does'],
  ])('is refused with %j', (knead, words) => expect(refusalOf(() => plantOf(bakery(knead)))).toContain(words));
});

describe('a step with startsAfter', () => {
  const kitchen = (cook = {}, pack = {}) =>
    written(
      { pan: {}, line: {} },
      { dough: [step('cook', 4, 'pan', cook), step('pack', 3, 'line', { startsAfter: '30m', ...pack })] },
    );

  it('follows the step before it through a delay, running or not', async () => {
    const floor = await planned(
      kitchen(),
      B,
      told(0, 'started', 'B/cook'),
      told(0.5, 'delayed', 'B/cook', { until: at(5) }),
    );
    expect(floor.span('B/pack')).toEqual([2, 5]);
    expect(whyTask(floor.situation, named('B/pack')).chain[0].message).toContain('cannot end before it');

    await floor.send(told(2, 'started', 'B/pack'), told(3, 'delayed', 'B/cook', { until: at(7) }));
    expect([floor.span('B/pack'), floor.alerts]).toEqual([[2, 7], []]);
  });

  it.each([
    [{}, { minWait: '1h' }, 'Keep one kind'],
    [{}, { maxWait: '1h' }, 'Keep one kind'],
    [{ holds: true }, {}, '"cook" before it holds its product'],
  ])('is refused with %j and %j', (cook, pack, words) =>
    expect(refusalOf(() => plantOf(kitchen(cook, pack)))).toContain(words),
  );
});

it('makes whole loads, of the recipe and of what an abort leaves', async () => {
  const bake = step('bake', 1.5, 'oven', { load: 40, fixedDuration: '30m' });
  const floor = await planned(written({ oven: {} }, { dough: { quantity: 120, steps: [bake] } }), B);
  expect(floor.span('B/bake')).toEqual([0, 3.5]);

  await floor.send(told(0, 'started', 'B/bake'), told(2, 'aborted', 'B/bake', { done: 70 }));
  expect(floor.span('B/bake')).toEqual([2, 4.5]);
});

describe('waiting', () => {
  const line = (terms) => written({ pan: {} }, { dough: [step('bake', 1, 'pan')] }, objective(terms));

  it('is placed by a repair alone, in a plant of any size', () => {
    const floor = new Floor(line({ tardiness: 1, earliness: 1 }));
    // Three orders for each due date are cheapest with one early, one on time and one late.
    floor.accept(
      Array.from({ length: 900 }, (_, index) =>
        order(`B${index}`, 'dough', { due: at(10 + 10 * Math.floor(index / 3)) }),
      ),
    );

    expect(floor.planner.repair().score.cost).toBe(300 * 120);
  });

  it('is explained, counts once it is past, and is no part of a promise', async () => {
    const floor = await planned(line({ earliness: 2, flow: 1 }), order('B', 'dough', { due: at(9) }));
    expect([floor.span('B/bake')[1] >= 9, floor.plan.objective.value]).toEqual([true, 60]);
    expect(whyTask(floor.situation, named('B/bake')).chain).toMatchObject([{ cause: 'earliness' }]);
    expect((await whenPromised(floor.situation, { recipe: 'dough', due: at(5) })).end).toBe(at(1));

    await floor.send(ran('B/bake', 6, 8), event(9, 'clock'));
    expect(floor.plan.objective.value).toBe(2 * 60 + 120);
  });
});
