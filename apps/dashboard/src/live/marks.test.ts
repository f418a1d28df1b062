import { taskKey } from '../words/words';
import { marksAfter } from './marks';
import { applied } from './plan-change';

const task = (batch, minute, more = {}) => ({
  batch,
  step: 'boil',
  round: 1,
  on: 'pan',
  state: 'planned',
  start: new Date(minute * 60_000).toISOString(),
  ...more,
});
const summary = (marks) =>
  [...marks.values()].map(({ task, was }) => [task.batch, was ? Date.parse(was.start) / 60_000 : 'new']);

it('marks what is new, later or elsewhere, but not what creeps or has started', () => {
  const before = ['later', 'elsewhere', 'creeps', 'started'].map((batch) => task(batch, 0));
  const after = [
    task('later', 30),
    task('elsewhere', 0, { on: 'other' }),
    task('creeps', 2),
    task('started', 30, { state: 'running' }),
    task('added', 0),
  ];

  expect(summary(marksAfter(before, after))).toEqual([
    ['later', 0],
    ['elsewhere', 0],
    ['added', 'new'],
  ]);
});

it('marks two moves from the first place, and forgets a move that the search takes back', () => {
  const plans = [
    [task('A', 0), task('B', 0)],
    [task('A', 30), task('B', 30), task('C', 0)],
    [task('A', 60), task('B', 0), task('C', 90)],
  ];

  expect(summary(marksAfter(plans[1], plans[2], marksAfter(plans[0], plans[1])))).toEqual([
    ['A', 0],
    ['C', 'new'],
  ]);
});

it('applies a change of the stream', () => {
  const none = { changed: [], removed: [] };
  const plan = { tasks: [task('A', 0), task('B', 0), task('C', 0)], batches: [], rules: [], changeovers: [] };
  const tasks = { changed: [task('B', 30), task('D', 0)], removed: [{ batch: 'C', step: 'boil', round: 1 }] };

  const next = applied(plan, { event: 7, tasks, batches: none, rules: none, changeovers: none, upkeep: none });

  expect(next).toMatchObject({ event: 7, tasks: [task('A', 0), task('B', 30), task('D', 0)] });
});

it('tells apart tasks whose names run together', () => {
  expect(taskKey({ batch: 'a b', step: 'c', round: null })).not.toBe(taskKey({ batch: 'a', step: ' bc', round: null }));
});
