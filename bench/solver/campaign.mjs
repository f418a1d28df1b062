import { Floor } from './campaign-floor.mjs';
import { minuteAt } from './documents.mjs';
import { report, rounded, sum, THREADS } from './figures.mjs';
import { documentOf, opened, PLAIN_MILL } from './mills.mjs';

const SHIFT_MINUTES = 480;
/** A shorter slip goes unnoticed on the floor. */
const SLIP_MINUTES = 15;
const UPSETS = new Set(['batch.added', 'task.delayed', 'reading', 'resource.down']);

const apparentTardinessCost =
  (lookAhead) =>
  ({ weight, slack }) =>
    -weight * Math.exp(-Math.max(0, slack) / lookAhead);

/** The batch with the lowest value goes first. */
const RULES = {
  'earliest due date': ({ due }) => due,
  'least slack': ({ slack }) => slack,
  'apparent tardiness cost, 5 h': apparentTardinessCost(300),
  'apparent tardiness cost, 15 h': apparentTardinessCost(900),
};

/** Starts whatever can start, in the rule's order. */
function dispatched(floor, rule) {
  while (floor.advance()) {
    const ready = [...floor.batches.values()].filter((batch) => floor.readyTask(batch));
    const valueOf = (batch) => rule({ ...batch, slack: batch.due - floor.now - floor.workLeft(batch) });
    for (const batch of ready.sort((a, b) => valueOf(a) - valueOf(b))) {
      const task = floor.readyTask(batch);
      const usable = (task.on ?? [undefined]).filter((on) => floor.hasRoom(task, on));
      if (usable.length > 0) floor.start(batch, usable[0]);
    }
  }
  return floor.lateness;
}

/** The tasks that have not started, by name. */
function plannedIn(plan) {
  const planned = documentOf(plan).tasks.filter(({ state }) => state === 'planned');
  return new Map(
    planned.map(({ batch, step, round, on, start }) => [
      `${batch} ${step} ${round}`,
      { batch, on: on ?? undefined, start: minuteAt(start) },
    ]),
  );
}

/** Starts each task when and where the latest plan says. */
async function followed(floor, { seconds, threads }) {
  const { facts, planner } = opened(PLAIN_MILL, [], { threads: { ...THREADS, count: threads } });
  const counts = { upsets: 0, moved: 0, 'moved with no upset': 0 };
  let [nextShift, nextStart] = [[], Infinity];
  for (let events; (events = floor.advance(nextStart));) {
    facts.accept(events);
    const repaired = planner.repair();
    const planned = plannedIn(seconds === 0 || repaired.proved ? repaired : await planner.improve({ seconds }));
    const moved = nextShift.filter(([name, before]) => {
      const { on, start } = planned.get(name) ?? before;
      return on !== before.on || start > before.start + SLIP_MINUTES;
    });
    const isUpset = events.some(({ type }) => UPSETS.has(type));
    if (isUpset) counts.upsets++;
    counts[isUpset ? 'moved' : 'moved with no upset'] += moved.length;
    nextShift = [...planned].filter(([, { start }]) => start < floor.now + SHIFT_MINUTES);
    nextStart = Infinity;
    for (const { batch, on, start } of planned.values()) {
      if (start === floor.now) floor.start(floor.batches.get(batch), on);
      else nextStart = Math.min(nextStart, start);
    }
  }
  await planner.close();
  return { panfloor: floor.lateness, ...counts };
}

export async function campaign({ batches, seeds, ...search }) {
  const runs = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const byRule = Object.values(RULES).map((rule) => dispatched(new Floor(batches, seed), rule));
    runs.push({ 'best rule': Math.min(...byRule), ...(await followed(new Floor(batches, seed), search)) });
  }
  const all = Object.fromEntries(Object.keys(runs[0]).map((key) => [key, sum(runs.map((run) => run[key]))]));
  const rowOf = ({ moved, ...run }) => ({
    ...run,
    'lateness ratio': rounded(run.panfloor / run['best rule'], 3),
    'moved for each upset': rounded(moved / run.upsets, 2),
  });
  report(`Weighted minutes late over a campaign of ${batches} batches, with ${search.seconds} s for each plan`, {
    ...Object.fromEntries(runs.map((run, index) => [`seed ${index + 1}`, rowOf(run)])),
    all: rowOf(all),
  });
}
