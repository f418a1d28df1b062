import { whyTask } from '../answers/why-task';
import { whyViolations } from '../answers/why-violations';
import { plantOf } from '../document/read-plant';
import { at, event, Floor, hoursOf, order, planned, ran, step, told, written, type Written } from '../testing/floor';
import { timelineOf } from '../views/timeline';

const LATE = { planning: { objective: { tardiness: 10, makespan: 1 } } };
const DAYS = { days: { weekly: [{ from: '00:00', to: '08:00' }] } };

/** The dryer gives, and each packer takes, ten an hour. */
const silo = (tank: Written, work: Written = {}, packers: Written = {}) =>
  written(
    { dryer: {}, packers: { capacity: 2, ...packers } },
    {
      dry: { quantity: 10, steps: [step('dry', 1, 'dryer', { fills: { silo: 10 }, ...work })] },
      bags: { quantity: 10, steps: [step('pack', 1, 'packers', { draws: { silo: 10 }, ...work })] },
    },
    { tanks: { silo: tank }, calendars: DAYS, ...LATE },
  );
const GRADUAL = { gradual: true };
const dry = (id: string, quantity: number, rest = {}) => order(id, 'dry', { quantity, ...rest });
const bags = (id: string, quantity: number, rest = {}) => order(id, 'bags', { quantity, ...rest });
const dip = (hours: number, level: number) => event(hours, 'tank.measured', { tank: 'silo', level });

function levelAt(floor: Floor, hours: number) {
  const [from, to] = [0, 100].map((time) => Date.parse(at(time)));
  return timelineOf(floor.facts, floor.plan, from, to).tanks[0].levels.findLast((point) => hoursOf(point.at) <= hours)
    ?.level;
}

describe('a tank gives way only where waiting cannot help', () => {
  it('lets the last order go short, and the others wait for their sugar', async () => {
    const floor = await planned(
      silo({}),
      dry('D', 40),
      bags('soon', 40, { due: at(1) }),
      bags('Friday', 40, { release: at(96) }),
    );

    expect(floor.span('soon/pack')).toEqual([4, 8]);
    expect(floor.plan.violations).toMatchObject([{ kind: 'tank', batches: ['Friday'], excess: 40, level: -40 }]);
  });

  it('does so in a repair too, with no search', () => {
    const floor = new Floor(silo({}));
    floor.accept(
      Array.from({ length: 60 }, (_, n) => dry(`D${n}`, 10, { release: at(3 * n) })),
      Array.from({ length: 62 }, (_, n) => bags(`P${n}`, 10, { due: at(n) })),
    );
    const { violations } = JSON.parse(Buffer.from(floor.planner.repair().json).toString());

    expect(violations).toMatchObject([{ excess: 20, batches: expect.arrayContaining(['P60', 'P61']) }]);
    expect(hoursOf(violations[0].from)).toBeGreaterThanOrEqual(178);
  });

  it('keeps a fill back for the draw that makes room, although a later one must spill', async () => {
    const floor = await planned(
      silo({ capacity: 20, level: 20 }),
      dry('first', 20, { due: at(2) }),
      bags('P', 20, { release: at(5) }),
      dry('last', 20, { release: at(50) }),
    );

    expect([floor.span('first/dry'), floor.plan.violations[0].batches]).toEqual([[3, 5], ['last']]);
  });

  it('names the minimum, and the delivery that would keep it', async () => {
    const floor = await planned(silo({ level: 30, minimum: 15 }), bags('P', 20));
    const [{ message, cures }] = (await whyViolations(floor.situation, { seconds: 0 })).violations;

    expect(message).toContain('falls below its minimum on Mon 00:00, and is up to 5 short. P would go short.');
    expect(cures.map((cure) => cure.message)).toEqual([
      'Lower the minimum of silo to 10.',
      'Deliver 5 to silo on Mon 00:00.',
      'Cancel P.',
    ]);
  });
});

describe('a gradual flow', () => {
  it('follows a slower fill closely enough to end with it', async () => {
    const plant = silo({}, GRADUAL) as { recipes: Record<string, { steps: Written[] }> };
    plant.recipes.bags.steps[0].duration = 30;
    const floor = await planned(plant, dry('D', 40), bags('P', 40));

    expect([floor.span('P/pack'), floor.plan.status]).toEqual([[2, 4], 'optimal']);
    expect(whyTask(floor.situation, { batch: 'P', step: 'pack' }).chain[0]).toMatchObject({
      cause: 'tank',
      waitsFor: { batch: 'D' },
    });
  });

  it('stops while its task pauses, so the silo fills overnight', async () => {
    // The packer works 8 h a day and frees room for 80 on the first. Drying must not pass that before it goes on.
    const floor = await planned(
      silo({ capacity: 100, level: 100 }, { ...GRADUAL, pausable: true }, { calendar: 'days' }),
      dry('D', 160),
      bags('P', 160),
    );

    expect([floor.span('P/pack'), floor.span('D/dry'), floor.plan.violations]).toEqual([[0, 32], [16, 32], []]);
  });

  it('counts the breaks that are past too, for a planner that was not there', async () => {
    // At 02:00 on the second day 100 of the 160 are packed, where the clock alone would say 130. The rest takes 6 h.
    const plant = silo({ capacity: 160, level: 160 }, { ...GRADUAL, pausable: true }, { calendar: 'days' });
    const delivery = event(26, 'delivery.planned', { tank: 'silo', amount: 120, arrives: at(27) });
    const floor = await planned(plant, bags('P', 160), told(0, 'started', 'P/pack'), delivery);

    expect(floor.plan.violations).toMatchObject([{ kind: 'tank', excess: 10, from: at(27) }]);
  });

  it('is no shortage while a fill and a draw run side by side through an empty silo', async () => {
    const floor = await planned(
      silo({}, GRADUAL),
      dry('D', 70),
      bags('P', 70),
      told(0, 'started', 'D/dry'),
      told(0, 'started', 'P/pack'),
    );

    for (const minute of [7, 61, 133, 419]) {
      await floor.send(event(minute / 60, 'clock'));
      expect([floor.plan.violations, floor.alerts]).toEqual([[], []]);
    }
  });

  it('goes on from a dip with what is left, also once it has finished', async () => {
    const floor = await planned(
      silo({ level: 100 }, GRADUAL),
      bags('P', 100),
      told(0, 'started', 'P/pack'),
      dip(4, 65),
    );
    expect([2, 4, 7, 10].map((hours) => levelAt(floor, hours))).toEqual([80, 65, 35, 5]);

    await floor.send(told(10, 'finished', 'P/pack'), bags('Q', 6));
    expect(floor.plan.violations).toMatchObject([{ excess: 1, batches: ['Q'] }]);
  });

  it('follows reported progress, and stops at an abort', async () => {
    const floor = await planned(
      silo({ level: 100 }, GRADUAL),
      bags('P', 100),
      told(0, 'started', 'P/pack'),
      told(4, 'progressed', 'P/pack', { done: 20 }),
    );
    expect([levelAt(floor, 4), floor.span('P/pack'), floor.task('P/pack').done]).toEqual([80, [0, 12], 20]);

    await floor.send(told(6, 'aborted', 'P/pack', { done: 30 }), told(6, 'deferred', 'P/pack', { until: at(20) }));
    expect([levelAt(floor, 10), floor.span('P/pack'), levelAt(floor, 30)]).toEqual([70, [20, 27], 0]);
  });
});

describe('a flow at an instant', () => {
  const started = () =>
    planned(
      silo({ level: 100 }),
      bags('P', 100),
      dry('D', 50),
      told(0, 'started', 'P/pack'),
      told(0, 'started', 'D/dry'),
    );

  it('keeps the share that an aborted run has done, and gives the rest back', async () => {
    const floor = await started();
    await floor.send(
      told(3, 'aborted', 'P/pack', { done: 30 }),
      told(3, 'progressed', 'D/dry', { done: 20 }),
      told(3, 'aborted', 'D/dry'),
      ['P/pack', 'D/dry'].map((task) => told(3, 'deferred', task, { until: at(10) })),
    );

    expect([levelAt(floor, 4), floor.span('P/pack'), floor.span('D/dry'), levelAt(floor, 20)]).toEqual([
      90,
      [10, 17],
      [10, 13],
      50,
    ]);
  });

  it('counts done from the first start, over several aborts', async () => {
    const floor = await started();
    await floor.send(told(3, 'aborted', 'P/pack', { done: 30 }), told(3, 'started', 'P/pack'));
    expect(floor.span('P/pack')).toEqual([3, 10]);

    await floor.send(
      told(5, 'finished', 'D/dry'),
      told(5, 'aborted', 'P/pack', { done: 45 }),
      told(5, 'deferred', 'P/pack', { until: at(6) }),
    );
    expect([levelAt(floor, 5), floor.span('P/pack')]).toEqual([105, [6, 11.5]]);
  });

  it('is lost where nobody says how far the run came', async () => {
    const floor = await (await started()).send(told(3, 'aborted', 'P/pack'));

    expect(floor.plan.violations).toMatchObject([{ excess: 50, batches: ['P'] }]);
  });

  it('returns the difference when a running order is cut, whatever was measured meanwhile', async () => {
    const floor = await (await started()).send(dip(1, 2), event(2, 'batch.changed', { batch: 'P', quantity: 40 }));

    expect([levelAt(floor, 2), floor.span('P/pack')]).toEqual([62, [0, 4]]);
  });

  it('is what the finish says it was', async () => {
    const floor = await planned(silo({ level: 100 }), bags('P', 50), ran('P/pack', 0, 5, { draws: { silo: 56 } }));

    expect(levelAt(floor, 6)).toBe(44);
    expect(floor.refusal(told(5, 'finished', 'P/pack', { fills: { sillo: 1 } }))).toContain(
      'fills: no tank is called "sillo". Did you mean "silo"?',
    );
  });
});

describe('a changed plant document', () => {
  const delivering = (...deliveries: [number, number][]) =>
    silo({ deliveries: deliveries.map(([hours, amount]) => ({ at: at(hours), amount })) });

  it('leaves out only the deliveries that are still to come', async () => {
    const floor = await planned(delivering([1, 30], [9, 30]), event(2, 'clock'));
    for (const document of [delivering(), delivering([1, 30]), delivering()]) {
      floor.facts.revise(plantOf(document));
      expect(levelAt(await floor.send(), 20)).toBe(30);
    }
  });

  it('corrects a past delivery that it lists at the same time', async () => {
    const floor = await planned(delivering([1, 30]), event(2, 'clock'));
    floor.facts.revise(plantOf(delivering([1, 28])));

    expect(levelAt(await floor.send(), 20)).toBe(28);
  });

  it('goes by the time of the change on the wall clock, where no event need have come', () => {
    const floor = new Floor({ ...delivering([1, 30], [9, 30]), clock: 'wall' });
    floor.facts.revise(plantOf({ ...delivering(), clock: 'wall' }), Date.parse(at(2)));
    floor.plan = JSON.parse(Buffer.from(floor.planner.repair(Date.parse(at(2))).json).toString());

    expect(levelAt(floor, 20)).toBe(30);
  });
});
