import { isFrozen } from '../cost/batch';
import type { Random } from '../primitives/random';
import { FAR } from '../problem/calendar';
import { ABSENT, type Mode } from '../problem/compiled/mode';
import type { Task } from '../problem/problem';
import { kindsOf } from '../problem/upkeep';
import type { Candidate } from './candidate';
import { dispatch } from './dispatch';
import { firstModes } from './modes';
import { dispatchRule, RULE_SHAPES, type RuleShape } from './priorities';
import type { WorkingSolution } from './working-solution';

/** Further apart than any two times. */
const CLASS = 2 ** 31;
/** Who is booked before whom, in the order in which limits give way: the lower first. */
const [AWAITED, PINNED, FROZEN, UNBOUND] = [0, 1, 2, 3];
/** After so much work, in about nanoseconds, no further way is tried. */
const EFFORT = { fromNothing: 3e7, aChange: 1.5e6, aTaskForArrivals: 600, forLimits: 1e7 };
/** A change is followed by a new dispatch of about this many tasks. The rest keep their order. */
const NEAR_TASKS = 400;

const NO_TERMS = {};

/** How the last plan's order is kept. */
interface Keeping {
  /** A task that its own batch delays loses its place in the order. */
  readonly yields: boolean;
  /** A task may take another machine that ends it this much sooner. */
  readonly loyalty: number;
  /** How long after it is ready a new task has its turn. */
  readonly newTasksWait: number;
  /** No task starts sooner than it did. */
  readonly staysPut?: boolean;
  /** A task that came after an upkeep still does, whether or not one is due. */
  readonly keepsUpkeep?: boolean;
}

/** Makes a first solution in a few passes: the last plan in its order, and dispatching afresh. The best one stands. */
export class Repair {
  /** False where nothing has happened that costs anything. */
  hasRoomToGain = true;
  /** The most that it took to time the whole list once, in about nanoseconds. */
  passEffort = 0;
  private readonly modes: readonly Mode[];
  private readonly hasArrivals: boolean;
  private readonly classes: Uint8Array;
  /** How many tasks are booked ahead of all others, because of their class. */
  private bound = 0;

  constructor(
    private readonly working: WorkingSolution,
    private readonly random: Random,
  ) {
    const { size, formers } = working.compiled;
    this.modes = firstModes(working);
    this.hasArrivals = this.modes.some((mode, task) => mode !== ABSENT && !formers[task]);
    this.classes = new Uint8Array(size);
    this.classify(true);
  }

  private classify(keepsFreeze: boolean): void {
    const { size, after } = this.working.compiled;
    this.bound = 0;
    for (let task = size - 1; task >= 0; task--) {
      let first = this.classOf(task, keepsFreeze);
      for (let at = after.first[task]; at < after.first[task + 1]; at++)
        first = Math.min(first, this.classes[after.items[at]]);
      this.classes[task] = first;
      if (first < UNBOUND) this.bound++;
    }
  }

  run(): Candidate {
    const { working } = this;
    const { compiled } = working;
    const forArrivals = this.hasArrivals ? EFFORT.aTaskForArrivals * compiled.size : 0;
    const until = working.effort + (compiled.hasFormers ? Math.max(EFFORT.aChange, forArrivals) : EFFORT.fromNothing);
    let best: Candidate | undefined;
    for (const attempt of compiled.hasFormers ? this.attemptsAfterChange(() => best) : this.attemptsFromNothing()) {
      const began = working.effort;
      attempt();
      this.passEffort = Math.max(this.passEffort, working.effort - began);
      best = working.better(best);
      if (working.effort > until + (best.totals.isRelaxed ? EFFORT.forLimits : 0)) break;
    }
    return best as Candidate;
  }

  /** Dispatches the first `count` tasks of the last plan's order, and keeps the order of the rest. */
  dispatch(shape: RuleShape, count = Infinity, fillsGaps = true): void {
    const { working } = this;
    const { timing, compiled } = working;
    this.order(
      { yields: true, loyalty: compiled.hasFormers ? compiled.usualDuration >> 4 : 0, newTasksWait: 0 },
      fillsGaps,
    );
    timing.runTo(this.bound);
    dispatch(timing, Math.min(compiled.size, this.bound + count), dispatchRule(compiled, shape, this.random));
    working.finish();
  }

  private *attemptsFromNothing(): Generator<() => void> {
    const hasOrders = this.working.compiled.problem.rules?.some(({ scope }) => scope.per === 'resource');
    for (const shape of RULE_SHAPES) {
      // A rule on a running order is heeded as tasks are added at the end.
      if (hasOrders) yield () => this.dispatch(shape, Infinity, false);
      yield () => this.dispatch(shape);
    }
  }

  private *attemptsAfterChange(best: () => Candidate | undefined): Generator<() => void> {
    const { compiled } = this.working;
    const { usualDuration, formers } = compiled;
    const keep =
      (keeping: Keeping, fillsGaps = true): (() => void) =>
      () => {
        this.order(keeping, fillsGaps);
        this.working.finish();
      };
    const strictly = { yields: false, loyalty: FAR, newTasksWait: 0 };
    const { hasArrivals } = this;
    yield keep(strictly);
    const { start, totals } = best() as Candidate;
    const isUpset = hasArrivals || formers.some((former, task) => former && start[task] > former.start);
    const keepsUpkeep = this.working.timing.upkeep.any;
    if (keepsUpkeep && isUpset) yield keep({ ...strictly, keepsUpkeep }, this.bound > 0);
    // A task may have been waiting for a reason: a rule, or a tank.
    const mayHaveWaited = totals.isRelaxed || this.working.cost.terms.some(({ cost }) => cost > 0);
    if (mayHaveWaited) yield keep({ ...strictly, staysPut: true, keepsUpkeep }, false);
    this.hasRoomToGain = isUpset || mayHaveWaited;
    if (!isUpset && !best()?.totals.isRelaxed) return;
    yield () => this.dispatch(RULE_SHAPES[0], NEAR_TASKS);
    if (compiled.problem.freeze && best()?.totals.isRelaxed) {
      // The freeze is the first to give way.
      yield () => {
        this.classify(false);
        this.dispatch(RULE_SHAPES[0]);
        this.classify(true);
      };
    }
    const loosely = { yields: true, loyalty: usualDuration >> 3, newTasksWait: 0 };
    yield keep(loosely);
    for (const newTasksWait of hasArrivals ? [-FAR, FAR, usualDuration] : []) yield keep({ ...loosely, newTasksWait });
    if (best()?.totals.isRelaxed) yield* this.attemptsFromNothing();
  }

  /** Lists the tasks as the last plan ran them, those that are bound to their place first. */
  private order({ yields, loyalty, newTasksWait, staysPut, keepsUpkeep }: Keeping, fillsGaps: boolean): void {
    const { working, modes, classes } = this;
    const { size, formers, release, followedEnd, before, ties, problem } = working.compiled;
    const { list } = working.timing;
    const [keys, ends] = [new Float64Array(size), new Float64Array(size)];
    working.begin(fillsGaps, loyalty < FAR ? loyalty : 0);
    for (let task = 0; task < size; task++) {
      const mode = (list.mode[task] = modes[task]);
      const former = formers[task];
      const asked = classes[task] < UNBOUND || problem.freeze ? working.askedStart(task) : -FAR;
      list.isFree[task] = (former && loyalty === FAR) || working.isBoundToMachine(task) ? 0 : 1;
      list.notBefore[task] = staysPut && former && asked === -FAR ? former.start : asked;
      list.upkeepFirst[task] = keepsUpkeep ? kindsOf(former?.upkeep) : 0;
      let ready = followedEnd[task];
      for (let at = before.first[task]; at < before.first[task + 1]; at++)
        ready = Math.max(ready, ends[before.items[at]]);
      ready = Math.max(ready + mode.minWait, release[task], asked);
      const turn = former ? (yields ? Math.max(former.start, ready) : former.start) : ready + newTasksWait;
      ends[task] = (newTasksWait > -FAR ? Math.max(ready, Math.min(turn, FAR)) : ready) + mode.duration;
      // Without gaps to fill, the order must be that of time.
      const group = fillsGaps && this.bound > 0 ? classes[task] * CLASS : 0;
      // A new task that is tied to those before it comes right after them, so that nothing comes between.
      const followsAtOnce = !former && ties[task] && before.first[task] < before.first[task + 1];
      keys[task] = group + (followsAtOnce ? -FAR : Math.max(-FAR, Math.min(turn, FAR)));
    }
    list.sortBy(keys);
    working.timing.spend(50 * size);
  }

  private classOf(task: number, keepsFreeze: boolean): number {
    const { tasks, ties, formers, followedEnd, problem, usualDuration, members, batchOf } = this.working.compiled;
    const { pin, startBy = FAR }: Partial<Task> = members[batchOf[task]].hasTerms ? tasks[task] : NO_TERMS;
    const former = formers[task];
    const waitsOnStarted = followedEnd[task] > -FAR && this.modes[task].maxWait < FAR;
    const mustStartBy = ties[task]?.waits.reduce(
      (last, { other, length }) => (other < 0 ? Math.min(last, length) : last),
      startBy,
    );
    if (waitsOnStarted || ties[task]?.vessels.length || (mustStartBy ?? startBy) < problem.now + 8 * usualDuration)
      return AWAITED;
    if (pin?.start !== undefined) return PINNED;
    return keepsFreeze && former && isFrozen(problem, former) ? FROZEN : UNBOUND;
  }
}
