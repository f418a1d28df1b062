import type { Solved } from '../problem/outcome';
import { batch, option, problem, task } from '../testing/sketch';
import { Planner } from './planner';
import { Solver } from './solver';

const MACHINES = 5;

/** A job that visits every machine, in an order and for times that depend on its number. */
const job = (n) =>
  batch(
    `J${n}`,
    Array.from({ length: MACHINES }, (_, step) =>
      task(option(3 + ((n * 7 + step * step * 5 + n * step) % 11), [(n + step * (1 + (n % 4))) % MACHINES]), {
        after: step > 0 ? [step - 1] : [],
      }),
    ),
    { deadline: 75 },
  );

it('keeps its engine, the bounds at its root and what it has learned when a batch arrives', () => {
  const resources = Array.from({ length: MACHINES }, () => ({ capacity: 1 }));
  const before = problem([0, 1, 2, 3, 4, 5, 6].map(job), { resources, makespanWeight: 1 });
  const solver = new Solver(before, 0);
  solver.repair(before, undefined);
  while (!solver.proved) solver.exact.prove(10_000);
  const { model } = solver.exact;
  const { engine } = model;
  const nodes = model.nodes();
  engine.propagate();
  const earliest = nodes.map(({ start }) => engine.min(start));

  solver.repair({ ...before, batches: [...before.batches, job(7)] }, undefined);
  // Solving drops the clauses that rested on "nothing more arrives".
  solver.exact.model.engine.solve([], 0);
  engine.propagate();

  expect(solver.exact.model).toBe(model);
  expect(
    model
      .nodes()
      .slice(0, nodes.length)
      .every((node, index) => node === nodes[index]),
  ).toBe(true);
  expect(nodes.map(({ start }) => engine.min(start))).toEqual(earliest);
  expect(engine.learnedCount).toBeGreaterThan(0);
});

describe('a rule', () => {
  const future = { values: [[1, 2]], count: Infinity };
  const day = { per: 'period', bounds: [0, 24, 24, 48], lookAheadTo: 48 };
  const order = (id) =>
    batch(id, [{ ...task(option(3)), options: [1, 2].map((value) => option(5 - value, [0], { values: [value] })) }]);
  const ruled = (ids, rule) =>
    problem(ids.map(order), {
      makespanWeight: 1,
      rules: [{ id: 'r', spec: { kind: 'sum', max: 3 }, series: 0, future, ...rule }],
    });

  it.each([
    ['on periods', { scope: day }],
    ['on a resource', { scope: { per: 'resource', resource: 0 } }],
    ['that is soft', { scope: day, softWeight: 5 }],
  ])('%s keeps its constraint when a batch arrives', (_, rule) => {
    const before = ruled(['A', 'B'], rule);
    const solver = new Solver(before, 0);
    const heldAfter = (given) => {
      solver.repair(given, undefined);
      while (!solver.proved) solver.exact.prove(10_000);
      const { model } = solver.exact;
      return [
        ...model.openLimits().map(({ guard }) => guard),
        ...model.softRules.all().map(({ violation }) => violation),
      ];
    };

    const held = heldAfter(before);

    expect(held.length).toBeGreaterThan(0);
    expect(heldAfter({ ...before, batches: [...before.batches, order('C')] })).toEqual(held);
    // Only the slow way, three times, keeps the sum at 3.
    expect(solver.best.score.cost).toBe(12);
  });

  it('whose day is full keeps a task out of that day, whatever else arrives', () => {
    const { windows } = new Planner(ruled(['A'], { scope: day, history: [3] })).repair() as Solved;

    // The slower way takes 4 hours, and must end after midnight.
    expect(windows.get('A')[0].earliest).toBe(21);
  });
});
