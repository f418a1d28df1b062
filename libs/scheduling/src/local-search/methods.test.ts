import { check } from '../check/check';
import { Random } from '../primitives/random';
import { Compiled } from '../problem/compiled/compiled';
import { scheduleOf } from '../repair/candidate';
import { Repair } from '../repair/repair';
import { WorkingSolution } from '../repair/working-solution';
import { Dice } from '../testing/dice';
import { FEATURES } from '../testing/features';
import { randomProblem, someFeatures } from '../testing/random-problem';
import { batch, option, problem, task } from '../testing/sketch';
import { seeds } from '../testing/trials';
import { createMethod, METHOD_NAMES, methodsFor } from './methods';

function repaired(given, baseline = undefined, seed = 0) {
  const working = new WorkingSolution(new Compiled(given, baseline));
  const random = new Random(seed);
  const repair = new Repair(working, random);
  return { working, random, repair, first: repair.run() };
}

it.each(METHOD_NAMES)('%s gives valid schedules at their true cost on any plant, and finds gains', (name) => {
  let gains = 0;
  for (const seed of seeds(12)) {
    const { problem: given, baseline } = randomProblem(seed, seed % 6 ? someFeatures(seed) : FEATURES, 30);
    const { working, random, repair, first } = repaired(given, baseline, seed);
    const method = createMethod(name, working, repair, random, first);
    for (const polishes of [false, true]) {
      method.begin(polishes ? method.best : first, polishes);
      for (const left of [2e6, 1e6]) method.run(1e6, left);
    }
    const { best } = method;
    if (!best.freed) continue;
    const { faults, score } = check(given, baseline, scheduleOf(working.compiled, best, undefined));

    expect({ seed, faults, cost: score.cost }).toEqual({ seed, faults: [], cost: expect.closeTo(best.totals.cost) });
    if (working.compare(best.totals, first.totals) < 0) gains++;
  }
  expect(gains).toBeGreaterThan(0);
});

it('keeps the search of a job shop on for a plant at work', () => {
  const dice = new Dice(1);
  const steps = (job, rest) =>
    [0, 1, 2].map((step) => task(option(dice.int(1, 9), [(job + step) % 3], rest), { after: step ? [step - 1] : [] }));
  const shop = (rest = {}, dates = {}) => [0, 1, 2, 3].map((job) => batch(`J${job}`, steps(job, rest), dates));
  const running = batch('R', [task(option(5, [0]), { started: { start: 0, end: 5, done: false } })]);
  const resources = [{ capacity: 1, changeovers: [{ from: 0, to: 0, duration: 2 }] }, { capacity: 1 }, { capacity: 1 }];
  const atWork = shop({ calendar: 0, family: 0, fills: [{ tank: 0, amount: 1 }] }, { due: 20 });
  const fixtures = { calendars: [[10, 12]], tanks: [{ capacity: 50, level: 0 }], changeWeight: 1 };

  for (const given of [problem(shop(), { resources }), problem([running, ...atWork], { resources, ...fixtures })]) {
    const { working, first } = repaired({ ...given, makespanWeight: 1 });
    expect(methodsFor(working, first)).toContain('tabu');
  }
});
