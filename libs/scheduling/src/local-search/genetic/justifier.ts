import type { Random } from '../../primitives/random';
import { FAR } from '../../problem/calendar';
import type { Candidate } from '../../repair/candidate';
import type { WorkingSolution } from '../../repair/working-solution';
import type { Direction, Individual } from './individual';
import { Lists } from './lists';
import { ModeChoice } from './mode-choice';
import { ModePrices } from './mode-prices';
import { BackwardPass, ForwardPass, type Pass } from './passes';

const TICK = 0.2;

/** Schedules a list backward and forward in turn, each time in the order that the last pass gave. That closes its gaps. */
export class Justifier {
  readonly lists: Lists;
  readonly modes: ModeChoice;
  readonly hasChoosers: boolean;
  readonly firstModes: Int32Array;
  /** A short time, but not so short that gaining it is nothing. */
  readonly tick: number;
  private readonly passes: readonly [Pass, Pass];
  /** Only the last end costs anything, so that a backward pass can tell whether a list is any good. */
  private readonly isForMakespan: boolean;

  constructor(
    private readonly working: WorkingSolution,
    random: Random,
    public best: Candidate,
  ) {
    const { compiled } = working;
    this.firstModes = Int32Array.from(best.mode, ({ index }, task) => (best.start[task] === FAR ? 0 : index));
    const prices = new ModePrices(working, this.firstModes);
    this.tick = Math.max(1, Math.floor(TICK * compiled.usualDuration));
    this.passes = [new ForwardPass(working), new BackwardPass(working)];
    this.lists = new Lists(compiled, random);
    this.modes = new ModeChoice(working, prices, this.tick, random);
    this.hasChoosers = prices.choosers.length > 0;
    this.isForMakespan =
      !best.totals.isRelaxed &&
      !working.idle &&
      !working.timing.pricesChangeovers &&
      compiled.problem.batches.every(({ due, weight }) => due === undefined || weight === 0);
  }

  /** Takes over the working solution, and makes an individual that is like a given one. */
  load(individual: Individual, from: Candidate): void {
    const { working, firstModes } = this;
    const { list } = working.timing;
    const { modeSets, hasFormers, usualDuration } = working.compiled;
    if (working.compare(from.totals, this.best.totals) < 0) this.best = from;
    working.load(from);
    // Where nothing is shared, the lists are in the order of time and leave no gaps worth the search.
    working.begin(!modeSets.every(({ isPlain }) => isPlain), hasFormers ? usualDuration >> 4 : -1);
    list.mode.forEach((mode, task) => {
      list.isFree[task] = mode.hasLikeAlternatives && !working.isBoundToMachine(task) ? 1 : 0;
      individual.modes[task] = mode.index < 0 || firstModes[task] < 0 ? firstModes[task] : mode.index;
    });
    individual.lists[0].set(list.tasks);
    this.justify(individual, 0, Infinity);
  }

  /**
   * Goes to and fro for as long as that shortens the schedule and it ends by `promising`. Returns false if it gave up
   * after a backward pass, which leaves the individual with no cost.
   */
  justify(individual: Individual, first: Direction, promising: number, hopeless = Infinity): boolean {
    if (this.hasChoosers) this.modes.economise(individual.modes);
    for (let direction = first, passes = 1, before = Infinity; ; direction = (1 - direction) as Direction, passes++) {
      const pass = this.passes[direction];
      pass.begin(individual);
      if (this.hasChoosers && passes > 1) this.modes.justify(individual, direction, pass);
      pass.finish(individual);
      if (direction === 0) this.best = this.working.better(this.best);
      const { lastEnd } = individual;
      if (this.isForMakespan && (lastEnd > hopeless || (direction === 1 && passes > 1 && lastEnd > promising)))
        return false;
      this.lists.sort(individual, (1 - direction) as Direction);
      if (passes === 1) continue;
      if (direction === 0 && (lastEnd > promising || lastEnd >= before)) return true;
      if (direction === 0 || passes > 2 || hopeless < Infinity) before = Math.min(before, lastEnd);
    }
  }
}
