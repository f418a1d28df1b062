import { stateOf } from '../facts/facts';
import { Floor, order, step, written } from '../testing/floor';
import { Compiler } from './compiler';

it('gives the tasks of one step the same options, also where they wait for the laboratory', () => {
  const pack = step('pack', 1, undefined, { awaits: { reading: 'purity', usually: '30m' } });
  const floor = new Floor(written({}, { sugar: [step('boil', 2), pack] }));
  floor.accept(order('A', 'sugar'), order('B', 'sugar'));
  const state = stateOf(floor.facts);
  const now = state.nowAt(0);

  const [a, b] = new Compiler(state).compile({ now, reach: now + 1440 }).batches;

  expect(a.tasks[0].options).toBe(b.tasks[0].options);
  expect(a.tasks[1].options).toBe(b.tasks[1].options);
  expect(a.tasks[1].options[0].minWait).toBe(30);
});
