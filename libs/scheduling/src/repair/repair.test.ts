import { Planner } from '../planner/planner';
import type { Solved } from '../problem/outcome';
import { lastEndOf } from '../problem/schedule';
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
  for (const seed of seeds(3)) {
    const { problem: first, dice } = randomProblem(seed, someFeatures(seed, features), 100);
    const planner = new Planner(first);
    let [given, outcome] = [first, planner.repair() as Solved];
    for (let step = 0; step < 10; step++) {
      given = randomSuccessor(dice, given, { plan: outcome.schedule, tasks: 110 }).problem;
      outcome = repaired(planner, given);

      expect({ seed, batches: outcome.schedule.size }).toEqual({ seed, batches: given.batches.length });
    }
  }
});

describe('in a plant too large for the engine to mend, repair', () => {
  const [PAN, DRYER] = [0, 1];
  const others = Array.from({ length: 900 }, (_, n) => batch(`O${n}`, [task(option(10, [PAN]))]));
  const broken = ({ violations }: Solved) => violations.map(({ limit, excess }) => `${limit.kind} ${excess}`);

  it('brings work back into time that has become free', () => {
    const given = problem(others, { changeWeight: 1 });
    const planner = new Planner(given);
    const before = planner.repair() as Solved;
    const down = { capacity: 1, outages: [{ from: 0, to: 480, units: 1 }] };
    repaired(planner, { ...given, resources: given.resources.with(PAN, down) });

    const after = repaired(planner, given);

    expect(lastEndOf(after.schedule)).toBe(lastEndOf(before.schedule));
    expect(after.cost).toBe(0);
  });

  it('lets a deadline give way to a pin', () => {
    const pinned = batch('pinned', [task(option(10, [PAN]), { pin: { start: 0 } })]);
    const urgent = batch('urgent', [task(option(10, [PAN]))], { deadline: 10 });

    expect(broken(new Planner(problem([...others, urgent, pinned])).repair() as Solved)).toEqual(['deadline 10']);
  });

  it('lets a pin give way to a longest wait', () => {
    const boiled = task(option(5, [PAN]), { started: { start: 0, end: 5, done: false } });
    const waiting = batch('waiting', [boiled, task(option(10, [DRYER], { maxWait: 0 }), { after: [0] })]);
    const pinned = batch('pinned', [task(option(10, [DRYER]), { pin: { start: 6 } })]);

    expect(broken(new Planner(problem([...others, pinned, waiting])).repair() as Solved)).toEqual(['pin 9']);
  });

  it('lets a longest wait give way to a tank', () => {
    const boiled = task(option(5, [PAN]), { started: { start: 0, end: 5, done: false } });
    const drying = option(10, [DRYER], { maxWait: 0, draws: [{ tank: 0, amount: 1 }] });
    const tanks = [{ capacity: 1, level: 0, deliveries: [{ at: 30, amount: 1 }] }];
    const given = problem([...others, batch('waiting', [boiled, task(drying, { after: [0] })])], { tanks });

    expect(broken(new Planner(given).repair() as Solved)).toEqual(['maxWait 25']);
  });

  it('lets the freeze give way to a deadline', () => {
    const given = problem(others, { freeze: 3000 });
    const planner = new Planner(given);
    planner.repair();
    const urgent = batch('urgent', [task(option(10, [PAN]))], { deadline: 10 });

    expect(broken(repaired(planner, { ...given, batches: [...others, urgent] }))).toEqual([]);
  });

  it('keeps a tank that holds one batch, through a shift of a mill of 2,000 tasks', () => {
    const dice = new Dice(4);
    let given = { ...mill(dice, 286, true), rules: [], tanks: [{ capacity: 10, level: 0 }], changeWeight: 0.1 };
    const planner = new Planner(given);
    let outcome = planner.repair() as Solved;
    for (let step = 0; step < 40; step++) {
      expect(outcome.violations.filter(({ limit }) => limit.kind === 'tank')).toEqual([]);
      given = { ...given, ...nextInMill(dice, given, outcome.schedule).problem };
      outcome = repaired(planner, given);
    }
  });
});

it('keeps slack before an open batch, where a floor follows the plans and that costs only a little change', () => {
  // Both are on time in either order, but one more round would make the open one late unless it goes first.
  const closed = batch('closed', [task(option(100, [0]))], { due: 2000, weight: 10 });
  const open = batch('open', [task(option(100, [0]))], { due: 300, weight: 10, furtherWork: 200 });
  const baseline = new Map([closed, open].map(({ id }, n) => [id, new Map([['t0', { start: 100 * n - 1 }]])]));
  const startOfOpen = (hedging) =>
    (
      new Planner(problem([closed, open], { changeWeight: 0.1, hedging }), { baseline }).repair() as Solved
    ).schedule.get('open')[0].start;

  expect([startOfOpen(undefined), startOfOpen({ near: 480, slip: 15 })]).toEqual([100, 0]);
});
