import type { Compiled } from '../problem/compiled/compiled';
import type { Mode } from '../problem/compiled/mode';
import type { Rule } from '../problem/problem';
import { PeriodWords } from '../timing/period-words';
import type { Times } from '../timing/times';
import { nearPeriods, periodOf, RulePrice } from '../problem/rule-price';
import type { Term } from './term';
import { KIND } from './totals';

/** A rule on the tasks of some batches. Times play no part in it. */
export class BatchRuleTerm implements Term {
  readonly kind = KIND.rule;
  readonly tasks: number[] = [];
  readonly spread = 0;
  excess = 0;
  cost = 0;
  readonly pricing: RulePrice;
  /** The sequence: a task, or -1 for the next of the `known` values. */
  private readonly sources: number[] = [];
  readonly known: number[] = [];
  private readonly word: number[] = [];

  constructor(
    compiled: Compiled,
    private readonly times: Times,
    readonly rule: Rule,
    batches: readonly number[],
    firstTasks: number,
  ) {
    const { problem, firstTask, indexInBatch, modeSets } = compiled;
    const addKnown = (value: number | undefined): unknown =>
      value !== undefined && this.known.push(value) && this.sources.push(-1);
    this.pricing = new RulePrice(rule);
    rule.history?.forEach(addKnown);
    for (const batch of batches) {
      const numbers: number[] = [];
      for (let task = firstTask[batch]; task < firstTask[batch + 1]; task++) numbers[indexInBatch[task]] = task;
      problem.batches[batch].tasks.forEach(({ started, options, branch }, index) => {
        if (index >= firstTasks) return;
        const task = numbers[index];
        if (started || (!branch && !modeSets[task].hasOtherValues)) return addKnown(options[0].values?.[rule.series]);
        this.sources.push(task);
        return this.tasks.push(task);
      });
    }
  }

  notice(_task: number, hasOtherMode: boolean): boolean {
    return hasOtherMode;
  }

  price(): number {
    ({ excess: this.excess, cost: this.cost } = this.priceIn(this.times.mode));
    return this.pricing.effortOf(this.word.length);
  }

  priceIn(modes: readonly Mode[]): RulePrice {
    const { word, sources, known } = this;
    let length = 0;
    for (let at = 0, next = 0; at < sources.length; at++) {
      const value = sources[at] < 0 ? known[next++] : modes[sources[at]].valueIn(this.rule.series);
      if (value !== undefined) word[length++] = value;
    }
    if (word.length > length) word.length = length;
    return this.pricing.price(word);
  }
}

/** A rule on a machine's running order. */
export class OrderRuleTerm implements Term {
  readonly kind = KIND.rule;
  readonly tasks: number[];
  readonly spread = 0;
  excess = 0;
  cost = 0;
  private readonly pricing: RulePrice;
  private word: readonly number[] | undefined;

  constructor(
    compiled: Compiled,
    private readonly times: Times,
    private readonly rule: Rule,
    private readonly machine: number,
  ) {
    this.pricing = new RulePrice(rule);
    this.tasks = tasksWith(compiled, (mode) => valueOn(mode, machine, rule) !== undefined);
  }

  notice(): boolean {
    return true;
  }

  price(): number {
    const { tasks, times, rule, machine } = this;
    const word = rule.history?.slice() ?? [];
    for (const task of tasks.sort((a, b) => times.start[a] - times.start[b])) {
      const value = valueOn(times.mode[task], machine, rule);
      if (value !== undefined) word.push(value);
    }
    if (this.word?.length === word.length && this.word.every((value, at) => value === word[at]))
      return 25 * tasks.length;
    ({ excess: this.excess, cost: this.cost } = this.pricing.price((this.word = word)));
    return 25 * tasks.length + this.pricing.effortOf(word.length);
  }
}

/** What a mode adds to a rule on a machine's running order. */
export function valueOn(mode: Mode, machine: number, { series }: Rule): number | undefined {
  return mode.machines.includes(machine) ? mode.valueIn(series) : undefined;
}

/** A rule on periods. */
export class PeriodRuleTerm implements Term {
  readonly kind = KIND.rule;
  readonly tasks: number[];
  readonly spread = 0;
  excess = 0;
  cost = 0;
  readonly words: PeriodWords;
  /** By task: the period in which it counts, and with what value. */
  private readonly counted = new Map<number, { period: number; value: number }>();
  private periodsInUse: number;

  constructor(
    compiled: Compiled,
    private readonly times: Times,
    rule: Rule,
  ) {
    this.words = new PeriodWords(rule, compiled.problem.batches);
    this.tasks = tasksWith(compiled, (mode) => mode.valueIn(rule.series) !== undefined);
    this.periodsInUse = nearPeriods(this.words.periods);
    for (const task of this.tasks) this.counted.set(task, { period: -1, value: 0 });
  }

  notice(task: number): boolean {
    const { words, times } = this;
    const counted = this.counted.get(task) as { period: number; value: number };
    const value = times.mode[task].valueIn(words.rule.series);
    const period = value === undefined ? -1 : periodOf(words.periods, times.end[task]);
    if (period === counted.period && (period < 0 || value === counted.value)) return false;
    if (counted.period >= 0) words.remove(counted.period, counted.value);
    if (period >= 0) words.add(period, (counted.value = value as number));
    counted.period = period;
    return true;
  }

  price(): number {
    const { words } = this;
    this.excess = this.cost = words.effort = 0;
    this.periodsInUse = Math.max(this.periodsInUse, words.count);
    for (let period = 0; period < this.periodsInUse; period++) {
      const { excess, cost } = words.price(period);
      this.excess += excess;
      this.cost += cost;
    }
    return words.effort;
  }
}

function tasksWith({ modeSets }: Compiled, test: (mode: Mode) => boolean): number[] {
  const tasks: number[] = [];
  modeSets.forEach(({ hasValues, modes }, task) => hasValues && modes.some(test) && tasks.push(task));
  return tasks;
}
