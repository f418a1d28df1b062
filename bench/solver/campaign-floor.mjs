// The floor of the plain mill through a whole campaign. Its surprises are drawn beforehand, so that they are the same
// whoever decides what starts, and each is told only when it happens.
import { Dice } from './dice.mjs';
import { instantAt, minuteAt } from './documents.mjs';
import { listOf, sum } from './figures.mjs';
import { bunchedOrders, PLAIN_MILL } from './mills.mjs';

const { resources: RESOURCES, recipes: RECIPES } = PLAIN_MILL;
const PANS = Object.keys(RESOURCES).filter((id) => id.startsWith('pan'));
/** The chance of another round after the first, the second and so on. */
const ANOTHER_ROUND = [1, 0.8, 0.35, 0.2, 0];
const [RUSH_CHANCE, OVERRUN_CHANCE, BATCHES_A_BREAKDOWN] = [0.1, 0.15, 15];

/** A batch's tasks in order, if it takes this many rounds. */
function chainOf(recipe, rounds) {
  const [{ steps }, dry] = RECIPES[recipe].steps;
  const [{ byRound }, spin] = steps;
  const roundOf = (index) => [
    { id: 'boil', round: index + 1, ...(byRound[index] ?? byRound.at(-1)) },
    { ...spin, round: index + 1 },
  ];
  return [...listOf(rounds, roundOf).flat(), dry];
}

export class Floor {
  now = 0;
  /** Those that have been ordered, by id. */
  batches = new Map();
  #agenda = [];
  #untold = [];
  #serial = 0;
  #inUse = new Map();
  #downUntil = new Map();

  constructor(count, seed) {
    const dice = new Dice(seed);
    const orders = bunchedOrders(count, seed);
    for (const order of orders) this.#expectOrder(order, dice);
    const lastRelease = Math.max(...orders.map(({ release }) => minuteAt(release)));
    for (let left = count; left > 0; left -= BATCHES_A_BREAKDOWN) {
      const [resource, from] = [dice.oneOf(PANS), dice.between(0, lastRelease)];
      const until = from + dice.between(120, 480);
      this.#expect(from, () => {
        this.#downUntil.set(resource, Math.max(until, this.#downUntil.get(resource) ?? 0));
        this.#tell({ type: 'resource.down', resource, until: instantAt(until) });
      });
      this.#expect(until);
    }
  }

  /** The weighted minutes by which the batches ended late. */
  get lateness() {
    const batches = [...this.batches.values()];
    if (batches.some(({ done, tasks }) => done < tasks.length)) throw new Error('The campaign ended with work undone.');
    return sum(batches.map(({ weight, end, due }) => weight * Math.max(0, end - due)));
  }

  /** Goes on to the next thing that happens, or to `wanted` if sooner. Returns the events since the last call, or nothing at the end. */
  advance(wanted = Infinity) {
    this.now = Math.min(wanted, this.#agenda[0]?.at ?? Infinity);
    if (this.now === Infinity) return undefined;
    this.#tell({ type: 'clock' });
    while (this.#agenda[0]?.at === this.now) this.#agenda.shift().happen?.();
    return this.#untold.splice(0);
  }

  /** The batch's next task, if nothing but resources can keep it from starting. */
  readyTask({ tasks, done, isRunning, release }) {
    return isRunning || release > this.now ? undefined : tasks[done];
  }

  /** The minutes of work that the batch is thought to have left. */
  workLeft({ recipe, roundsExpected, done }) {
    const left = chainOf(recipe, roundsExpected).slice(done);
    return sum(left.map(({ duration }) => duration));
  }

  hasRoom(task, on) {
    return usesOf(task, on).every(
      ([id, units]) =>
        (this.#downUntil.get(id) ?? 0) <= this.now &&
        (this.#inUse.get(id) ?? 0) + units <= (RESOURCES[id].capacity ?? 1),
    );
  }

  start(batch, on) {
    const task = this.readyTask(batch);
    if (!task || !this.hasRoom(task, on)) throw new Error(`${batch.id} cannot go on at ${instantAt(this.now)}.`);
    const name = { batch: batch.id, step: task.id, round: task.round };
    const [usualEnd, end] = [this.now + task.duration, this.now + task.duration + task.overrun];
    const occupy = (sign) => {
      batch.isRunning = sign > 0;
      for (const [id, units] of usesOf(task, on)) this.#inUse.set(id, (this.#inUse.get(id) ?? 0) + sign * units);
    };
    occupy(1);
    this.#tell({ type: 'task.started', ...name, on });
    if (end > usualEnd)
      this.#expect(usualEnd, () => this.#tell({ type: 'task.delayed', ...name, until: instantAt(end) }));
    this.#expect(end, () => {
      occupy(-1);
      batch.done++;
      batch.end = end;
      this.#tell({ type: 'task.finished', ...name });
      if (task.id === 'spin' && task.round > 1) this.#readPurity(batch, task.round);
    });
  }

  #readPurity(batch, round) {
    const goesOn = round < batch.rounds;
    batch.roundsExpected = goesOn ? Math.max(batch.roundsExpected, round + 1) : round;
    this.#tell({ type: 'reading', batch: batch.id, name: 'purity', round, value: goesOn ? 55 : 30 });
  }

  /** A rush order is not known before its release. */
  #expectOrder(order, dice) {
    const { batch: id, recipe, weight } = order;
    const [release, due] = [minuteAt(order.release), minuteAt(order.due)];
    const rounds = 1 + ANOTHER_ROUND.findIndex((chance) => !dice.happens(chance));
    const overrunOf = ({ round }) => (round && dice.happens(OVERRUN_CHANCE) ? dice.between(10, 60) : 0);
    const tasks = chainOf(recipe, rounds).map((task) => ({ ...task, overrun: overrunOf(task) }));
    const roundsExpected = RECIPES[recipe].steps[0].repeat.usually;
    this.#expect(dice.happens(RUSH_CHANCE) ? release : 0, () => {
      this.batches.set(id, { id, recipe, weight, release, due, rounds, roundsExpected, tasks, done: 0 });
      this.#tell(order);
    });
    this.#expect(release);
  }

  #expect(at, happen) {
    this.#agenda.push({ at, happen });
    this.#agenda.sort((a, b) => a.at - b.at);
  }

  #tell(event) {
    this.#untold.push({ ...event, id: `event ${++this.#serial}`, at: instantAt(this.now) });
  }
}

function usesOf({ uses }, on) {
  return Object.entries(on ? { ...uses, [on]: 1 } : uses);
}
