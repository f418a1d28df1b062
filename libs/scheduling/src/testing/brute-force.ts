import { endOfWork } from '../check/calendar';
import { compareScores, type Score } from '../problem/limits';
import type { Batch, Option, Problem, Task } from '../problem/problem';
import type { Baseline, Schedule } from '../problem/schedule';
import { horizonOf } from './horizon';
import { checkHolding, checkPartial, scheduleOf, type Slot, type Slots } from './partial';

const STEPS = Number(process.env.STEPS ?? 2_000_000);
const FEW_STEPS = Number(process.env.STEPS ?? 12_000);
let usualSteps = STEPS;

class OutOfSteps extends Error {}

/**
 * Runs a trial with as many tasks, up to `most`, as enumeration settles in a few steps. Its time is heavy-tailed, and one
 * seed in ten would take minutes. With two tasks it gets all its steps, and fails if they do not suffice.
 */
export async function atEnumerableSize<Result>(
  most: number,
  trial: (tasks: number) => Promise<Result>,
): Promise<Result> {
  usualSteps = most > 2 ? FEW_STEPS : STEPS;
  try {
    return await trial(most);
  } catch (error) {
    if (!(error instanceof OutOfSteps) || most <= 2) throw error;
    return await atEnumerableSize(most - 1, trial);
  } finally {
    usualSteps = STEPS;
  }
}

export interface Found {
  readonly schedule: Schedule;
  readonly score: Score;
}

export interface Enumeration {
  readonly baseline?: Baseline;
  /** The latest start. By default, pauses are tried up to a length beyond which no score can gain. */
  readonly horizon?: number;
  /** Whether schedules with this score are of interest. If it refuses a score, it must refuse any with more of anything. */
  readonly wanted?: (score: Score) => boolean;
  /** The partial schedules that may be tried. Beyond them it throws, since a search that gives up confirms nothing. */
  readonly steps?: number;
  /** Asks that one task be in the plan and start within a range. */
  readonly within?: { readonly task: Task; readonly from?: number; readonly to?: number };
}

/**
 * Every valid schedule, by trying each option and each start in order of time. Only `check` judges what is valid and what
 * it scores. Schedules that differ only in freeing a vessel sooner or later than is best are left out.
 */
export function* validSchedules(problem: Problem, enumeration: Enumeration = {}): Generator<Found> {
  const { baseline, horizon, wanted = () => true, within, steps = usualSteps } = enumeration;
  let tried = 0;
  const { quietFrom, longestPause } = horizonOf(problem, baseline);

  /** Tasks that start together are placed in the order of `waiting`, so that no schedule comes twice. */
  function* place(slots: Slots, waiting: Slot[], time: number, first: number, lastEnd: number): Generator<Found> {
    if (waiting.length === 0) {
      const schedule = scheduleOf(problem, slots);
      const { faults, score } = checkHolding(problem, baseline, schedule);
      if (faults.length === 0 && wanted(score)) yield { schedule, score };
      return;
    }
    const asked = waiting.some(({ task }) => task === within?.task) ? within : undefined;
    for (
      const last = Math.min(horizon ?? lastEnd + longestPause, asked?.to ?? Infinity);
      time <= last;
      time++, first = 0
    ) {
      if (++tried > steps)
        throw new OutOfSteps(`Enumeration ran out of its ${steps} steps. Raise STEPS, or pose fewer tasks.`);
      const { faults, score } = checkPartial(problem, baseline, slots, time);
      if (faults.length > 0 || !wanted(score)) return;
      for (let index = first; index < waiting.length; index++) {
        const slot = waiting[index];
        const end = slot.task === asked?.task && time < (asked.from ?? time) ? undefined : endFrom(problem, slot, time);
        if (end === undefined) continue;
        slot.placement = { start: time, end, freed: end, option: slot.task.options.indexOf(slot.option as Option) };
        yield* place(slots, waiting.toSpliced(index, 1), time, index, Math.max(lastEnd, end));
        slot.placement = undefined;
      }
    }
  }

  for (const choice of product(problem.batches.map(choicesOf))) {
    const slots = choice.map((options, index) => slotsOf(problem.batches[index], options));
    const waiting = inOrder(slots.flat().filter(({ option, placement }) => option && !placement));
    if (within && !waiting.some(({ task }) => task === within.task)) continue;
    yield* place(slots, waiting, problem.now, 0, Math.max(quietFrom, within?.from ?? quietFrom));
  }
}

/** The best schedule; nothing if there is none, or none better than `toBeat`. */
export function bestSchedule(problem: Problem, enumeration: Enumeration = {}, toBeat?: Score): Found | undefined {
  let best: Found | undefined;
  const wanted = (score: Score) => !toBeat || compareScores(score, toBeat) < 0;
  for (best of validSchedules(problem, { ...enumeration, wanted })) toBeat = best.score;
  return best;
}

/** Any one schedule of those asked for. */
export function someSchedule(problem: Problem, enumeration: Enumeration): Found | undefined {
  const [found] = validSchedules(problem, enumeration);
  return found;
}

/** When the slot ends if it starts at `start`; nothing if what it follows has not ended, or it is not working time. */
function endFrom({ calendars }: Problem, { option, after }: Slot, start: number): number | undefined {
  const { duration, calendar, startsAfter } = option as Option;
  if (after.some(({ placement }) => !placement || (placement.end > start && startsAfter === undefined)))
    return undefined;
  return duration > 0 && calendars && calendar !== undefined
    ? endOfWork(calendars[calendar], start, duration)
    : start + duration;
}

function product<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  return lists.reduce<Item[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

/** Each way to pick routes, and an option for each task on them. */
function choicesOf({ tasks }: Batch): (Option | undefined)[][] {
  const branches = tasks.flatMap(({ branch }) => branch ?? []);
  const choices = [...new Set(branches.map(({ choice }) => choice))];
  const routesOf = (choice: number) => [
    ...new Set(branches.filter((one) => one.choice === choice).map(({ route }) => route)),
  ];
  return product(choices.map(routesOf)).flatMap((taken) =>
    product(
      tasks.map(({ branch, options }) =>
        branch && taken[choices.indexOf(branch.choice)] !== branch.route ? [undefined] : options,
      ),
    ),
  );
}

function slotsOf(batch: Batch, options: (Option | undefined)[]): Slot[] {
  const slots = batch.tasks.map((task, index): Slot => {
    const { started } = task;
    const placement = started && { start: started.start, end: started.end, freed: started.end, option: 0 };
    return { task, option: options[index], after: [], placement };
  });
  for (const { task, after } of slots)
    after.push(...task.after.map((before) => slots[before]).filter(({ option }) => option));
  return slots;
}

/** Each after those that it follows. */
function inOrder(slots: Slot[]): Slot[] {
  const depth = ({ after, placement }: Slot): number => (placement ? 0 : 1 + Math.max(0, ...after.map(depth)));
  return slots.sort((a, b) => depth(a) - depth(b));
}
