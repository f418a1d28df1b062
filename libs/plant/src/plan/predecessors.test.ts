import { whyTask } from '../answers/why-task';
import { plantOf } from '../document/read-plant';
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

describe('a batch after others', () => {
  const plant = written({ pans: { capacity: 3 } }, { sugar: [step('boil', 2, 'pans', { minWait: '5h' })] });
  const after = (batch: string, ...ids: string[]) => event(0, 'batch.changed', { batch, after: ids });
  const THREE = ['A', 'B', 'C'].map((id) => order(id, 'sugar'));

  it('starts when the last of them ends, whichever was ordered first', async () => {
    const floor = await planned(plant, THREE, after('A', 'B', 'C'), after('B', 'C'));

    expect([floor.span('A/boil'), floor.batch('A')?.after]).toEqual([
      [4, 6],
      ['B', 'C'],
    ]);
    expect(whyTask(floor.situation, { batch: 'A', step: 'boil' }).chain.map(({ message }) => message)).toEqual([
      'boil of A starts on Mon 04:00: it follows boil of B.',
      'boil of B starts on Mon 02:00: it follows boil of C.',
      'boil of C starts on Mon 00:00: that is now.',
    ]);
  });

  it('follows their delays, and is let go by their cancellation', async () => {
    const floor = await planned(
      plant,
      THREE,
      after('A', 'B', 'C'),
      told(0, 'started', 'B/boil'),
      told(1, 'delayed', 'B/boil', { until: at(3) }),
      told(1, 'deferred', 'C/boil', { until: at(9) }),
    );
    expect(floor.span('A/boil')).toEqual([11, 13]);
    expect(whyTask(floor.situation, { batch: 'C', step: 'boil' }).chain[0].cause).toBe('deferred');

    expect((await floor.send(event(1, 'batch.cancelled', { batch: 'C' }))).span('A/boil')).toEqual([3, 5]);
  });

  it('is refused in a circle, also one that a void would close', () => {
    const floor = new Floor(plant);
    floor.accept(THREE, after('A', 'B'), after('B', 'C'));

    expect(floor.refusal(after('C', 'A'))).toContain('"C" after "A" after "B" after "C"');
    expect(floor.refusal(order('D', 'sugar', { after: 'D' }))).toContain('"D" after "D"');
    expect(floor.refusal(after('C', 'a'))).toContain('after: no batch is called "a". Did you mean "A"?');
    floor.accept({ ...after('A'), id: 'freed' }, after('C', 'A'));
    expect(floor.refusal(voided('freed'))).toContain('would wait for each other');
  });

  it('may still be started too soon, with an alert', async () => {
    const floor = await planned(plant, THREE, after('A', 'B'), told(0, 'started', 'A/boil'));

    expect([floor.alerts, floor.end]).toEqual([['A has started before the end of B.'], 2]);
  });
});

describe('a spawn after a step', () => {
  const loop = {
    id: 'refine',
    repeat: { usually: 2, atMost: 3, while: { reading: 'purity', above: 40 } },
    steps: [step('spin', 2, 'centrifuge')],
  };
  const house = (spawn: Written = {}, again: Written[] = []) =>
    written(
      { centrifuge: {}, melter: {} },
      {
        sugar: { steps: [loop], spawns: [{ recipe: 'remelt', after: 'spin', ...spawn }] },
        remelt: { steps: [step('melt', 1, 'melter')], spawns: again },
      },
    );
  const B = order('B', 'sugar');

  it('is planned with each round, is expected where that is, and goes with it', async () => {
    const floor = await planned(house(), B);
    expect(
      [1, 2].map((round) => [
        floor.span(`B/remelt-${round}/melt`)[0] >= 2 * round,
        floor.task(`B/remelt-${round}/melt`).expected,
      ]),
    ).toEqual([
      [true, undefined],
      [true, true],
    ]);

    await floor.send(ran('B/spin#1', 0, 2), reading(2, 'B', 30));
    expect(floor.plan.batches.map(({ id }) => id)).toEqual(['B', 'B/remelt-1']);
  });

  it('holds its cause back, where it could not start in time', async () => {
    const floor = await planned(
      house({ startWithin: '30m' }),
      B,
      event(0, 'resource.down', { resource: 'melter', until: at(10) }),
    );

    expect([floor.span('B/spin#1')[1] >= 9.5, floor.span('B/remelt-1/melt'), floor.plan.violations]).toEqual([
      true,
      [10, 11],
      [],
    ]);
  });

  it('that spawns its own kind is planned one generation ahead', async () => {
    const floor = await planned(house({}, [{ id: 'more', recipe: 'remelt', after: 'melt' }]), order('R', 'remelt'));
    expect(floor.names).toEqual(['R/melt', 'R/more/melt']);

    expect((await floor.send(ran('R/melt', 0, 1))).names).toEqual(['R/melt', 'R/more/melt', 'R/more/more/melt']);
  });

  it('leaves its name to an order, as logs from before it was planned ahead may need', async () => {
    const floor = await planned(house(), B, order('B/remelt-1', 'sugar'), ran('B/spin#1', 0, 2));

    expect([floor.batch('B/remelt-1')?.recipe, floor.batch('B/remelt-1+')?.spawnedBy]).toEqual(['sugar', 'B']);
  });

  it('goes with a plant document that no longer has it', async () => {
    const floor = await planned(house(), B);
    floor.facts.revise(plantOf(written({ centrifuge: {} }, { sugar: [loop] })));

    expect((await floor.send()).names).toEqual(['B/spin#1', 'B/spin#2']);
  });
});

it("takes out a parent's remaining tasks for a spawn instead of them, for as long as its cause stands", async () => {
  const white = {
    steps: [
      step('dry', 1),
      step('bin', 1, undefined, { awaits: { reading: 'purity', above: 99 }, values: { tonnes: 9 } }),
    ],
    spawns: [{ recipe: 'remelt', when: { reading: 'purity', below: 99 }, instead: true }],
  };
  const rules = { least: { per: 'batch', of: 'tonnes', kind: 'sum', min: 9 } };
  const floor = await planned(
    written({}, { white, remelt: [step('melt', 1)] }, { rules }),
    order('W', 'white'),
    ran('W/dry', 0, 1),
    reading(2, 'W', 90),
  );
  expect([floor.names, floor.batch('W')?.replaced, floor.plan.alerts.map(({ kind }) => kind)]).toEqual([
    ['W/dry', 'W/remelt/melt'],
    true,
    ['failed'],
  ]);

  expect((await floor.send(reading(3, 'W', 99.5))).names).toEqual(['W/dry', 'W/bin']);
});
