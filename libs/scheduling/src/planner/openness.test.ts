import { batch, option, problem, task } from '../testing/sketch';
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
