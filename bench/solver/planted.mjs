// Plants whose deadlines, waits, steam and tank are drawn tight around a hidden plan, so that none need give way.
import { Dice } from './dice.mjs';
import { instantAt, machinesNamed, orderOf, plantWith } from './documents.mjs';
import { listOf, report, sum, THREADS } from './figures.mjs';
import { opened } from './mills.mjs';

const STATIONS = Object.entries({ mixer: 2, kettle: 3, filter: 2, cooler: 3, filler: 2 }).map(([name, count]) =>
  listOf(count, (index) => `${name} ${index + 1}`),
);
const MINUTES_BETWEEN_BATCHES = 50;
/** How many minutes each limit leaves beyond the hidden plan. */
const [RELEASE_SLACK, DEADLINE_SLACK, WAIT_SLACK] = [120, 60, 30];
/** A batch lies in the tank from the end of one step to the start of a later one. */
const [FILLING_STEP, DRAWING_STEP, AMOUNT] = [1, 4, 10];

/** The tasks of each batch, which visits the stations in an order of its own. No machine idles while work waits for it. */
function hiddenPlan(count, dice) {
  const freeFrom = new Map(STATIONS.flat().map((machine) => [machine, 0]));
  const batches = listOf(count, () => ({ route: dice.shuffled(STATIONS), tasks: [] }));
  for (let now = 0, left = count * STATIONS.length; left > 0; now++) {
    batches.forEach(({ route, tasks }, index) => {
      const [on, ready] = [route[tasks.length], tasks.at(-1)?.end ?? index * MINUTES_BETWEEN_BATCHES];
      const machine = ready <= now && on?.find((each) => freeFrom.get(each) <= now);
      if (!machine) return;
      const end = now + on.length * dice.between(10, 90);
      tasks.push({ on, start: now, end, waited: now - ready, steam: dice.between(1, 4) });
      freeFrom.set(machine, end);
      left--;
    });
  }
  return batches.map(({ tasks }) => tasks);
}

/** The most that the spans hold at one time. */
function highestLoad(spans) {
  const loadAt = (time) => sum(spans.map(({ start, end, units }) => (start <= time && time < end ? units : 0)));
  return Math.max(...spans.map(({ start }) => loadAt(start)));
}

function stepOf({ on, start, end, waited, steam }, place) {
  const step = { id: `step ${place}`, on, duration: end - start, uses: { steam } };
  if (place % 2 === 1) step.maxWait = waited + WAIT_SLACK;
  if (place === FILLING_STEP) step.fills = { buffer: AMOUNT };
  if (place === DRAWING_STEP) step.draws = { buffer: AMOUNT };
  return step;
}

function plantAround(batches) {
  const steam = highestLoad(batches.flat().map((task) => ({ ...task, units: task.steam })));
  const stays = batches.map((tasks) => ({
    start: tasks[FILLING_STEP].end,
    end: tasks[DRAWING_STEP].start,
    units: AMOUNT,
  }));
  const plant = plantWith({
    resources: { ...machinesNamed(STATIONS.flat()), steam: { capacity: steam } },
    tanks: { buffer: { level: 0, capacity: highestLoad(stays) } },
    recipes: Object.fromEntries(batches.map((tasks, index) => [`recipe ${index}`, { steps: tasks.map(stepOf) }])),
  });
  const events = batches.map((tasks, index) =>
    orderOf(`B${index}`, `recipe ${index}`, {
      release: instantAt(tasks[0].start - RELEASE_SLACK),
      deadline: instantAt(tasks.at(-1).end + DEADLINE_SLACK),
    }),
  );
  return { plant, events };
}

export async function planted({ tasks, seconds, seeds }) {
  const count = Math.ceil(tasks / STATIONS.length);
  const [afterRepair, afterSearch] = [[], []];
  for (let seed = 1; seed <= seeds; seed++) {
    const dice = new Dice(seed);
    // Shuffled, so that the order of the events gives nothing away.
    const { plant, events } = plantAround(dice.shuffled(hiddenPlan(count, dice)));
    const { planner } = opened(plant, events, { threads: THREADS });
    if (planner.repair().status === 'relaxed') afterRepair.push(seed);
    if ((await planner.improve({ seconds })).status === 'relaxed') afterSearch.push(seed);
    await planner.close();
  }
  const rowOf = (relaxed) => ({ relaxed: `${relaxed.length} of ${seeds}`, seeds: relaxed.join(' ') });
  report(`Plants of ${count * STATIONS.length} tasks that have a plan which breaks no limit`, {
    'after repair': rowOf(afterRepair),
    [`after ${seconds} s`]: rowOf(afterSearch),
  });
}
