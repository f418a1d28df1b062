import { plantOf } from '../document/read-plant';
import { documentOf, PlantPlanner } from '../planner/plant-planner';
import { Dice, seeds } from '../testing/dice';
import {
  at,
  event,
  Floor,
  order,
  planned,
  ran,
  reading,
  refusalOf,
  step,
  sugarHouse,
  told,
  voided,
  written,
} from '../testing/floor';
import { Facts } from './facts';

const B = order('B', 'sugar');
const pans = written(
  { 'pan 1': {}, 'pan 2': {}, spare: {} },
  { sugar: [{ id: 'boil', duration: '2h', on: ['pan 1', 'pan 2'] }] },
);

describe('late, doubled and out of order', () => {
  it('acknowledges an id that it has seen, whatever it says now', async () => {
    const floor = await planned(sugarHouse(), { ...B, id: 'one' }, { ...B, id: 'one' });

    expect(floor.accept({ id: 'one', type: 'nonsense' }).events).toEqual([]);
    expect((await floor.send()).plan.event).toBe(1);
  });

  it('works a start back from a finish, until the start is reported', async () => {
    const floor = await planned(sugarHouse(), B, told(4, 'finished', 'B/boil#1'));
    expect(floor.span('B/boil#1')).toEqual([1, 4]);

    await floor.send(told(0.5, 'started', 'B/boil#1'));
    expect([floor.span('B/boil#1'), floor.task('B/boil#1').state, floor.plan.now]).toEqual([[0.5, 4], 'done', at(4)]);
  });

  it('ends a task that overruns now', async () => {
    const floor = await planned(
      sugarHouse(),
      B,
      told(0, 'started', 'B/boil#1'),
      told(1, 'delayed', 'B/boil#1', { until: at(5) }),
    );
    expect(floor.span('B/boil#1')).toEqual([0, 5]);
    expect((await floor.send(event(7, 'clock'))).span('B/boil#1')).toEqual([0, 7]);
  });

  it('keeps a step planned whose follower was reported first', async () => {
    const floor = await planned(sugarHouse(), B, told(3, 'started', 'B/spin#1'));

    expect(floor.task('B/boil#1').state).toBe('planned');
    expect(floor.alerts[0]).toMatch(/^No start of boil 1 of B was reported before spin 1 of B/);
  });

  it.each(seeds(12))('gives the same plan for any order of arrival (seed %i)', async (seed) => {
    const day = [
      ...ran('B/boil#1', 0, 3.5),
      ...ran('B/spin#1', 4, 5),
      reading(5.2, 'B', 30),
      reading(5.4, 'B', 70),
      told(5.5, 'started', 'B/boil#2'),
      told(6, 'delayed', 'B/boil#2', { until: at(14) }),
      told(7, 'delayed', 'B/boil#2', { until: at(12) }),
      event(1, 'batch.changed', { batch: 'B', due: at(30), weight: 2 }),
      event(2, 'batch.changed', { batch: 'B', due: at(10) }),
      told(3, 'pinned', 'B/dry', { start: at(40) }),
      told(4, 'unpinned', 'B/dry'),
      event(6, 'resource.down', { resource: 'centrifuge', until: at(50) }),
      event(7, 'resource.up', { resource: 'centrifuge' }),
    ];
    const dice = new Dice(seed);
    const events = dice
      .shuffled([...day, ...day.filter(() => dice.chance(0.3))])
      .map((each) => ({ ...each, id: String(day.indexOf(each)) }));
    const [inOrder, shuffled] = [await planned(sugarHouse(), B, day), await planned(sugarHouse(), B, events)];

    expect([inOrder.end, inOrder.batch('B')?.late]).toEqual([14, 240]);
    expect({ ...shuffled.plan, alerts: [] }).toEqual({ ...inOrder.plan, alerts: [] });
  });
});

describe('the log', () => {
  it('stores the machine of the plan, and times in UTC with their seconds', async () => {
    const floor = await planned(
      { ...pans, timeZone: 'Australia/Brisbane' },
      B,
      told(0, 'pinned', 'B/boil', { on: 'pan 2' }),
    );
    await floor.send({ ...told(0, 'started', 'B/boil'), at: '2027-03-01T11:00:45' });

    expect(floor.log[2]).toEqual({
      id: 'e3',
      at: '2027-03-01T01:00:45Z',
      type: 'task.started',
      batch: 'B',
      step: 'boil',
      on: 'pan 2',
    });
    expect(floor.span('B/boil')).toEqual([1, 3]);
    const restored = new Facts(floor.facts.plant);
    restored.restore(floor.log);
    expect(documentOf(new PlantPlanner(restored).repair()).tasks).toEqual(floor.plan.tasks);
  });

  it('takes a start on a machine that the recipe does not list', async () => {
    expect((await planned(pans, B, told(0, 'started', 'B/boil', { on: 'spare' }))).task('B/boil').on).toBe('spare');
  });

  it('takes an array whole or not at all', async () => {
    const floor = new Floor(pans);

    expect(floor.refusal(B, order('C', 'suger'))).toBe(
      '[1].recipe: no recipe is called "suger". Did you mean "sugar"?',
    );
    expect((await floor.send(order('C', 'sugar'))).names).toEqual(['C/boil']);
    expect(floor.plan.event).toBe(1);
  });

  it('keeps any text as an id', async () => {
    const ids = ['__proto__', 'Süd "7"', '糖\\', ' x '];
    const plant = written(
      Object.fromEntries(ids.map((id) => [id, {}])),
      Object.fromEntries(ids.map((id) => [id, [{ id, duration: 5, on: id }]])),
    );
    const floor = await planned(
      plant,
      ids.map((id) => order(id, id)),
    );

    expect(floor.plan.tasks.map(({ batch, step, on }) => [batch, step, on])).toEqual(ids.map((id) => [id, id, id]));
  });
});

describe('what cannot have happened', () => {
  it.each([
    [told(1, 'started', 'b/dry'), 'batch: no batch is called "b". Did you mean "B"?'],
    [B, 'batch: there is already a batch "B".'],
    [told(1, 'started', 'B/drying'), 'step: "B" has no step "drying".'],
    [told(1, 'started', 'B/boil'), 'round: this is missing'],
    [told(1, 'started', 'B/dry#1'), 'round: "dry" is in no loop'],
    [told(1, 'started', 'B/boil#5'), 'round: "refine" has at most 4 rounds.'],
    [told(1, 'finished', 'B/boil#1'), 'at: this task started later, on Mon 2027-03-01 02:00.'],
    [told(3, 'delayed', 'B/boil#1', { until: at(1) }), 'until: this task started later'],
    [told(3, 'skipped', 'B/boil#1'), 'type: this task has started'],
    [told(3, 'aborted', 'B/dry'), 'type: this task has not started'],
    [told(3, 'pinned', 'B/dry'), 'start: this is missing.'],
    [told(3, 'pinned', 'B/dry', { on: 'pan' }), 'on: "dry" cannot be planned on "pan".'],
    [told(3, 'started', 'B/dry', { mode: 'fast' }), 'mode: "dry" has no mode "fast".'],
    [event(3, 'round.added', { batch: 'B', loop: 'refin' }), 'loop: "B" has no loop "refin". Did you mean "refine"?'],
    [event(3, 'batch.changed', { batch: 'B' }), 'this changes nothing.'],
    [event(3, 'batch.changed', { batch: 'B', dedline: at(9) }), 'dedline: unknown key. Did you mean "deadline"?'],
    [event(3, 'batch.changed', { batch: 'B', quantity: 2 }), 'quantity: the recipe "sugar" does not say what quantity'],
    [event(3, 'batch.changed', { batch: 'B', release: '2207-03-01' }), 'release: this is over 5 years from'],
    [event(3, 'resource.down', { resource: 'pan', until: at(2) }), 'until: this is before "at".'],
    [event(3, 'resource.down', { resource: 'pan', until: at(9), units: 2 }), 'units: "pan" has only 1.'],
    [event(3, 'tank.measured', { tank: 'syrup', level: 1 }), 'tank: no tank is called "syrup".'],
    [event(3, 'campaign.closed', { campaign: 'May' }), 'campaign: no batch is in the campaign "May".'],
    [event(3, 'task.begun'), 'type: "task.begun" is not known.'],
    [reading(3, 'B', '41,5' as never), 'value: "41,5" does not fit here. Give a number, with a decimal point'],
    [{ type: 'clock', at: '01/03/2027 06:00' }, 'at: "01/03/2027 06:00" is not an ISO 8601 date'],
    [{ type: 'clock', at: '2072-03-01' }, 'at: this is over 5 years from'],
    [voided('nothing'), 'event: no event has the id "nothing".'],
    [voided('e1'), 'event: the event "e2" depends on this one'],
  ])('%j is refused', (wrong, message) => {
    const floor = new Floor(sugarHouse());
    floor.accept(B, told(2, 'started', 'B/boil#1'));

    expect(floor.refusal(wrong)).toContain(message);
    expect(floor.facts.count).toBe(2);
  });

  it.each([null, 7, 'clock', [[]], {}])('%j is no event', (input) => {
    expect(refusalOf(() => new Facts(plantOf(pans)).accept(input))).toMatch(/Give /);
  });

  it('refuses work from the future on the wall clock', () => {
    const facts = new Facts(plantOf({ ...pans, clock: 'wall' }));
    const events = [B, told(10, 'started', 'B/boil')].map((each, id) => ({ ...each, id }));

    expect(refusalOf(() => facts.accept(events, { now: Date.parse(at(0)) }))).toContain(
      '[1].at: this has not happened yet',
    );
  });
});

describe('taking things back', () => {
  it('voids a wrong button, and keeps both in the log', async () => {
    const floor = await planned(sugarHouse(), B, ran('B/boil#1', 0, 3), { ...told(3, 'started', 'B/dry'), id: 'slip' });
    expect(floor.batch('B')?.open).toBe(false);

    await floor.send(voided('slip'));
    expect([floor.batch('B')?.open, floor.span('B/dry'), floor.plan.event]).toEqual([true, [10, 11], 5]);
  });

  it('calls off a downtime, a cancellation and an order', async () => {
    const down = event(0, 'resource.down', { id: 'down', resource: 'pan', from: at(1), until: at(20) });
    const floor = await planned(sugarHouse(), B, down);
    expect(floor.end).toBe(31);
    expect((await floor.send(voided('down'))).end).toBe(11);
    expect((await floor.send(event(0, 'batch.cancelled', { id: 'cancel', batch: 'B' }))).names).toEqual([]);
    expect((await floor.send(voided('cancel'))).end).toBe(11);
    expect((await floor.send(voided('e1'), B)).end).toBe(11);
  });

  it('turns the clock back with a wrong date', async () => {
    const floor = await planned(sugarHouse(), B, event(900, 'clock', { id: 'slip' }));

    expect((await floor.send(voided('slip'))).span('B/boil#1')).toEqual([0, 3]);
  });

  it('plans an aborted task again, without what it drew', async () => {
    const plant = written(
      { pan: {} },
      { sugar: [step('boil', 2, 'pan', { draws: { syrup: 6 } })] },
      { tanks: { syrup: { level: 10 } } },
    );
    const floor = await planned(plant, B, told(0, 'started', 'B/boil'), told(1, 'aborted', 'B/boil'));

    expect([floor.task('B/boil').state, floor.span('B/boil')]).toEqual(['planned', [1, 3]]);
    expect(floor.plan.violations).toMatchObject([{ tank: 'syrup', level: -2 }]);
  });

  it('lets the second attempt stand where news of the abort comes after it', async () => {
    const floor = await planned(
      pans,
      B,
      told(0, 'started', 'B/boil'),
      told(2, 'started', 'B/boil'),
      told(1, 'aborted', 'B/boil'),
    );

    expect([floor.task('B/boil').state, floor.span('B/boil')]).toEqual(['running', [2, 4]]);
  });
});
