import type { Problem } from '../problem/problem';
import { batch, option, problem, schedule, type Sketch, task } from '../testing/sketch';
import { check } from './check';

const faults = (given: Problem, ...sketches: Sketch[][]) =>
  check(given, undefined, schedule(given, ...sketches)).faults;
const only = (text: string) => [expect.stringContaining(text)];
const running = (start: number, end: number) => ({ started: { start, end, done: false } });

describe('the shape of a schedule', () => {
  const one = problem([batch('a', [task(option(2))])]);

  it('has each batch and task, and no others', () => {
    expect(faults(one, [0])).toEqual([]);
    expect(faults(one)).toEqual(only('has 1 tasks but 0 placements'));
    expect(faults(one, [null])).toEqual(only('task "t0" is missing'));
    expect(check(problem([]), undefined, schedule(one, [0])).faults).toEqual(only('batches that the problem has not'));
  });

  it('has real options and whole times', () => {
    expect(faults(one, [{ start: 0, option: 1 }])).toEqual(only('has no option 1'));
    for (const start of [0.5, NaN, 2 ** 30]) expect(faults(one, [start])).toEqual(only('not whole'));
    expect(faults(one, [{ start: 0, freed: 3 }])).toEqual(only('holds nothing'));
  });

  it('takes the whole of exactly one route, and orders only what it takes', () => {
    const on = (route: number) => task(option(2), { branch: { choice: 0, route } });
    const routes = problem([batch('a', [on(0), on(0), on(1), task(option(1), { after: [2] })])]);
    expect(faults(routes, [0, 0, null, 0])).toEqual([]);
    expect(faults(routes, [null, null, 0, 2])).toEqual([]);
    expect(faults(routes, [0, null, null, 0])).toEqual(only('missing from its route'));
    expect(faults(routes, [0, null, 0, 2])).toEqual(only('route not taken'));
    expect(faults(routes, [null, null, null, 0])[0]).toContain('no route is taken');
  });
});

describe('times', () => {
  it('respect the clock, the release and the duration', () => {
    const late = problem([batch('a', [task(option(2)), task(option(2), { release: 7 })])], { now: 5 });
    expect(faults(late, [5, 7])).toEqual([]);
    expect(faults(late, [4, 7])).toEqual(only('before now'));
    expect(faults(late, [5, 6])).toEqual(only('before its release'));
    expect(faults(late, [{ start: 5, end: 8 }, 7])).toEqual(only('ends at 7, not 8'));
  });

  it('respect order and the least wait', () => {
    const chain = problem([batch('a', [task(option(2)), task(option(1, [], { minWait: 3 }), { after: [0] })])]);
    expect(faults(chain, [0, 5])).toEqual([]);
    expect(faults(chain, [0, 4])).toEqual(only('must wait 3'));
  });

  it('respect lags in both directions', () => {
    const lags = [
      { from: 0, to: 1, length: 1 },
      { from: 1, to: 0, length: -3 },
    ];
    const tied = problem([batch('a', [task(option(5)), task(option(5))], { lags })]);
    expect([0, 1, 3, 4].map((start) => faults(tied, [0, start]).length)).toEqual([1, 0, 0, 1]);
  });

  it('of a started task are facts, whatever they break', () => {
    const tasks = [task(option(2)), task(option(9), { after: [0], release: 50, ...running(1, 4) })];
    const facts = problem([batch('a', tasks)], { now: 3 });
    expect(faults(facts, [3, { start: 1, end: 4 }])).toEqual([]);
    expect(faults(facts, [3, { start: 1, end: 10 }])).toEqual(only('runs from 1 to 4'));
  });
});

describe('a calendar that stops from 4 to 6 and from 7 to 9', () => {
  const keeping = (duration: number, pausable = false) =>
    problem([batch('a', [task(option(duration, [0], { calendar: 0, pausable }))])], { calendars: [[4, 6, 7, 9]] });

  it('takes a task that fits in one stretch', () => {
    expect([2, 9].flatMap((start) => faults(keeping(2), [start]))).toEqual([]);
    expect(faults(keeping(2), [3])).toEqual(only('one stretch'));
    expect(faults(keeping(2), [4])).toEqual(only('outside working time'));
    expect(faults(keeping(0), [5])).toEqual([]);
  });

  it('stretches a pausable task, but not past a stop at which it is done', () => {
    expect(faults(keeping(2, true), [{ start: 3, end: 7 }])).toEqual([]);
    expect(faults(keeping(3, true), [{ start: 3, end: 10 }])).toEqual([]);
    expect(faults(keeping(3, true), [3])).toEqual(only('ends at 10'));
    expect(faults(keeping(3, true), [{ start: 5, end: 11 }])).toEqual(only('outside working time'));
  });
});

describe('capacity', () => {
  const using = (units: number, rest = {}) => task({ duration: 3, uses: [{ resource: 0, units }] }, rest);

  it('adds up what overlaps, and not what only touches', () => {
    const three = problem([batch('a', [using(2), using(1), using(1)])], { resources: [{ capacity: 3 }] });
    expect(faults(three, [0, 0, 3])).toEqual([]);
    expect(faults(three, [0, 0, 2])).toEqual(['resource 0 is overloaded at 2']);
  });

  it('is not used by a task of no length', () => {
    expect(faults(problem([batch('a', [using(1), task(option(0, [0]))])]), [0, 1])).toEqual([]);
  });

  it('falls during outages, which add up', () => {
    const outages = [
      { from: 5, to: 9, units: 1 },
      { from: -4, to: 6, units: 1 },
    ];
    const down = problem([batch('a', [using(1)])], { resources: [{ capacity: 2, outages }] });
    expect([2, 3, 5, 6].map((start) => faults(down, [start]).length)).toEqual([0, 1, 1, 0]);
  });

  it('may be overloaded by facts alone', () => {
    const facts = problem([batch('a', [using(1, running(0, 3)), using(1, running(0, 3)), using(1)])], { now: 1 });
    expect(faults(facts, [0, 0, 3])).toEqual([]);
    expect(faults(facts, [0, 0, 2])).toEqual(only('overloaded at 2'));
  });

  it('of a vessel is taken until it is freed, but its other resources are not', () => {
    const tasks = [task(option(2, [0, 1], { holds: 0 })), task(option(1, [0])), task(option(1, [1]))];
    const held = problem([batch('a', tasks)]);
    expect(faults(held, [{ start: 0, freed: 5 }, 5, 2])).toEqual([]);
    expect(faults(held, [{ start: 0, freed: 5 }, 4, 2])).toEqual(only('resource 0 is overloaded at 4'));
  });

  it('is swept in order of time however many tasks there are', () => {
    const many = problem([batch('a', Array(500).fill(using(1)))]);
    const starts = Array.from({ length: 500 }, (_, index) => ((index * 7) % 500) * 3001);
    expect(faults(many, starts)).toEqual([]);
    expect(faults(many, starts.with(0, 300_102))).toEqual(only('overloaded at 300102'));
  });
});

describe('a changeover of 4 from family 0 to family 1', () => {
  const wash = { from: 0, to: 1, duration: 4 };
  const of = (family: number, rest = {}) => task(option(1, [0], { family, ...rest }));

  it('lies between neighbours only, in that direction only', () => {
    const pan = problem([batch('a', [of(0), of(1), of(2)])], { resources: [{ capacity: 1, changeovers: [wash] }] });
    expect(faults(pan, [0, 5, 6])).toEqual([]);
    expect(faults(pan, [0, 4, 6])).toEqual(only('needs 4, but has 3'));
    expect(faults(pan, [0, 2, 1])).toEqual([]);
    expect(faults(pan, [1, 0, 2])).toEqual([]);
  });

  it('follows the task that started last, from when it is freed', () => {
    const resources = [{ capacity: 1, changeovers: [wash], last: { family: 0, end: 1 } }];
    const holder = { ...of(0, { holds: 0 }), ...running(0, 1) };
    expect(faults(problem([batch('a', [of(1)])], { resources }), [4])).toEqual(only('needs 4'));
    expect(faults(problem([batch('a', [holder, of(1)])], { resources }), [0, 5])).toEqual([]);
    expect(faults(problem([batch('a', [holder, of(1)])], { resources }), [{ start: 0, freed: 2 }, 5])).toHaveLength(1);
  });

  it('has its crew right before the next task, from now on and in working time', () => {
    const changeovers = [{ ...wash, crew: [{ resource: 1, units: 1 }], calendar: 0 }];
    const crewed = problem([batch('a', [of(1), task(option(1, [1]))])], {
      resources: [{ capacity: 1, changeovers, last: { family: 0, end: -9 } }, { capacity: 1 }],
      calendars: [[8, 9]],
    });
    expect(faults(crewed, [5, 0])).toEqual([]);
    expect(faults(crewed, [5, 1])).toEqual(only('resource 1 is overloaded at 1'));
    expect(faults(crewed, [3, 7])).toEqual(only('before now'));
    expect(faults(crewed, [10, 0])).toEqual(only('outside working time'));
  });
});

describe('upkeep', () => {
  const kept = (every, rest = {}) =>
    problem([batch('a', [task(option(2, [0])), task(option(2, [0]))])], {
      resources: [
        { capacity: 1, upkeep: [{ duration: 3, every, ...rest }] },
        { capacity: 1, outages: [{ from: 0, to: 3, units: 1 }] },
      ],
      calendars: [[4, 5]],
    });
  const after = (start: number, ...starts: number[]) => ({
    start,
    upkeep: starts.map((at) => ({ resource: 0, upkeep: 0, start: at })),
  });

  it.each([{ tasks: 1 }, { work: 3 }, { time: 6 }])('is needed by %j', (every) => {
    expect(faults(kept(every), [0, 5])).toEqual(only('is missing before the task at 5'));
    expect(faults(kept(every), [0, after(5, 2)])).toEqual([]);
  });

  it('is a fault where no task needs it', () => {
    expect(faults(kept({ tasks: 2 }), [0, after(5, 2)])).toEqual(only('at 2 is needed by no task'));
    expect(faults(kept({ tasks: 1 }), [0, after(8, 2, 5)])).toEqual(only('at 2 is needed by no task'));
  });

  it('takes its machine and its crew, in working time', () => {
    expect(faults(kept({ tasks: 1 }), [0, after(4, 2)])).toEqual(only('resource 0 is overloaded at 4'));
    expect(faults(kept({ tasks: 1 }, { crew: [{ resource: 1, units: 1 }] }), [0, after(5, 2)])).toEqual(
      only('resource 1 is overloaded'),
    );
    expect(faults(kept({ tasks: 1 }, { calendar: 0 }), [0, after(5, 2)])).toEqual(only('outside working time'));
  });
});

it('lets a task overlap only as far as it may', () => {
  const given = problem([
    batch('a', [
      task(option(4)),
      task([option(3, [], { startsAfter: 0 }), option(9, [], { startsAfter: 2 })], { after: [0] }),
    ]),
  ]);

  expect([faults(given, [0, 1]), faults(given, [0, { start: 2, option: 1 }])]).toEqual([[], []]);
  for (const second of [0, { start: 1, option: 1 }]) expect(faults(given, [0, second])).toEqual(only('too soon'));
});

it('keeps tasks on the machine that they must share', () => {
  const either = task(
    [0, 1].map((machine) => option(1, [machine], { machine })),
    { sameMachine: 0 },
  );
  const given = problem([batch('a', [either, either])]);

  expect([faults(given, [0, 1]), faults(given, [0, { start: 0, option: 1 }])]).toEqual([[], only('must share one')]);
});

it('counts only working time towards a changeover that pauses', () => {
  const resources = [{ capacity: 1, changeovers: [{ from: 0, to: 0, duration: 3, pausable: true, calendar: 0 }] }];
  const given = problem([batch('a', [task(option(1, [0], { family: 0 })), task(option(1, [0], { family: 0 }))])], {
    resources,
    calendars: [[2, 6]],
  });

  expect([faults(given, [0, 8]), faults(given, [0, 7])]).toEqual([[], only('needs 7, but has 6')]);
});
