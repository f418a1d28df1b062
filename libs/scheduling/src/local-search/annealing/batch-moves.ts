import type { Random } from '../../primitives/random';
import { FAR } from '../../problem/calendar';
import type { Candidate } from '../../repair/candidate';
import type { WorkingSolution } from '../../repair/working-solution';
import type { Neighbourhood } from './neighbourhood';
import { RunExchange } from './runs';
import type { Trial } from './trial';

/** The furthest that a batch moves, in batches. */
const REACH = 100;
/** How often it moves only a few places, and among how many drawn it takes the move with the least changeover. */
const NEAR = 0.3;
const DRAWS = 12;

/** Moves on a list that has each batch's tasks together, as suits a line through which all work flows one way. */
export class BatchMoves extends RunExchange implements Neighbourhood {
  /** The batches from the cursor on, after the one before it, and where each begins. */
  private readonly batches = new Int32Array(REACH + 1);
  private readonly places = new Int32Array(REACH + 2);
  private readonly moved: number[] = [];
  /** By pair of batches: the changeovers between them, or -1 until that is asked. */
  private readonly changeovers: Int32Array | undefined;

  constructor(
    private readonly working: WorkingSolution,
    private readonly trial: Trial,
    random: Random,
  ) {
    super(random);
    const { equipment, problem } = working.compiled;
    if (equipment.changeovers.some(Boolean)) this.changeovers = new Int32Array(problem.batches.length ** 2).fill(-1);
  }

  load(solution: Candidate): void {
    const { working } = this;
    const { size, batchOf, problem, firstTask, before } = working.compiled;
    const { list } = working.timing;
    const middles = new Float64Array(problem.batches.length);
    working.load(solution);
    working.begin(false, -1);
    for (let task = 0; task < size; task++) {
      const batch = batchOf[task];
      middles[batch] += Math.max(problem.now, solution.start[task]) / (firstTask[batch + 1] - firstTask[batch]);
      list.isFree[task] = list.mode[task].hasLikeAlternatives && !working.isBoundToMachine(task) ? 1 : 0;
    }
    // A batch stays in one piece behind those that it follows.
    for (let task = 0; task < size; task++)
      for (const earlier of before.items.subarray(before.first[task], before.first[task + 1]))
        middles[batchOf[task]] = Math.max(middles[batchOf[task]], middles[batchOf[earlier]]);
    list.sortBy(batchOf.map((batch) => Math.min(FAR, middles[batch])));
    working.finish();
  }

  tidy(): void {
    this.working.finish();
  }

  propose(cursor: number): number {
    const { batches, places, random } = this;
    const { batchOf, firstTask, size } = this.working.compiled;
    const { tasks } = this.working.timing.list;
    if (firstTask[batchOf[tasks[cursor]]] !== tasks[cursor]) return 0;
    let count = 0;
    batches[0] = cursor > 0 ? batchOf[tasks[cursor - 1]] : -1;
    for (places[0] = cursor; places[count] < size && count < REACH; count++) {
      const batch = (batches[count + 1] = batchOf[tasks[places[count]]]);
      places[count + 1] = places[count] + firstTask[batch + 1] - firstTask[batch];
    }
    this.working.timing.spend(100 + 3 * count);
    if (count < 2) return 0;
    const near = random.chance(NEAR) ? Math.min(count, 1 + random.geometric(0.8)) : count;
    if (this.changeovers) this.choose(near, DRAWS, 0.5);
    else this.choose(near, 1, 0.1);
    const { middle, end } = this;
    // The first and the last batch may change places instead, while those between stay.
    const isSwap = !this.changeovers && random.chance(0.5);
    const cuts = isSwap ? [end - 1, end, 1, end - 1, 0, 1] : [middle, end, 0, middle];
    let length = 0;
    for (let cut = 0; cut < cuts.length; cut += 2)
      for (let at = places[cuts[cut]]; at < places[cuts[cut + 1]]; at++) this.moved[length++] = tasks[at];
    if (this.working.compiled.hasPredecessors && !this.keepsOrder(length)) return 0;
    this.trial.editor.reach(cursor, cursor + length - 1);
    for (let at = 0; at < length; at++) this.trial.editor.write(this.moved[at], cursor + at);
    this.working.timing.spend(4 * length);
    return 0;
  }

  learn(): void {}

  protected changeover(from: number, to: number): number {
    const { changeovers, batches } = this;
    if (!changeovers || batches[from + 1] < 0) return 0;
    const cell = batches[from + 1] * this.working.compiled.problem.batches.length + batches[to + 1];
    if (changeovers[cell] < 0) changeovers[cell] = this.changeoverBetween(batches[from + 1], batches[to + 1]);
    return changeovers[cell];
  }

  private keepsOrder(length: number): boolean {
    const { first, items } = this.working.compiled.before;
    const later = new Set<number>();
    for (let place = length - 1; place >= 0; place--) {
      const task = this.moved[place];
      for (let at = first[task]; at < first[task + 1]; at++) if (later.has(items[at])) return false;
      later.add(task);
    }
    return true;
  }

  private changeoverBetween(first: number, second: number): number {
    const { firstTask, modeSets, equipment } = this.working.compiled;
    const [before, after] = [first, second].map((batch) => modeSets.slice(firstTask[batch], firstTask[batch + 1]));
    return after.reduce((sum, { quickest: { machine, family } }) => {
      const last = before.findLast(({ quickest }) => quickest.machine === machine)?.quickest;
      return Math.min(FAR, sum + ((last && equipment.changeovers[machine]?.duration(last.family, family)) ?? 0));
    }, 0);
  }
}
