import { whyTask } from '../answers/why-task';
import { plantOf } from '../document/read-plant';
import {
  at,
  event,
  Floor,
  order,
  planned,
  ran,
  refusalOf,
  step,
  told,
  voided,
  written,
  type Written,
} from '../testing/floor';
import { workListsOf } from '../views/work-lists';

const dairy = (fill: Written = {}, vat: Written = {}) =>
  written(
    { vat, filler: {} },
    { yoghurt: [step('set', 5, 'vat', { holds: true, family: 'plain' }), step('fill', 3, 'filler', fill)] },
    { planning: { objective: { tardiness: 1, makespan: 1 } } },
  );
const TWO = [order('A', 'yoghurt'), order('B', 'yoghurt')];
const kinds = (floor: Floor) => floor.plan.alerts.map(({ kind }) => kind);

describe('a step that empties a vessel', () => {
  it('keeps it while it runs, however long that takes, and the wash comes after', async () => {
    const floor = await planned(
      dairy({ empties: true }, { changeovers: [{ from: 'plain', to: 'plain', duration: '1h' }] }),
      TWO,
      ran('A/set', 0, 5),
      told(5, 'started', 'A/fill'),
    );
    expect([floor.span('B/set'), floor.task('A/set').holdsUntil]).toEqual([[9, 14], at(8)]);

    await floor.send(told(7, 'delayed', 'A/fill', { until: at(10) }));
    expect([floor.span('B/set'), floor.task('A/set').holdsUntil]).toEqual([[11, 16], at(10)]);

    await floor.send(told(9, 'finished', 'A/fill'));
    expect(floor.span('B/set')).toEqual([10, 15]);
  });

  it('is named as the reason for the wait', async () => {
    const floor = await planned(dairy({ empties: true }), TWO, told(0, 'started', 'A/set'));

    expect(whyTask(floor.situation, { batch: 'B', step: 'set' }).chain[0].message).toBe(
      'set of B starts on Mon 08:00: vat holds the product of set of A until fill of A has emptied it.',
    );
  });
});

describe('when that step is aborted', () => {
  const begun = () => planned(dairy(), TWO, ran('A/set', 0, 5), told(5, 'started', 'A/fill'));
  const abort = [told(6, 'aborted', 'A/fill'), told(6, 'deferred', 'A/fill', { until: at(9) })];

  it('the vessel waits for the new run', async () => {
    expect((await (await begun()).send(abort)).span('B/set')).toEqual([9, 14]);
  });

  it('a batch that has gone in meanwhile has the vessel to itself', async () => {
    const floor = await (await begun()).send(told(5.5, 'started', 'B/set'), abort);

    expect([floor.task('A/set').holdsUntil, floor.plan.violations, floor.alerts]).toEqual([at(5.5), [], []]);
  });
});

describe.each([
  ['its batch is cancelled', event(6, 'batch.cancelled', { batch: 'A', id: 'out' })],
  ['it is skipped', told(6, 'skipped', 'A/fill', { id: 'out' })],
])('when %s', (_, takenOut) => {
  const stranded = () => planned(dairy(), TWO, ran('A/set', 0, 5), takenOut);

  it('an alert asks for the emptying, and the plan allows as long as the step would have taken', async () => {
    const floor = await stranded();

    expect(floor.alerts).toEqual([
      'vat holds the product of A, and fill will not take it out. Empty it, and send vessel.emptied. The plan allows 3 h for that, until Mon 09:00.',
    ]);
    expect([
      floor.span('B/set'),
      floor.task('A/set').holdsUntil,
      workListsOf(floor.facts, floor.plan)[0].toEmpty,
    ]).toEqual([[9, 14], at(9), 'A']);
    expect(whyTask(floor.situation, { batch: 'B', step: 'set' }).chain[0]).toMatchObject({
      cause: 'vessel',
      resource: 'vat',
    });
  });

  it('the vessel is free as soon as it is reported empty, and taken again if that is voided', async () => {
    const floor = await (await stranded()).send(event(7, 'vessel.emptied', { resource: 'vat', id: 'empty' }));
    expect([floor.span('B/set'), floor.task('A/set').holdsUntil]).toEqual([[7, 12], at(7)]);

    expect((await floor.send(voided('empty'))).span('B/set')).toEqual([9, 14]);
  });

  it('it is an overrun after that time, and a start in it is unsafe', async () => {
    const floor = await (await stranded()).send(event(10, 'clock'));
    expect([floor.span('B/set'), kinds(floor)]).toEqual([[10, 15], ['overrun']]);

    expect((await floor.send(told(10, 'started', 'B/set'))).alerts).toEqual([
      'The start of set of B may be unsafe: vat holds the product of set of A.',
    ]);
  });

  it('the alert goes if that was a mistake', async () => {
    const floor = await stranded();
    const [{ id }] = floor.plan.alerts;

    expect((await floor.send(voided('out'))).plan.withdrawnAlerts).toEqual([id]);
  });
});

it('allows for the emptying from the end of a holder that still runs', async () => {
  const floor = await planned(dairy(), TWO, told(0, 'started', 'A/set'), event(1, 'batch.cancelled', { batch: 'A' }));

  expect([floor.span('B/set'), kinds(floor)]).toEqual([[8, 13], ['vessel']]);
});

describe('vessel sizes', () => {
  const SIZES = { small: { takes: { max: 10 } }, large: { takes: { min: 8, max: 30 } } };
  const set = (id: string, on: string[], hours = 2) => ({ id, on, duration: 60 * hours, fixedDuration: 60 * hours });
  const vats = (resources: Written = SIZES) =>
    written(resources, { base: { quantity: 1, steps: [set('set', ['small', 'large'])] } });
  const batch = (quantity: number) => order('B', 'base', { quantity });

  it('move a batch whose quantity changes to a vat that takes it', async () => {
    const floor = await planned(vats(), batch(5));
    expect(floor.task('B/set').on).toBe('small');

    expect((await floor.send(event(0, 'batch.changed', { batch: 'B', quantity: 20 }))).task('B/set').on).toBe('large');
  });

  it('refuse a batch, a change, a pin or a plant that leaves no vat', () => {
    const floor = new Floor(vats());
    const why = 'no machine for "set" takes 31: "small" takes up to 10 and "large" takes 8 to 30. Split the batch';
    expect(floor.refusal(batch(31))).toContain(why);

    floor.accept(batch(20));
    expect(floor.refusal(event(0, 'batch.changed', { batch: 'B', quantity: 31 }))).toContain(why);
    expect(floor.refusal(told(0, 'pinned', 'B/set', { on: 'small' }))).toContain('cannot be planned on "small"');
    expect(refusalOf(() => floor.facts.revise(plantOf(vats({ ...SIZES, large: { takes: { max: 15 } } }))))).toContain(
      '"B" no longer fits',
    );
  });

  it('rule out a route, and not its batch', async () => {
    const routes = [
      { id: 'quick', steps: [set('flash', ['small'], 1)] },
      { id: 'slow', steps: [set('soak', ['large'], 4)] },
    ];
    const floor = await planned(written(SIZES, { base: { quantity: 1, steps: [{ id: 'way', routes }] } }), batch(20));

    expect(floor.names).toEqual(['B/soak']);
  });

  it('take a start in the wrong vat, with an alert', async () => {
    const floor = await planned(vats(), batch(20), told(0, 'started', 'B/set', { on: 'small' }));

    expect(floor.alerts).toEqual(['The start of set of B may be unsafe: small takes up to 10, and the batch is 20.']);
  });
});
