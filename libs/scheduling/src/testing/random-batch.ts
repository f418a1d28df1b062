import { isFirst } from '../problem/order';
import type { Batch, Lag, Option, Pin, Predecessor, Problem, Task } from '../problem/problem';
import type { Dice } from './dice';
import { VALUES } from './random-rules';

/** Resources 0 and 1 are machines; this one is shared by tasks and crews. */
export const POOL = 2;
export const FAMILIES = [0, 1, 2];
/** The id of the task that follows a loop. All tasks before it are rounds. */
export const TAIL = 'tail';

function randomMode(dice: Dice, { resources, calendars, tanks }: Problem, withValues: boolean[]): Option {
  const pooled = dice.has('cumulative', 0.7) || dice.has('crews', 0.3);
  const flow = () => [{ tank: dice.int(0, (tanks?.length ?? 1) - 1), amount: dice.int(1, 3) }];
  const overlaps = dice.has('overlaps', 0.6);
  const minWait = !overlaps && dice.has('minWaits', 0.5) ? dice.int(1, 2) : 0;
  const mode: Option = {
    duration: dice.has('instants', 0.25) ? 0 : dice.int(1, 3),
    uses: pooled ? [{ resource: POOL, units: dice.int(1, resources[POOL].capacity) }] : [],
    ...(minWait > 0 && { minWait }),
    ...(overlaps && { startsAfter: dice.int(0, 2) }),
    ...(!overlaps && dice.has('maxWaits', 0.6) && { maxWait: minWait + dice.int(0, 1) }),
    ...(dice.has('changeovers') && { family: dice.pick(FAMILIES) }),
    ...(calendars && dice.chance(0.6) && { calendar: dice.int(0, calendars.length - 1) }),
    ...(dice.has('pausable', 0.6) && { pausable: true }),
    ...(tanks && dice.chance(0.35) && { draws: flow() }),
    ...(tanks && dice.chance(0.35) && { fills: flow() }),
    ...(dice.has('gradual', 0.7) && { gradual: true }),
    ...(dice.has('empties', 0.7) && { empties: true }),
    ...(withValues.includes(true) && { values: withValues.map((has) => (has ? dice.pick(VALUES) : undefined)) }),
  };
  const { pausable, calendar, uses } = mode;
  return pausable && dice.has('lending', 0.8) ? { ...mode, uses: uses.map((use) => ({ ...use, calendar })) } : mode;
}

function randomOptions(dice: Dice, problem: Problem): Option[] {
  const scopes = ['batchRules', 'campaignRules', 'periodRules', 'resourceRules'] as const;
  const withValues = scopes.map((feature) => dice.has(feature, 0.85));
  const holds = dice.has('holds', 0.6);
  const on = (mode: Option, resource: number): Option => ({
    ...mode,
    uses: [{ resource, units: 1 }, ...mode.uses],
    ...(holds && { holds: resource }),
  });
  const modes = dice.times(1, dice.has('modes', 0.7) ? 2 : 1, () => randomMode(dice, problem, withValues));
  const onEither = () => modes.flatMap((mode) => [0, 1].map((machine) => ({ ...on(mode, machine), machine })));
  if (dice.has('pools', 0.95)) return onEither();
  if (dice.has('machines', 0.5)) return onEither().slice(0, 3);
  const resource = dice.pick([0, 0, 1]);
  return modes.map((mode) => (mode.uses.length > 0 && dice.chance(0.7) ? mode : on(mode, resource)));
}

export function randomPin(dice: Dice, now: number, options: readonly Option[]): Pin {
  const start = now + dice.int(-1, 6);
  const { machine } = dice.pick(options);
  return machine === undefined ? { start } : dice.pick([{ start }, { machine }, { start, machine }]);
}

export function randomTask(dice: Dice, problem: Problem, id: string, after: number[]): Task {
  const { now } = problem;
  const options = randomOptions(dice, problem);
  return {
    id,
    options,
    after,
    ...(dice.has('releases', 0.35) && { release: now + dice.int(-1, 5) }),
    ...(String([...new Set(options.map(({ machine }) => machine))]) === '0,1' &&
      dice.has('sameMachine', 0.8) && { sameMachine: 0 }),
    ...(dice.has('pins', 0.25) && { pin: randomPin(dice, now, options) }),
    ...(dice.has('startBy', 0.3) && { startBy: now + dice.int(-1, 6) }),
  };
}

function randomTasks(dice: Dice, problem: Problem, size: number): Task[] {
  const make = (id: string, after: number[]) => randomTask(dice, problem, id, after);
  const previous = (index: number) => (index > 0 ? [index - 1] : []);
  if (size > 1 && dice.has('loops', 0.7) && !problem.final) {
    const certain = dice.int(1, size - 1);
    const rounds = dice.times(size - 1, size - 1, (index) => make(dice.name('round'), previous(index)));
    const planned = rounds.map((round, index) => (index < certain ? round : { ...round, expected: true }));
    return [...planned, { ...make(TAIL, [size - 2]), afterOpenLoop: true }];
  }
  if (size > 1 && dice.has('routes', 0.7)) {
    // Two routes side by side; a third task comes before both, after both, or within the second.
    const on = (route: number, task: Task): Task => ({ ...task, branch: { choice: 0, route } });
    const routes = (after: number[]) => [on(0, make('left', after)), on(1, make('right', after))];
    if (size === 2) return routes([]);
    if (dice.chance(0.3)) return [make('first', []), ...routes([0])];
    return [...routes([]), dice.chance(0.6) ? make('last', [0, 1]) : on(1, make('further', [1]))];
  }
  const some = (index: number) => [...Array(index).keys()].filter(() => dice.chance(0.6));
  return dice.times(size, size, (index) => make(`t${index}`, dice.has('forks') ? some(index) : previous(index)));
}

function randomLag(dice: Dice, size: number): Lag {
  const from = dice.int(0, size - 1);
  const to = (from + dice.int(1, size - 1)) % size;
  return { from, to, length: from < to ? dice.int(-1, 3) : dice.int(-5, 0) };
}

function randomPredecessor(dice: Dice, { batches }: Problem, own: readonly Task[]): Predecessor {
  const { id: batch, tasks } = dice.pick(batches);
  if (dice.chance(0.5)) return { batch };
  return {
    batch,
    task: dice.pick(tasks).id,
    ...(own.filter(isFirst).length === 1 && dice.chance(0.5) && { maxWait: dice.int(0, 2) }),
  };
}

/** A batch of at most `room` tasks, and at most three. */
export function randomBatch(dice: Dice, problem: Problem, room: number): Batch {
  const { now } = problem;
  const size = Math.min(room, dice.pick([1, 2, 2, 3]));
  const tasks = randomTasks(dice, problem, size);
  const plain = size > 1 && tasks[size - 1].id !== TAIL;
  return {
    id: dice.name('B'),
    tasks,
    ...(dice.has('dues', 0.8) && { due: now + dice.int(-1, 6), weight: dice.pick([1, 2, 3.5]) }),
    ...(dice.has('earliness', 0.8) && { due: now + dice.int(2, 8), earlyWeight: dice.pick([0.5, 1, 3]) }),
    ...(dice.has('flow', 0.8) && { flowWeight: dice.pick([0.5, 1, 2]) }),
    ...(dice.has('deadlines', 0.6) && { deadline: now + size + dice.int(0, 7) }),
    ...(plain && dice.has('lags', 0.8) && { lags: dice.times(1, 2, () => randomLag(dice, size)) }),
    ...(problem.batches.length > 0 &&
      dice.has('predecessors', 0.7) && { after: dice.times(1, 2, () => randomPredecessor(dice, problem, tasks)) }),
  };
}
