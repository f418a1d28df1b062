import type { Random } from '../../primitives/random';
import { ABSENT } from '../../problem/compiled/mode';
import type { WorkingSolution } from '../../repair/working-solution';
import type { Direction, Individual } from './individual';
import type { ModePrices } from './mode-prices';
import type { Pass } from './passes';

const SWITCHES_DRAWN = 8;
const SHARE_RECONSIDERED = 0.3;
/** The usual worth of ending a tick sooner, as a share of the usual difference in price. */
const HASTE = 0.1;
/** Of a task with more modes than this, a pass compares only some. */
const MOST_COMPARED = 16;

/** Chooses modes by their prices, within the budgets. `modes` has the option of each task. */
export class ModeChoice {
  private readonly spent: Float64Array;
  private excess = 0;

  /** `tick` is a short time, but not so short that gaining it is nothing. */
  constructor(
    private readonly working: WorkingSolution,
    private readonly prices: ModePrices,
    private readonly tick: number,
    private readonly random: Random,
  ) {
    this.spent = new Float64Array(prices.limits.length);
  }

  /** The cheapest modes, give or take `noise` times the usual difference in price. */
  draw(modes: Int32Array, noise: number): void {
    const { first, choosers, price, spread } = this.prices;
    for (const task of choosers) {
      let least = Infinity;
      for (let mode = first[task]; mode < first[task + 1]; mode++) {
        const drawn = price[mode] + noise * spread * this.random.fraction();
        if (drawn < least) modes[task] = mode - first[task];
        least = Math.min(least, drawn);
      }
    }
  }

  /** Gives a task another mode: the cheaper of two drawn. */
  mutate(modes: Int32Array): void {
    const { random } = this;
    const [a, b] = [random.pick(this.prices.choosers), random.pick(this.prices.choosers)];
    const [optionA, optionB] = [this.otherOption(a, modes[a]), this.otherOption(b, modes[b])];
    if (this.rise(a, modes[a], optionA) < this.rise(b, modes[b], optionB)) modes[a] = optionA;
    else modes[b] = optionB;
  }

  /** Switches modes until the budgets hold, or no switch seems to help. */
  economise(modes: Int32Array): void {
    const { random } = this;
    const { choosers, spread } = this.prices;
    this.tally(modes);
    for (let misses = 0; this.excess > 0 && misses < choosers.length;) {
      const { excess } = this;
      let [least, bestTask, bestOption] = [Infinity, -1, 0];
      for (let draw = 0; draw < SWITCHES_DRAWN; draw++) {
        const task = random.pick(choosers);
        const option = this.otherOption(task, modes[task]);
        const gain = excess - this.excessWith(task, modes[task], option);
        const loss = (this.rise(task, modes[task], option) + 0.1 * spread) / (gain + 0.1);
        if (gain < 0 || loss >= least) continue;
        least = loss;
        bestTask = task;
        bestOption = option;
      }
      this.working.timing.spend(40 * SWITCHES_DRAWN);
      if (bestTask >= 0) this.change(modes, bestTask, bestOption);
      if (this.excess === excess) misses++;
    }
  }

  /**
   * Books an individual's tasks, and lets some change their mode as they come: to a cheaper one where it ends sooner than
   * the individual had it, or to a quicker one if there is none such or it is worth its price. `economise` comes first.
   */
  justify(individual: Individual, direction: Direction, pass: Pass): void {
    const { random, tick } = this;
    const { first, price, spread } = this.prices;
    const { modes } = individual;
    const haste = (HASTE * spread * -Math.log(1 - random.fraction())) / tick;
    const share = 2 * SHARE_RECONSIDERED * random.fraction();
    const list = individual.lists[direction];
    for (let place = 0; place < list.length; place++) {
      const task = list[place];
      const all = this.working.compiled.modeSets[task].modes;
      const own = modes[task];
      if (first[task] < first[task + 1]) {
        const allowed = pass.endIn(individual, task) - tick;
        let end = pass.earliest(task, all[own]) + all[own].duration;
        if (end > allowed || random.chance(share)) {
          const ready = pass.readyAt(task);
          let least = price[first[task] + own] + haste * end + (spread * Math.max(0, end - allowed)) / tick;
          let best = own;
          for (let count = Math.min(all.length - 1, MOST_COMPARED); count > 0; count--) {
            const option = all.length > MOST_COMPARED ? this.otherOption(task, own) : (own + count) % all.length;
            const base = price[first[task] + option];
            end = ready + all[option].duration;
            if (base + haste * end + (spread * Math.max(0, end - allowed)) / tick >= least) continue;
            if (this.excessWith(task, own, option) > this.excess) continue;
            end = pass.earliest(task, all[option]) + all[option].duration;
            const value = base + haste * end + (spread * Math.max(0, end - allowed)) / tick;
            if (value >= least) continue;
            least = value;
            best = option;
          }
          if (best !== own) this.change(modes, task, best);
        }
      }
      pass.book(task, modes[task] < 0 ? ABSENT : all[modes[task]]);
    }
    this.working.timing.spend(60 * list.length);
  }

  dearness(modes: Int32Array): number {
    const { choosers, first, price } = this.prices;
    let sum = 0;
    for (let at = 0; at < choosers.length; at++) sum += price[first[choosers[at]] + modes[choosers[at]]];
    return sum;
  }

  private tally(modes: Int32Array): void {
    const { spent } = this;
    const { spending, choosers, first, limits } = this.prices;
    this.excess = 0;
    for (let budget = 0; budget < spent.length; budget++) {
      let sum = 0;
      for (const task of choosers) sum += spending[(first[task] + modes[task]) * spent.length + budget];
      spent[budget] = sum;
      this.excess += Math.max(0, sum - limits[budget]);
    }
  }

  private otherOption(task: number, option: number): number {
    const { first } = this.prices;
    const other = this.random.below(first[task + 1] - first[task] - 1);
    return other >= option ? other + 1 : other;
  }

  private rise(task: number, from: number, to: number): number {
    const { first, price } = this.prices;
    return price[first[task] + to] - price[first[task] + from];
  }

  private added(task: number, from: number, to: number, budget: number): number {
    const { spending, first, limits } = this.prices;
    return (
      spending[(first[task] + to) * limits.length + budget] - spending[(first[task] + from) * limits.length + budget]
    );
  }

  private excessWith(task: number, from: number, to: number): number {
    const { spent } = this;
    let excess = 0;
    for (let budget = 0; budget < spent.length; budget++)
      excess += Math.max(0, spent[budget] + this.added(task, from, to, budget) - this.prices.limits[budget]);
    return excess;
  }

  private change(modes: Int32Array, task: number, option: number): void {
    this.excess = this.excessWith(task, modes[task], option);
    for (let budget = 0; budget < this.spent.length; budget++)
      this.spent[budget] += this.added(task, modes[task], option, budget);
    modes[task] = option;
  }
}
