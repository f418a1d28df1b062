import { check } from '../check/check';
import type { Solved } from '../problem/outcome';
import { Dice } from '../testing/dice';
import { mill, nextInMill } from '../testing/mill';
import { batch, option, problem, task } from '../testing/sketch';
import { Planner } from './planner';

const [PAN, DRYER] = [0, 1];
const boiling = (id, hours, rest = {}) => batch(id, [task(option(hours, [PAN]))], rest);
const best = async (given) => (await new Planner(given).improve({ seconds: 20 })) as Solved;

describe('a planner', () => {
  it('names the two deadlines that clash, and the machine that they need, among orders that do not matter', async () => {
    const others = [1, 2, 3].map((n) => batch(`O${n}`, [task(option(2, [DRYER]))], { deadline: 9 }));
    const rivals = ['X', 'Y'].map((id) =>
      batch(id, [task(option(3, [PAN])), task(option(1, [DRYER]), { after: [0] })], { deadline: 6 }),
    );

    const { violations, proved } = await best(problem([...others, ...rivals]));

    // The second to boil ends its drying at 7.
    expect(violations).toEqual([expect.objectContaining({ excess: 1, minimal: true, resources: [PAN] })]);
    expect(violations[0].batches.toSorted()).toEqual(['X', 'Y']);
    expect(proved).toBe(true);
  });

  it('finds a clash among the neighbours of a batch in a problem too large to search whole', async () => {
    const easy = Array.from({ length: 900 }, (_, n) => boiling(`O${n}`, 1, { deadline: 5000 }));
    const planner = new Planner(problem([...easy, boiling('X', 3, { deadline: 5 }), boiling('Y', 3, { deadline: 5 })]));

    const { violations } = (await planner.improve({ work: 400_000 })) as Solved;

    expect(violations).toEqual([expect.objectContaining({ excess: 1, minimal: true, resources: [PAN] })]);
    expect(violations[0].batches.toSorted()).toEqual(['X', 'Y']);
  });

  it('proves a hold that no timing can keep, however far the calendar runs', async () => {
    // The product must leave the pan for 150 minutes, since its next step needs the same pan washed.
    const steps = [
      task(option(180, [PAN], { family: 0, holds: PAN })),
      task(option(180, [PAN], { family: 1 }), { after: [0] }),
    ];
    const pan = { capacity: 1, changeovers: [{ from: 0, to: 1, duration: 150 }], families: [0, 1] };
    const planner = new Planner(
      problem([batch('B', steps)], { resources: [pan], calendars: [[5e6, 6e6]], makespanWeight: 1 }),
    );

    expect(await planner.improve({ work: 200_000 })).toMatchObject({ proved: true, violations: [{ excess: 150 }] });
  });

  it('lets products swap vessels, since each leaves as the other arrives', async () => {
    const through = (id, first, second) =>
      batch(id, [task(option(2, [first], { holds: first })), task(option(2, [second]), { after: [0] })]);

    const outcome = await best(problem([through('A', PAN, DRYER), through('B', DRYER, PAN)], { makespanWeight: 1 }));

    expect(outcome).toMatchObject({ status: 'optimal', cost: 4 });
  });

  it('proves the cost of a change of machine that a pool hides', async () => {
    const either = [PAN, DRYER].map((machine) => ({ ...option(4, [machine]), machine }));
    const orders = ['A', 'B'].map((id) => batch(id, [{ ...task(either[0]), options: either }]));
    const onPan = (start) => new Map([['t0', { start, machine: PAN, option: 0 }]]);
    const baseline = new Map([
      ['A', onPan(2)],
      ['B', onPan(6)],
    ]);
    const planner = new Planner(problem(orders, { makespanWeight: 1, changeWeight: 0.25 }), { baseline });

    // Both start at once, so one must leave the pan. A was to start first, and pays less.
    expect(await planner.improve({ seconds: 20 })).toMatchObject({ status: 'optimal', cost: 4 + 0.25 * 2 });
  });

  it('proves an optimum whose weights have fractions', async () => {
    const orders = [boiling('A', 3, { due: 0, weight: 0.25 }), boiling('B', 2, { due: 0, weight: 0.1 })];

    // A has more weight for its length, so it goes first: 0.25 * 3 + 0.1 * 5.
    expect(await best(problem(orders))).toMatchObject({ status: 'optimal', cost: 1.25, bound: 1.25 });
  });

  it('gives the same schedule for the same seed and work', async () => {
    const run = (seed) => new Planner(mill(new Dice(3), 30), { seed }).improve({ work: 150_000 }) as Promise<Solved>;

    const [first, again, other] = [await run(1), await run(1), await run(2)];

    expect(again.schedule).toEqual(first.schedule);
    expect(other.schedule).not.toEqual(first.schedule);
  });

  it('stops when it is told to, with the best so far', async () => {
    const stopping = new AbortController();
    const planner = new Planner(mill(new Dice(1), 120));
    const repaired = planner.repair() as Solved;

    const improved = (await planner.improve({ signal: stopping.signal, onImproved: () => stopping.abort() })) as Solved;

    expect(improved.cost).toBeLessThan(repaired.cost);
  });

  it.each([false, true])('keeps a large mill within its limits through a shift (every kind of limit: %s)', (full) => {
    const dice = new Dice(5);
    let given = { ...mill(dice, 120, full), changeWeight: 0.1 };
    const planner = new Planner(given);
    let { schedule } = planner.repair() as Solved;
    for (let step = 0; step < 60; step++) {
      given = { ...given, ...nextInMill(dice, given, schedule).problem };
      planner.update(given);
      const outcome = planner.repair() as Solved;
      ({ schedule } = outcome);

      expect(check(given, undefined, schedule).faults).toEqual([]);
      // A running task that overruns can force a wait past its limit; nothing else has to give.
      expect(outcome.violations.filter(({ limit }) => limit.kind !== 'maxWait')).toEqual([]);
    }
  });
});
