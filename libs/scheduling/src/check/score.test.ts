import { LIMIT_KINDS, WRONG_MACHINE } from '../problem/limits';
import type { Problem, Rule } from '../problem/problem';
import type { Baseline } from '../problem/schedule';
import { batch, option, problem, schedule, type Sketch, task } from '../testing/sketch';
import { check } from './check';

/** The parts of a valid schedule's score that are not 0. */
function score(given: Problem, sketches: Sketch[][], baseline?: Baseline) {
  const { faults, score } = check(given, baseline, schedule(given, ...sketches));
  expect(faults).toEqual([]);
  const parts = [...LIMIT_KINDS.map((kind, index) => [kind, score.excess[index]]), ['cost', score.cost]];
  return Object.fromEntries(parts.filter(([, amount]) => amount !== 0));
}

const done = (start: number, end: number) => ({ started: { start, end, done: true } });
const eitherMachine = [0, 1].map((machine) => option(2, [machine], { machine }));

describe('cost', () => {
  it('adds weighted lateness to the time from now to the last end', () => {
    const batches = [
      batch('a', [task(option(4))], { due: 12, weight: 2.5 }),
      batch('b', [task(option(1))], { due: 20 }),
    ];
    expect(score(problem(batches, { now: 10, makespanWeight: 3 }), [[10], [10]])).toEqual({ cost: 2.5 * 2 + 3 * 4 });
  });

  it('has no makespan once all is done', () => {
    expect(score(problem([batch('a', [task(option(2), done(0, 2))])], { now: 9, makespanWeight: 1 }), [[0]])).toEqual(
      {},
    );
  });

  it('charges for moving a task later, unless it has started or is new', () => {
    const moved = problem([batch('a', [task(option(1), done(0, 1)), task(option(1)), task(option(1))])], { now: 1 });
    const formers = new Map(['t0', 't1'].map((id) => [id, { start: 1 }]));
    expect(score({ ...moved, changeWeight: 0.5 }, [[0, 7, 3]], new Map([['a', formers]]))).toEqual({ cost: 3 });
  });

  it('charges for starting sooner only on another machine or in another mode', () => {
    const sooner = problem([batch('a', [task({ ...option(1, [0]), machine: 0 })])], { changeWeight: 0.5 });
    const from = (former) => score(sooner, [[2]], new Map([['a', new Map([['t0', { start: 8, ...former }]])]]));

    expect(from({ machine: 0, option: 0 })).toEqual({});
    expect(from({ machine: 0 })).toEqual({});
    expect(from({ machine: 1 })).toEqual({ cost: 3 });
    expect(from({ machine: 0, option: 1 })).toEqual({ cost: 3 });
  });
});

describe('excess', () => {
  it('over a deadline leaves out what is done', () => {
    const tasks = [task(option(5), done(0, 5)), task(option(2))];
    expect(score(problem([batch('a', tasks, { deadline: 3 })], { now: 5 }), [[0, 5]])).toEqual({ deadline: 4 });
    expect(score(problem([batch('a', [tasks[0]], { deadline: 3 })], { now: 5 }), [[0]])).toEqual({});
  });

  it('over the longest wait counts each task followed, and the latest start', () => {
    const tasks = [
      task(option(1)),
      task(option(2)),
      task(option(1, [], { maxWait: 1 }), { after: [0, 1], startBy: 4 }),
    ];
    expect(score(problem([batch('a', tasks)]), [[0, 0, 5]])).toEqual({ maxWait: 3 + 2 + 1 });
  });

  it('over a pin is the distance, and a fixed amount for the machine', () => {
    const pinned = problem([batch('a', [task(eitherMachine, { pin: { start: 5, machine: 1 } })])]);
    expect(score(pinned, [[{ start: 5, option: 1 }]])).toEqual({});
    expect(score(pinned, [[3]])).toEqual({ pin: 2 + WRONG_MACHINE });
  });

  it('over the freeze counts only tasks that were to start within it', () => {
    const frozen = problem([batch('a', [task(eitherMachine)])], { freeze: 4 });
    const from = (start: number) => new Map([['a', new Map([['t0', { start, machine: 1 }]])]]);
    expect(score(frozen, [[5]], from(3))).toEqual({ freeze: 2 + WRONG_MACHINE });
    expect(score(frozen, [[5]], from(4))).toEqual({});
  });

  it('over a hold runs to the last follower', () => {
    const follower = task(option(1), { after: [0] });
    const held = problem([batch('a', [task(option(2, [0], { holds: 0 })), follower, follower])]);
    expect(score(held, [[{ start: 0, freed: 6 }, 6, 3]])).toEqual({});
    expect(score(held, [[{ start: 0, freed: 4 }, 6, 3]])).toEqual({ hold: 2 });
  });
});

describe('a tank', () => {
  const flow = (amount: number) => [{ tank: 0, amount }];
  const fillAndDraw = [batch('a', [task(option(2, [], { fills: flow(5) })), task(option(1, [], { draws: flow(5) }))])];

  it('is read after all changes of an instant', () => {
    const small = problem(fillAndDraw, { tanks: [{ capacity: 3, level: 1 }] });
    expect(score(small, [[0, 2]])).toEqual({});
    expect(score(small, [[0, 3]])).toEqual({ tank: 3 });
    expect(score(small, [[0, 1]])).toEqual({ tank: 4 });
  });

  it('may start too full, and only what is then put in spills', () => {
    const full = problem(fillAndDraw, { tanks: [{ capacity: 3, level: 20, deliveries: [{ at: 4, amount: -13 }] }] });
    // With the collection the fill leaves 7 in a tank of 3. Any sooner, all 5 spill.
    expect(score(full, [[2, 0]])).toEqual({ tank: 4 });
    expect(score(full, [[1, 0]])).toEqual({ tank: 5 });
  });
});

describe('a rule', () => {
  const giving = (value: number) => task(option(1, [0], { values: [value] }));
  const batches = [batch('a', [giving(2), task(option(1)), giving(3)]), batch('b', [giving(4)])];
  const starts = [[0, 0, 4], [5]];
  const ruled = (rule: Partial<Rule>) => {
    const scope = { per: 'batches', batches: ['a'] } as const;
    const rules = [{ id: 'r', series: 0, spec: { kind: 'sum', min: 10, max: 12 } as const, scope, ...rule }];
    return score(problem(batches, { rules }), starts);
  };
  const future = { values: [[3]], count: 1 };

  it('binds exactly once it is closed', () => {
    expect(ruled({ excessWeight: 2, shortfallWeight: 7 })).toEqual({ rule: 2 * 5 });
    expect(ruled({ history: [5] })).toEqual({});
  });

  it('binds by what is certain while it is open, and costs its shortfall', () => {
    expect(ruled({ future, shortfallWeight: 7 })).toEqual({ rule: 2, cost: 7 * 5 });
  });

  it('only costs if it is soft', () => {
    expect(ruled({ softWeight: 3 })).toEqual({ cost: 15 });
    expect(ruled({ softWeight: 3, future })).toEqual({ cost: 6 });
  });

  it('reads the first tasks of each batch, or those on a resource', () => {
    expect(ruled({ scope: { per: 'batches', batches: ['a', 'b'], firstTasks: 2 } })).toEqual({ rule: 4 });
    expect(ruled({ scope: { per: 'resource', resource: 0 } })).toEqual({ rule: 1 });
  });

  it('reads each period by the ends in it, and has no shortfall past the look-ahead', () => {
    // The ends 1 and 5 give 1 + 2 + 3 in the first period; 6 gives 4 in the second; the third is empty.
    const upTo = (lookAheadTo: number) => ({ per: 'period', bounds: [0, 5, 5, 8, 9, 12], lookAheadTo }) as const;
    const open = { history: [1], shortfallWeight: 1, future: { values: [[1]], count: Infinity } };
    expect(ruled({ ...open, scope: upTo(10) })).toEqual({ cost: 4 + 6 + 10 });
    expect(ruled({ ...open, scope: upTo(5) })).toEqual({ cost: 4 });
    expect(ruled({ history: [1], scope: upTo(5) })).toEqual({ rule: 4 + 6 });
  });
});
