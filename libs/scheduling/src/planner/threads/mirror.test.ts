import { batch, option, problem, task } from '../../testing/sketch';
import { deltaOf, problemOf } from './mirror';

it('sends only what is new, and the copy shares the rest with its predecessor', () => {
  const [a, b, c] = ['A', 'B', 'C'].map((id) => batch(id, [task(option(1, [0]))]));
  const first = problem([a, b]);
  const second = { ...first, now: 5, batches: [b, c] };

  const firstCopy = problemOf(structuredClone(deltaOf(first, undefined)), undefined);
  const delta = deltaOf(second, first);
  const secondCopy = problemOf(structuredClone(delta), firstCopy);

  expect(delta.batches).toEqual([1, c]);
  expect(secondCopy).toEqual(second);
  expect(secondCopy.batches[0]).toBe(firstCopy.batches[1]);
});
