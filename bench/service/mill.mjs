// A sugar mill of any size, with seven tasks a batch, and the events of its floor.
const OPENS = Date.parse('2027-06-01T00:00:00Z');
const MINUTES_BETWEEN_BATCHES = 100;

const instant = (minute) => new Date(OPENS + minute * 60_000).toISOString();
const pans = (grade, count) => Array.from({ length: count }, (_, i) => `pan-${grade}${i + 1}`);
const BOILINGS = [
  { on: pans('A', 3), duration: 240, uses: { steam: 7 } },
  { on: pans('B', 4), duration: 360, uses: { steam: 3 } },
  { on: pans('C', 5), duration: 450, uses: { steam: 3 } },
];

export const MILL = {
  format: 1,
  name: 'Mill',
  timeZone: 'Australia/Brisbane',
  clock: 'events',
  resources: {
    ...Object.fromEntries(BOILINGS.flatMap(({ on }) => on).map((pan) => [pan, {}])),
    steam: { capacity: 47 },
    centrifuges: { capacity: 6 },
    dryer: {},
  },
  recipes: {
    sugar: {
      steps: [
        {
          id: 'refine',
          repeat: { atLeast: 2, usually: 3, atMost: 5, while: { reading: 'purity', above: 40 } },
          steps: [
            { id: 'boil', byRound: BOILINGS },
            { id: 'spin', duration: 80, uses: { centrifuges: 2 } },
          ],
        },
        { id: 'dry', duration: 60, uses: { dryer: 1 } },
      ],
    },
  },
};

function order(index, at) {
  const release = index * MINUTES_BETWEEN_BATCHES;
  const terms = {
    release: instant(release),
    due: instant(release + 1440 + (index % 13) * 60),
    weight: 1 + (index % 4),
  };
  return { id: `order ${index}`, at: instant(at), type: 'batch.added', batch: `B${index}`, recipe: 'sugar', ...terms };
}

/** Orders for `count` batches, all placed when the first of them is released. */
export function orders(first, count) {
  return Array.from({ length: count }, (_, i) => order(first + i, first * MINUTES_BETWEEN_BATCHES));
}

/** The 17 events of one batch that goes by the book, from its order to its end. */
function lifeOf(index) {
  const batch = `B${index}`;
  let minute = index * MINUTES_BETWEEN_BATCHES;
  const events = [order(index, minute)];
  const add = (type, keys) =>
    events.push({ id: `${batch} ${events.length}`, at: instant(minute), type, batch, ...keys });
  const run = (task, duration, on) => {
    add('task.started', { ...task, on });
    minute += duration;
    add('task.finished', task);
  };
  BOILINGS.forEach(({ on, duration }, i) => {
    run({ step: 'boil', round: i + 1 }, duration, on[index % on.length]);
    run({ step: 'spin', round: i + 1 }, 80);
    if (i > 0) add('reading', { name: 'purity', round: i + 1, value: i === 1 ? 55 : 30 });
  });
  run({ step: 'dry' }, 60);
  return events;
}

/** The events of `count` such batches, in the order of their times. */
export function history(count) {
  const events = Array.from({ length: count }, (_, index) => lifeOf(index)).flat();
  return events.sort((a, b) => (a.at < b.at ? -1 : Number(a.at > b.at)));
}

/** The next start or finish under the plan. Some starts come with a delay, and a spin's finish with a reading. */
export function nextUnder(plan, serial) {
  const moment = ({ state, start, end }) => (state === 'running' ? `${end} 0` : `${start} 1`);
  const live = plan.tasks.filter(({ state }) => state !== 'done');
  const { batch, step, round, on, state, start, end } = live.reduce((a, b) => (moment(b) < moment(a) ? b : a));
  const [task, at] = [{ batch, step, round }, state === 'running' ? end : start];
  const [upkeep] = plan.upkeep
    .filter((each) => each.state !== 'done')
    .sort((a, b) => moment(a).localeCompare(moment(b)));
  if (upkeep && moment(upkeep) <= moment({ state, start, end })) {
    const [type, at] = upkeep.state === 'running' ? ['upkeep.finished', upkeep.end] : ['upkeep.started', upkeep.start];
    return [{ id: `floor ${serial}.0`, at, type, resource: upkeep.resource, upkeep: upkeep.id }];
  }
  const events = [state === 'running' ? { type: 'task.finished', ...task } : { type: 'task.started', ...task, on }];
  if (state !== 'running' && serial % 5 === 0)
    events.push({ type: 'task.delayed', ...task, until: new Date(Date.parse(end) + 25 * 60_000).toISOString() });
  if (state === 'running' && step === 'spin' && round > 1)
    events.push({ type: 'reading', batch, name: 'purity', round, value: serial % 3 ? 55 : 30 });
  return events.map((event, i) => ({ id: `floor ${serial}.${i}`, at, ...event }));
}
