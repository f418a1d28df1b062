import type { Problem } from '../problem';
import { randomProblem, someFeatures } from '../../testing/random-problem';
import { refuseMalformed } from './malformed';

const task = (id, after, option = {}) => ({
  id,
  after,
  options: [{ duration: 2, uses: [{ resource: 0, units: 1 }], ...option }],
});
const problemOf = (...tasks): Problem => ({
  now: 0,
  makespanWeight: 1,
  resources: [{ capacity: 1 }],
  batches: [{ id: 'B1', tasks }],
});

it('passes tasks that are listed before those that they follow', () => {
  expect(() => refuseMalformed(problemOf(task('a', [1, 2]), task('b', [2]), task('c', [])))).not.toThrow();
});

it('passes every problem that the planner is tested on', () => {
  for (let seed = 0; seed < 300; seed++)
    expect(() => refuseMalformed(randomProblem(seed, someFeatures(seed)).problem)).not.toThrow();
});

it.each([
  [/tasks\[0\].options\[0\].duration: this is 1.5/, [task('a', [], { duration: 1.5 })]],
  [/uses\[0\].resource: there is no resource 1/, [task('a', [], { uses: [{ resource: 1, units: 1 }] })]],
  [/uses\[0\].units: .* from 0 to 1/, [task('a', [], { uses: [{ resource: 0, units: 2 }] })]],
  [/draws\[0\].tank: there is no tank 0/, [task('a', [], { draws: [{ tank: 0, amount: 1 }] })]],
  [/tasks\[0\].after: give an array/, [task('a', undefined)]],
  [/tasks\[1\].id/, [task('a', []), task('a', [])]],
  [/started.start: this is 5/, [{ ...task('a', []), started: { start: 5, end: 7, done: false } }]],
  [/holds: give a resource/, [task('a', [], { holds: 1 })]],
  [/in a circle/, [task('a', [1]), task('b', [0]), task('c', [1])]],
])('says %s', (message, tasks) => {
  expect(() => refuseMalformed(problemOf(...tasks))).toThrow(message);
});

const rule = (keys) => ({
  rules: [
    { id: 'r', spec: { kind: 'sum', max: 3 }, series: 0, scope: { per: 'batches', batches: ['B1'] }, ...keys },
  ],
});

it.each([
  [/calendars\[0\]: the last stretch has no end/, { calendars: [[4, 8, 12]] }],
  [/calendars\[0\]\[1\]: this is 2. .* from 4/, { calendars: [[4, 2]] }],
  [
    /outages\[0\].to: this is Infinity/,
    { resources: [{ capacity: 1, outages: [{ from: 0, to: Infinity, units: 1 }] }] },
  ],
  [
    /changeovers\[0\]: only .* capacity 1/,
    { resources: [{ capacity: 2, changeovers: [{ from: 0, to: 1, duration: 5 }] }] },
  ],
  [/tanks\[0\].level: this is undefined/, { tanks: [{ capacity: 5 }] }],
  [/changeWeight: this is NaN/, { changeWeight: NaN }],
  [/rules\[0\].spec.kind/, rule({ spec: { kind: 'total' } })],
  [/rules\[0\].scope.per/, rule({ scope: { per: 'day' } })],
  [/rules\[0\].scope.resource/, rule({ scope: { per: 'resource', resource: 3 } })],
  [/future.values\[0\]\[1\]/, rule({ future: { values: [[2, 1]], count: Infinity } })],
])('says %s', (message, keys) => {
  expect(() => refuseMalformed({ ...problemOf(task('a', [])), ...keys })).toThrow(message);
});
