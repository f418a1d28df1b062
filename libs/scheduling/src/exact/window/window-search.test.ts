import { scoreOf } from '../../cost/score';
import { Random } from '../../primitives/random';
import { compareScores } from '../../problem/limits';
import { batch, option, problem, task } from '../../testing/sketch';
import { WindowSearch } from './window-search';

const PAN = 0;

/** Hour-long orders in the order of their numbers, and a search that has that schedule for its best. */
function inOrder(given, gap = 0) {
  const at = (start) => [{ start, end: start + 1, freed: start + 1, option: 0 }];
  const solver = {
    problem: given,
    baseline: undefined,
    best: undefined,
    bound: 0,
    proved: false,
    isBeatenBy: (score) => compareScores(score, solver.best.score) < 0,
    adopt: (schedule) => void (solver.best = { schedule, score: scoreOf(given, undefined, schedule) }),
    learn: () => undefined,
  };
  solver.adopt(new Map(given.batches.map(({ id }, n) => [id, at(n * (1 + gap))])));
  return { solver, search: new WindowSearch(solver, new Random(1)) };
}

const orders = (count, rest) =>
  Array.from({ length: count }, (_, n) => batch(`O${n}`, [task(option(1, [PAN]))], rest(n)));

describe('a window', () => {
  it('finds a broken limit far along a plan that is too large for complete search', () => {
    const { solver, search } = inOrder(problem(orders(900, (n) => (n === 800 ? { deadline: 797 } : {}))));
    expect(solver.best.score.breaches).toHaveLength(1);

    for (let slice = 0; slice < 40 && solver.best.score.breaches.length > 0; slice++) search.advance(4000);

    expect(solver.best.score.breaches).toEqual([]);
  });

  it('rolls in one model, which keeps the variables of the batches that stay', () => {
    // Each pair is the wrong way round, so there is something to gain everywhere.
    const { solver, search } = inOrder(problem(orders(200, (n) => ({ due: (n ^ 1) + 1 }))));
    const { cost } = solver.best.score;
    search.advance(4000);
    const { model } = search;
    const first = model.nodes();

    for (let slice = 0; slice < 40 && model.nodes().every((node) => first.includes(node)); slice++)
      search.advance(4000);

    expect(search.model).toBe(model);
    expect(new Set(model.nodes().map((node) => first.includes(node)))).toEqual(new Set([true, false]));
    expect(solver.best.score.cost).toBeLessThan(cost);
  });

  it('leaves room for the changeovers next to the work that stays', () => {
    // Families alternate, and every gap is needed. Runs of one family would end the late orders sooner.
    const changeovers = [0, 1].map((from) => ({ from, to: 1 - from, duration: 2 }));
    const batches = Array.from({ length: 300 }, (_, n) =>
      batch(`O${n}`, [task(option(1, [PAN], { family: n % 2 }))], { due: 0 }),
    );
    const { solver, search } = inOrder(problem(batches, { resources: [{ capacity: 1, changeovers }] }), 2);
    const { cost } = solver.best.score;

    for (let slice = 0; slice < 10; slice++) search.advance(4000);

    expect(solver.best.score.cost).toBeLessThan(cost);
  });
});
