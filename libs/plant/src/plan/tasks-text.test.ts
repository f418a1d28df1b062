import type { Window } from '@panfloor/scheduling';
import { stateOf } from '../facts/facts';
import { Dice, seeds } from '../testing/dice';
import { Floor, order, step, told, written } from '../testing/floor';
import { batchPlan, retime } from './batch-plan';
import { TasksText } from './tasks-text';

// Names of several bytes a letter, and one that looks like the opening of an item.
const ID = 'Süd ,{"batch":';
const steps = [step('煮', 1, 'pan', { holds: true }), step('é', 1, 'pan', { holds: true }), step('dry', 1)];
const floor = new Floor(written({ pan: {} }, { sugar: steps }));
floor.accept(
  order(ID, 'sugar', { due: '2027-03-05T00:00Z' }),
  told(0, 'started', `${ID}/煮`),
  told(0, 'pinned', `${ID}/é`, { start: '2027-03-02T00:00Z' }),
);
const batch = stateOf(floor.facts).batches.named(ID);

it.each(seeds(5))('a text that is retimed is the same as one written anew (seed %i)', (seed) => {
  const dice = new Dice(seed);
  const minute = () => dice.int(0, 1e9);
  const draw = () => {
    return steps.map(() => {
      const start = minute();
      return { start, end: start + 60, freed: start + (dice.chance(0.9) ? 90 : 60), option: 0 };
    });
  };
  let windows: Window[] | undefined;
  const plan = batchPlan(batch, draw());
  let text = new TasksText(plan, windows, 0);
  let retimed = 0;
  for (let turn = 0; turn < 100; turn++) {
    if (dice.chance(0.3))
      windows = steps.map(() => ({ earliest: minute(), latest: dice.chance(0.8) ? minute() : null }));
    else if (dice.chance(0.1)) windows = undefined;
    if (dice.chance(0.8)) expect(retime(plan, draw())).toBe(true);
    const fresh = batchPlan(batch, plan.placements);
    if (text.update(windows, turn)) retimed++;
    else text = new TasksText(plan, windows, turn);

    expect(text.bytes.toString()).toBe(new TasksText(fresh, windows, turn).bytes.toString());
    expect([plan.end, plan.late]).toEqual([fresh.end, fresh.late]);
  }
  expect(retimed).toBeGreaterThan(20);
});

it('does not retime a batch that has changed a machine or a route', () => {
  const place = { start: 0, end: 60, freed: 60, option: 0 };
  const plan = batchPlan(batch, [place, place, place]);

  expect(retime(plan, [place, place, { ...place, option: 1 }])).toBe(false);
  expect(retime(plan, [place, place, null])).toBe(false);
});
