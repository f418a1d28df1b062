import { Planner } from '../planner/planner';
import type { Solved } from '../problem/outcome';
import { Dice } from '../testing/dice';
import { FEATURES } from '../testing/features';
import { mill, nextInMill } from '../testing/mill';
import { randomSuccessor } from '../testing/random-events';
import { randomProblem, someFeatures } from '../testing/random-problem';
import { batch, option, problem, task } from '../testing/sketch';
import { seeds } from '../testing/trials';

const repaired = (planner, next) => {
  planner.update(next);
  return planner.repair() as Solved;
};

it('puts a rush order first, though it has many steps and the work that it pushes back is long', () => {
  // The pan is full until 2,000, with work that is in no hurry.
  const easy = Array.from({ length: 200 }, (_, n) => batch(`O${n}`, [task(option(10, [0]))], { due: 9000 }));
  const steps = Array.from({ length: 20 }, (_, n) => task(option(10, [0]), { after: n > 0 ? [n - 1] : [] }));
  const given = problem(easy, { changeWeight: 0.001 });
  const planner = new Planner(given);
  planner.repair();

  const { schedule } = repaired(planner, { ...given, batches: [...easy, batch('rush', steps, { due: 200 })] });

  expect(schedule.get('rush').at(-1).end).toBe(200);
});

it('does not let the delays of a shift pile up in a full mill', () => {
  const dice = new Dice(2);
  let given = { ...mill(dice, 150), changeWeight: 0.1 };
  const planner = new Planner(given);
  let outcome = planner.repair() as Solved;
  for (let step = 0; step < 150; step++) {
    given = { ...given, ...nextInMill(dice, given, outcome.schedule).problem };
    outcome = repaired(planner, given);
  }

  expect(outcome.cost).toBeLessThan(1.5 * (new Planner(given).repair() as Solved).cost);
});

it('repairs large random problems, whose every schedule the checker passes', () => {
  const features = FEATURES.filter((feature) => feature !== 'final' && feature !== 'lags');
  for (const seed of seeds(6)) {
    const { problem: first, dice } = randomProblem(seed, someFeatures(seed, features), 200);
    const planner = new Planner(first);
    let [given, outcome] = [first, planner.repair() as Solved];
    for (let step = 0; step < 20; step++) {
      given = randomSuccessor(dice, given, { plan: outcome.schedule, tasks: 220 }).problem;
      outcome = repaired(planner, given);

      expect({ seed, batches: outcome.schedule.size }).toEqual({ seed, batches: given.batches.length });
    }
  }
});
