import type { Batch, Problem } from '../problem/problem';
import type { Schedule } from '../problem/schedule';
import {
  addBatch,
  addRound,
  canReopen,
  closeCampaign,
  closeLoop,
  confirmRound,
  isOpen,
  roomForRounds,
} from './arrivals';
import type { Dice } from './dice';
import { countUnstarted, editBatch, editResource, editTask, tasksOf, without } from './edits';
import { cancel, endAt, moveClock, retire, startNow } from './progress';
import { randomPin } from './random-batch';
import { randomOutage } from './random-floor';

interface Scene {
  readonly dice: Dice;
  readonly problem: Problem;
  /** The plan that the floor mostly follows. */
  readonly plan: Schedule | undefined;
  /** How many more tasks there is room for. */
  readonly room: number;
}

/** Gives nothing, or the same problem, if it cannot happen. */
type Event = (scene: Scene) => Problem | false | undefined;

const onBatch =
  (fits: (batch: Batch, scene: Scene) => boolean, happen: (batch: Batch, scene: Scene) => Problem): Event =>
  (scene) => {
    const batch = scene.dice.pick(scene.problem.batches.filter((candidate) => fits(candidate, scene)));
    return batch && happen(batch, scene);
  };

const onTask =
  (
    state: 'planned' | 'running',
    happen: (at: ReturnType<typeof tasksOf>[number], scene: Scene) => Problem | false,
  ): Event =>
  (scene) => {
    const fits = tasksOf(scene.problem).filter(({ task }) =>
      state === 'planned' ? !task.started : task.started?.done === false,
    );
    return fits.length > 0 && happen(scene.dice.pick(fits), scene);
  };

const started: Event = ({ dice, problem, plan }) => {
  const waiting = tasksOf(problem).filter(({ task }) => !task.started);
  const placed = waiting.map((at) => ({ ...at, placement: plan?.get(at.batch.id)?.[at.index] }));
  const [first] = placed.filter(({ placement }) => placement).sort((a, b) => a.placement!.start - b.placement!.start);
  if (first?.placement && dice.chance(0.7)) {
    const { start, option } = first.placement;
    return startNow(moveClock(problem, start + dice.pick([0, 0, 1])), first.batch.id, first.task.id, option);
  }
  const ready = waiting.filter(({ batch, task }) => task.after.every((before) => batch.tasks[before].started));
  const any = dice.pick(dice.chance(0.85) ? ready : waiting);
  return any && startNow(problem, any.batch.id, any.task.id, dice.int(0, any.task.options.length - 1));
};

const finished = onTask('running', ({ batch, task }, { dice, problem }) => {
  const then = moveClock(problem, (task.started?.end ?? 0) + dice.pick([-2, -1, 0, 0, 1]));
  return endAt(then, batch.id, task.id, then.now, true);
});

const clock: Event = ({ dice, problem }) => moveClock(problem, problem.now + dice.int(1, 2));

const EVENTS = {
  batchAdded: ({ dice, problem, room }) => room > 0 && addBatch(dice, problem, room),
  roundAdded: onBatch(
    (batch, { problem, room }) => room > 0 && roomForRounds(problem, batch) > 0,
    (batch, { dice, problem }) => addRound(dice, problem, batch),
  ),
  roundConfirmed: onBatch(isOpen, (batch, { problem }) => confirmRound(problem, batch)),
  loopClosed: onBatch(isOpen, (batch, { dice, problem }) => {
    const keepsPlanned = dice.chance(0.3);
    return closeLoop(problem, batch, ({ expected }) => keepsPlanned || !expected);
  }),
  loopReopened: onBatch(
    (batch, { room }) => room > 0 && canReopen(batch),
    (batch, { dice, problem }) => addRound(dice, problem, batch),
  ),
  campaignClosed: ({ problem }) => closeCampaign(problem),
  cancelled: onBatch(
    ({ tasks }) => tasks.some((task) => !task.started),
    (batch, { problem }) => cancel(problem, batch),
  ),
  retired: onBatch(
    ({ tasks }) => tasks.every((task) => task.started?.done),
    (batch, { problem }) => retire(problem, batch),
  ),
  started,
  finished,
  clock,
  delayed: onTask('running', ({ batch, task }, { dice, problem }) =>
    endAt(problem, batch.id, task.id, problem.now + dice.int(0, 5), false),
  ),
  dueChanged: onBatch(
    (_, { dice }) => dice.has('dues'),
    (batch, { dice, problem }) =>
      editBatch(problem, { ...batch, due: problem.now + dice.int(-1, 6), weight: dice.int(1, 3) }),
  ),
  deadlineChanged: onBatch(
    (_, { dice }) => dice.has('deadlines'),
    (batch, { dice, problem }) =>
      editBatch(
        problem,
        dice.chance(0.3) ? without(batch, 'deadline') : { ...batch, deadline: problem.now + dice.int(0, 9) },
      ),
  ),
  releaseChanged: onTask(
    'planned',
    ({ batch, task }, { dice, problem }) =>
      dice.has('releases') && editTask(problem, batch, { ...task, release: problem.now + dice.int(-1, 5) }),
  ),
  pinChanged: onTask('planned', ({ batch, task }, { dice, problem }) => {
    const pin = randomPin(dice, problem.now, task.options);
    return (
      dice.has('pins') &&
      editTask(problem, batch, task.pin && dice.chance(0.6) ? without(task, 'pin') : { ...task, pin })
    );
  }),
  outageAdded({ dice, problem }) {
    const index = dice.int(0, problem.resources.length - 1);
    const { capacity, outages = [] } = problem.resources[index];
    const outage = randomOutage(dice, problem.now, capacity);
    return dice.has('outages') && editResource(problem, index, { outages: [...outages, outage] });
  },
  outageLifted({ dice, problem }) {
    const index = dice.int(0, problem.resources.length - 1);
    const { outages = [] } = problem.resources[index];
    return (
      outages.length > 0 &&
      editResource(problem, index, { outages: outages.toSpliced(dice.int(0, outages.length - 1), 1) })
    );
  },
  upkeepDone({ dice, problem }) {
    const index = dice.int(0, 1);
    const { usage } = problem.resources[index];
    return usage && editResource(problem, index, { usage: usage.with(0, { tasks: 0, work: 0, since: problem.now }) });
  },
  tankMeasured({ dice, problem }) {
    const { tanks } = problem;
    return tanks && { ...problem, tanks: tanks.with(0, { ...tanks[0], level: dice.int(0, tanks[0].capacity + 1) }) };
  },
} satisfies Record<string, Event>;

export type EventName = keyof typeof EVENTS;

export const EVENT_NAMES = Object.keys(EVENTS) as EventName[];

const COMMON: EventName[] = [
  'batchAdded',
  'batchAdded',
  'roundAdded',
  'started',
  'started',
  'finished',
  'finished',
  'retired',
];

export interface SuccessorOptions {
  readonly plan?: Schedule;
  /** The most tasks that have not started; by default 4. */
  readonly tasks?: number;
  /** What may happen, by default anything. The clock moves if nothing else can. */
  readonly events?: readonly EventName[];
}

/** The problem after one random event. It shares with its predecessor every object that has not changed. */
export function randomSuccessor(
  dice: Dice,
  problem: Problem,
  { plan, tasks = 4, events = [...EVENT_NAMES, ...COMMON] }: SuccessorOptions = {},
): { event: EventName; problem: Problem } {
  const scene = { dice, problem, plan, room: tasks - countUnstarted(problem) };
  for (let tries = 0; ; tries++) {
    const event = tries < 20 ? dice.pick(events) : 'clock';
    const next = EVENTS[event](scene);
    if (next && next !== problem) return { event, problem: next };
  }
}
