import { whenPromised } from '../answers/when-promised';
import { whyTask } from '../answers/why-task';
import { plantOf } from '../document/read-plant';
import {
  at,
  event,
  hoursOf,
  named,
  order,
  planned,
  ran,
  refusalOf,
  step,
  told,
  voided,
  written,
} from '../testing/floor';
import { detailsIn, workListsOf } from '../views/work-lists';

const scrub = (every, rest = {}) => ({ id: 'scrub', duration: '2h', every, ...rest });
const house = (upkeep, steps = [step('boil', 1, 'pan')], resources = {}, rest = {}) =>
  written({ pan: { upkeep: [upkeep].flat() }, crew: {}, ...resources }, { sugar: steps }, rest);
const orders = (names, rest = {}) => [...names].map((id) => order(id, 'sugar', rest));
const report = (hours, what, upkeep = 'scrub') => event(hours, `upkeep.${what}`, { resource: 'pan', upkeep });
const listed = ({ plan }) => plan.upkeep.map(({ start, end, state }) => [hoursOf(start), hoursOf(end), state]);
const kinds = ({ plan }) => plan.alerts.map(({ kind }) => kind);

describe('the planner', () => {
  it('plans none that no task needs, and one by the clock as late as it can', async () => {
    const floor = await planned(house(scrub({ time: '10h' })), order('A', 'sugar'));
    expect(listed(floor)).toEqual([]);

    await floor.send(order('B', 'sugar', { release: at(30) }));
    const [[, end]] = listed(floor);
    expect([floor.span('B/boil'), floor.plan.upkeep.length, end >= 21]).toEqual([[30, 31], 1, true]);
  });

  it('lets two in one gap follow each other, beside a changeover', async () => {
    const pan = {
      upkeep: [scrub({ tasks: 1 }), scrub({ tasks: 1 }, { id: 'oil' })],
      changeovers: [{ from: 'a', to: 'a', duration: '3h' }],
    };
    const floor = await planned(written({ pan }, { sugar: [step('boil', 1, 'pan', { family: 'a' })] }), orders('AB'));

    expect([floor.end, listed(floor).map(([start]) => start)]).toEqual([6, [1, 3]]);
  });

  it('keeps to the hours of the crew', async () => {
    const days = { calendars: { days: { weekly: [{ from: '08:00', to: '16:00' }] } } };
    const floor = await planned(
      house(scrub({ tasks: 1 }, { uses: { crew: 1 } }), undefined, { crew: { calendar: 'days' } }, days),
      orders('AB'),
    );

    expect(listed(floor)).toEqual([[8, 10, 'planned']]);
    expect(workListsOf(floor.facts, floor.plan).map(({ upkeep }) => upkeep.length)).toEqual([1, 1]);
  });

  it.each([
    ['tasks', { tasks: 3 }],
    ['work', { work: '3h' }],
    ['the clock', { time: '3h' }],
  ])('puts it before a batch that would stay in the vessel beyond its %s, in a repair too', async (_, every) => {
    const floor = await planned(
      house(scrub(every), [step('mix', 1, 'pan', { holds: true }), step('boil', 1, 'pan')]),
      orders('AB'),
    );
    expect([listed(floor), floor.plan.violations]).toEqual([[[2, 4, 'planned']], []]);

    floor.accept(orders(Array.from({ length: 60 }, (_, index) => `more ${index}`)));
    expect(floor.planner.repair().status).not.toBe('relaxed');
  });

  it('fills the time before a pin, in a plant too large for the engine to mend', async () => {
    const floor = await planned(
      house(scrub({ tasks: 4 })),
      order('pinned', 'sugar'),
      told(0, 'pinned', 'pinned/boil', { start: at(90) }),
    );
    floor.accept(orders(Array.from({ length: 99 }, (_, index) => `B${index}`)));
    const { status, score } = floor.planner.repair();

    // 100 strikes and 24 scrubs take 148 hours.
    expect([status === 'relaxed', score.cost <= 152 * 60]).toEqual([false, true]);
  });
});

describe('a report', () => {
  const TWO_DONE = [...orders('ABC'), ...ran('A/boil', 0, 1), ...ran('B/boil', 1, 2)];

  it('holds the machine and the crew, overruns, and can be taken back', async () => {
    const floor = await planned(house(scrub({ tasks: 2 })), TWO_DONE, report(3, 'started'));
    expect([listed(floor), floor.span('C/boil')]).toEqual([[[3, 5, 'running']], [5, 6]]);
    expect(whyTask(floor.situation, named('C/boil')).chain[0].message).toContain('the scrub of pan is under way');

    await floor.send(event(6, 'clock'));
    expect([listed(floor), kinds(floor)]).toEqual([[[3, 6, 'running']], ['overrun']]);

    await floor.send(voided('e8'));
    expect(listed(floor)).toEqual([[6, 8, 'planned']]);
  });

  it('may be a finish alone, or a start that the next task ends', async () => {
    const plant = house(scrub({ tasks: 2 }));

    expect(listed(await planned(plant, TWO_DONE, report(5, 'finished')))).toEqual([[3, 5, 'done']]);
    const floor = await planned(plant, TWO_DONE, report(2, 'started'), told(4.5, 'started', 'C/boil'));
    expect([listed(floor), kinds(floor)]).toEqual([[[2, 4.5, 'done']], []]);
  });

  it('is missed by a start beyond a limit, and a task that overruns one', async () => {
    const floor = await planned(house(scrub({ tasks: 2 })), TWO_DONE, told(2, 'started', 'C/boil'));
    expect(floor.alerts).toEqual([
      'The start of boil of C may be unsafe: pan needs its scrub every 2 tasks, and this goes beyond that.',
    ]);

    const late = await planned(house(scrub({ work: '3h' })), TWO_DONE, told(2, 'started', 'C/boil'));
    expect(kinds(late)).toEqual([]);
    await late.send(told(2.5, 'delayed', 'C/boil', { until: at(4) }));
    expect(late.alerts).toEqual(['boil of C runs on beyond the 3 h of work after which pan needs its scrub.']);
  });

  it('is refused for an upkeep that the machine does not have', async () => {
    const floor = await planned(house(scrub({ tasks: 2 })), TWO_DONE);

    expect(floor.refusal(report(2, 'started', 'scrb'))).toContain('Did you mean "scrub"?');
  });
});

it('shows in why, in the details of the next task, and in a promise', async () => {
  const floor = await planned(house(scrub({ tasks: 1 })), orders('AB'), told(0, 'started', 'A/boil'));

  expect(whyTask(floor.situation, named('B/boil')).chain.map(({ cause }) => cause)).toEqual(['upkeep', 'started']);
  expect(detailsIn(floor.facts, floor.plan)(floor.task('B/boil')).upkeep).toEqual(floor.plan.upkeep);
  expect((await whenPromised(floor.situation, { recipe: 'sugar' })).endIfNothingMoves).toBe(at(7));
});

it.each([
  [
    'a step that is longer than the work between two',
    house(scrub({ work: '30m' })),
    'never fits between two. Shorten it, or raise that limit.',
  ],
  [
    'a step that is never on shift soon enough after one',
    house(
      scrub({ time: '3h' }, { uses: { crew: 1 } }),
      [step('boil', 1, undefined, { uses: { pan: 1, boiler: 1 } })],
      { crew: { calendar: 'night' }, boiler: { calendar: 'noon' } },
      {
        calendars: {
          night: { weekly: [{ from: '00:00', to: '04:00' }] },
          noon: { weekly: [{ from: '12:00', to: '14:00' }] },
        },
      },
    ),
    'can never end within the "time"',
  ],
  [
    'a batch that stays too long',
    house(scrub({ tasks: 1 }), [step('mix', 1, 'pan', { holds: true }), step('boil', 1, 'pan')]),
    'stays in "pan" from "mix" to "boil", for 2 tasks',
  ],
  [
    'an upkeep that nothing brings on',
    house(scrub({})),
    'resources.pan.upkeep[0].every: nothing brings this upkeep on',
  ],
  [
    'one that needs more crew than there is',
    house(scrub({ tasks: 1 }, { uses: { crew: 2 } })),
    'resources.pan.upkeep[0]: this needs 2 of "crew"',
  ],
  [
    'one on a shared resource',
    written({ pan: { capacity: 2, upkeep: [scrub({ tasks: 1 })] } }, { sugar: [step('boil', 1, 'pan')] }),
    'only a resource of capacity 1',
  ],
])('refuses %s', (_, document, words) => {
  expect(refusalOf(() => plantOf(document))).toContain(words);
});
