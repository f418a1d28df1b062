import { BatchRuleTerm } from '../../cost/rule-terms';
import type { WorkingSolution } from '../../repair/working-solution';

/** The price of a unit of duration, times the number of tasks. It stands for the chains that a task may lie on. */
const LENGTH_PRICE = 2;
const ROUNDS = 120;
/** Beyond this many modes times budgets, the rules are left to other moves. */
const MOST_CELLS = 100_000;

/**
 * A price in time for each mode, for what it takes of the resources and of the budgets, which are the rules that cap a
 * sum. The prices of these follow how scarce they turn out to be, as the multipliers of a Lagrangian relaxation do.
 */
export class ModePrices {
  /** The tasks whose modes differ in more than their machine. */
  readonly choosers: number[] = [];
  /** The modes of task `t` are those from `first[t]` up to `first[t + 1]`, in the order of its options. */
  readonly first: Int32Array;
  readonly price: Float64Array;
  /** What the tasks that choose may spend of each budget, and by mode and then by budget what each does. */
  readonly limits: number[];
  readonly spending: Float64Array;
  /** The usual difference in price between the modes of a task. */
  readonly spread: number;

  constructor(
    private readonly working: WorkingSolution,
    modes: Int32Array,
  ) {
    const { size, modeSets } = working.compiled;
    this.first = new Int32Array(size + 1);
    modeSets.forEach(({ modes: { length }, quickest }, task) => {
      const differ = quickest.alternatives.length < length || !quickest.hasLikeAlternatives;
      const chooses = differ && modes[task] >= 0 && !working.isBoundToMachine(task) && this.first[task] < MOST_CELLS;
      if (chooses) this.choosers.push(task);
      this.first[task + 1] = this.first[task] + (chooses ? length : 0);
    });
    const count = this.first[size];
    const budgets = working.cost.terms
      .filter((term) => term instanceof BatchRuleTerm)
      .filter(
        ({ rule: { spec, softWeight } }) => spec.kind === 'sum' && spec.max !== undefined && softWeight === undefined,
      )
      .slice(0, Math.min(8, MOST_CELLS / count));
    this.price = new Float64Array(count);
    this.spending = new Float64Array(count * budgets.length);
    this.limits = budgets.map(({ rule, tasks, known }, budget) => {
      let left = known.reduce((rest, value) => rest - value, ('max' in rule.spec && rule.spec.max) || 0);
      for (const task of tasks) {
        const values = modeSets[task].modes.map((mode) => mode.valueIn(rule.series) ?? 0);
        if (this.first[task] === this.first[task + 1]) left -= values[modes[task]] ?? 0;
        else
          values.forEach(
            (value, option) => (this.spending[(this.first[task] + option) * budgets.length + budget] = value),
          );
      }
      return left;
    });
    if (count > 0) this.findPrices();
    const gaps = this.choosers.map((task) => this.price.subarray(this.first[task], this.first[task + 1]));
    this.spread =
      gaps.reduce((sum, prices) => sum + Math.max(...prices) - Math.min(...prices), 1e-6) / (gaps.length + 1);
  }

  /** Subgradient steps on the problem of keeping the busiest resource least busy, within the budgets. */
  private findPrices(): void {
    const { choosers, first, price, limits, spending } = this;
    const { size, modeSets, problem } = this.working.compiled;
    const { resources } = problem;
    const rounds = Math.min(ROUNDS, Math.ceil((10 * MOST_CELLS) / price.length));
    let resourcePrices = resources.map(() => 1 / resources.length);
    let budgetPrices = limits.map(() => 0);
    for (let round = 0; round <= rounds; round++) {
      const [loads, spent] = [resources.map(() => 0), limits.map(() => 0)];
      for (const task of choosers) {
        let cheapest = 0;
        modeSets[task].modes.forEach(({ duration, option }, index) => {
          const mode = first[task] + index;
          price[mode] = (LENGTH_PRICE * duration) / size;
          for (const { resource, units } of option.uses)
            price[mode] += (resourcePrices[resource] * units * duration) / (resources[resource].capacity || 1);
          for (let budget = 0; budget < limits.length; budget++)
            price[mode] += budgetPrices[budget] * spending[mode * limits.length + budget];
          if (price[mode] < price[first[task] + cheapest]) cheapest = index;
        });
        const { duration, option } = modeSets[task].modes[cheapest];
        for (const { resource, units } of option.uses)
          loads[resource] += (units * duration) / (resources[resource].capacity || 1);
        limits.forEach((_, budget) => (spent[budget] += spending[(first[task] + cheapest) * limits.length + budget]));
      }
      const busiest = Math.max(1, ...loads);
      const step = 4 / Math.sqrt(1 + round);
      const raised = resourcePrices.map((each, resource) => each * Math.exp(step * (loads[resource] / busiest - 1)));
      const total = raised.reduce((sum, each) => sum + each, 0);
      resourcePrices = raised.map((each) => each / total);
      budgetPrices = budgetPrices.map((each, budget) => {
        const scale = Math.abs(limits[budget]) + 1;
        const growth = Math.exp(Math.min(0.5, (4 * step * (spent[budget] - limits[budget])) / scale));
        return Math.max((0.02 * busiest) / scale, each * growth);
      });
    }
    this.working.timing.spend(40 * rounds * price.length);
  }
}
