import type { Rule } from '../problem/problem';
import { Tariff } from '../cost/rule';
import { Tally } from '../cost/tally';
import type { Claim } from './claim';
import type { Lane } from './lane';
import type { LiveBatch, LiveTask } from './live';
import type { Way } from './way';

/** One sequence of a rule on a board, and what it is charged. */
export abstract class Ledger {
  readonly tally = new Tally();
  stale = false;
  protected readonly word: number[] = [];

  constructor(
    readonly tariff: Tariff,
    protected readonly claim: Claim,
  ) {}

  get rule(): Rule {
    return this.tariff.rule;
  }

  /** The tasks that have a say in it. */
  abstract members(): LiveTask[];

  abstract score(): void;

  protected beginWord(withHistory: boolean): number[] {
    const { word } = this;
    const { history } = this.rule;
    this.claim.effort += 8 + word.length;
    word.length = 0;
    if (history && withHistory) for (let index = 0; index < history.length; index++) word.push(history[index]);
    return word;
  }
}

/** A rule on the tasks of some batches. Times play no part in it. */
export class BatchLedger extends Ledger {
  batches: LiveBatch[] = [];

  constructor(
    rule: Rule,
    claim: Claim,
    readonly ids: readonly string[],
    readonly firstTasks: number,
  ) {
    super(new Tariff(rule), claim);
  }

  members(): LiveTask[] {
    return this.batches.flatMap(({ tasks }) => tasks.slice(0, this.firstTasks));
  }

  score(): void {
    this.tally.clear();
    this.priceWith(null, null).chargeTo(this.tally);
  }

  /** The price if one task took another way. */
  priceWith(changed: LiveTask | null, way: Way | null): Tariff {
    const word = this.beginWord(true);
    const { series } = this.rule;
    for (const { tasks } of this.batches) {
      for (let index = 0; index < tasks.length && index < this.firstTasks; index++) {
        const task = tasks[index];
        const value = task.present ? (task === changed && way ? way : task.way).valueIn(series) : undefined;
        if (value !== undefined) word.push(value);
      }
    }
    return this.tariff.price(word);
  }
}

/** A rule on a resource's running order. */
export class OrderLedger extends Ledger {
  constructor(
    rule: Rule,
    claim: Claim,
    readonly lane: Lane,
  ) {
    super(new Tariff(rule), claim);
  }

  members(): LiveTask[] {
    const tasks: LiveTask[] = [];
    const { lane } = this;
    for (let turn = lane.turnAfter(lane.profile.head); turn.task; turn = lane.turnAfter(turn)) tasks.push(turn.task);
    return tasks;
  }

  score(): void {
    const word = this.beginWord(true);
    for (const { way } of this.members()) {
      const value = way.valueIn(this.rule.series);
      if (value !== undefined) word.push(value);
    }
    this.tally.clear();
    this.tariff.price(word).chargeTo(this.tally);
  }

  /** Whether a value at `start` adds to the certain violation of the order, without what the claim can move from there on. */
  isHarmedBy(value: number, start: number): boolean {
    const word = this.beginWord(true);
    const { lane, claim } = this;
    let place = word.length;
    for (let turn = lane.turnAfter(lane.profile.head); turn.task; turn = lane.turnAfter(turn)) {
      const other = turn.task.way.valueIn(this.rule.series);
      const earlier = turn.mate.time <= start;
      if (other === undefined || (!earlier && claim.outranks(turn.task.gang))) continue;
      word.push(other);
      if (earlier) place++;
    }
    word.splice(place, 0, value);
    const withIt = this.tariff.certain(word);
    word.splice(place, 1);
    return withIt > 0 && withIt > this.tariff.certain(word);
  }
}
