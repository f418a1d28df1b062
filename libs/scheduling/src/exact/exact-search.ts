import { check } from '../check/check';
import { scoreOf } from '../cost/score';
import type { Scored } from '../cost/scored';
import { ClosedModel } from '../model/closed/closed-model';
import { isSearchable } from '../model/closed/size';
import { busiestEnd, leastCost } from '../model/open/bound';
import type { OpenModel } from '../model/open/open-model';
import { isModelled } from '../model/open/size';
import { Random } from '../primitives/random';
import type { Problem } from '../problem/problem';
import { type Baseline, lastEndOf, type Schedule } from '../problem/schedule';
import type { Incumbent } from './incumbent';
import { Prover } from './prover';
import { WarmModel } from './warm-model';
import { WindowSearch } from './window/window-search';

/** Complete search of one problem. */
interface Proof {
  readonly warm: WarmModel;
  readonly prover: Prover;
  /** Periods that begin at or after this, and beyond the look-ahead, are left free. */
  readonly reach: number;
  /** The best schedule that the prover has been told of. */
  followed?: Scored;
}

/** The engine's searches on one thread. They start from the incumbent's best schedule, and give it what they find. */
export class ExactSearch {
  private readonly random: Random;
  private warm: WarmModel | undefined;
  /** For problems in which it turns out to matter which machine of a pool a task has. */
  private unpooled: WarmModel | undefined;
  private readonly window: WindowSearch;
  /** Null where the problem is beyond complete search; undefined until that is asked. */
  private proof: Proof | null | undefined;
  private hasRootBound = false;

  constructor(
    private readonly incumbent: Incumbent,
    seed: number,
    /** Complete search drifts from the best schedule. A thread does so in order not to repeat another's search. */
    private readonly drifts = false,
  ) {
    this.random = new Random(seed);
    this.window = new WindowSearch(incumbent, this.random);
  }

  /** The open model of the whole problem, unless that is too large for one. */
  get model(): OpenModel | undefined {
    return this.whole?.model;
  }

  /** False once the problem has turned out to be beyond `prove` and `explore`. */
  get canProve(): boolean {
    return this.proof !== null;
  }

  /** Whether there is enough work for `replan` to take a part of it. */
  get canReplan(): boolean {
    return this.problem.batches.length > 2;
  }

  private get problem(): Problem {
    return this.incumbent.problem;
  }

  private get baseline(): Baseline | undefined {
    return this.incumbent.baseline;
  }

  private get whole(): WarmModel | undefined {
    const { problem, warm } = this;
    if (warm?.problem === problem) return warm;
    return (this.warm = isModelled(problem) ? (warm?.follow(problem) ?? new WarmModel(problem)) : undefined);
  }

  /** Ends all that holds only for the present problem. To be called whenever that or its baseline changes. */
  reset(): void {
    this.proof?.prover.end();
    this.proof = undefined;
    this.window.reset();
    this.hasRootBound = false;
  }

  /** Does what search would begin with. */
  prepare(): void {
    const { incumbent, whole } = this;
    if (!whole) return this.stopProof();
    if (!this.hasRootBound) {
      const { model } = whole;
      this.hasRootBound = true;
      model.engine.propagate(model.asPlanned());
      incumbent.learn({ bound: leastCost(model, this.baseline, busiestEnd(model)), proved: false });
    }
    if (this.proof === undefined && !incumbent.proved)
      this.startProof(whole, incumbent.best ? lastEndOf(incumbent.best.schedule) : 0);
  }

  /** Searches a window of the best schedule, while all other work stays. */
  replan(work: number): void {
    this.window.advance(work);
  }

  /** Searches neighbourhoods that keep most of the best schedule's order. */
  explore(work: number): void {
    this.prove(work, true);
  }

  /** Complete search. */
  prove(work: number, nearby = false): void {
    const { incumbent } = this;
    this.prepare();
    while (this.proof && !incumbent.proved && work > 0) {
      const { prover, warm, followed } = this.proof;
      const { engine } = warm.model;
      const { best } = incumbent;
      const until = engine.work + work;
      if (best && best !== followed) prover.follow({ ...best, schedule: warm.into(best.schedule) });
      this.proof.followed = best;
      const found = prover.advance(work, nearby);
      work = until - engine.work;
      incumbent.learn({ bound: prover.bound, proved: prover.state === 'proved' });
      if (found) this.take(warm.outOf(found, best?.schedule, this.baseline), this.proof);
      else if (prover.state === 'beyond') this.stopProof();
    }
  }

  /** Where the checker can only bound a rule's violation, its score is too high to compare. */
  private isBetter(schedule: Schedule): boolean {
    const { incumbent, problem, baseline } = this;
    return (
      check(problem, baseline, schedule).faults.length === 0 &&
      incumbent.isBeatenBy(scoreOf(problem, baseline, schedule))
    );
  }

  private take(schedule: Schedule, { warm, reach }: Proof): void {
    const { incumbent, problem, baseline } = this;
    if (this.isBetter(schedule)) return incumbent.adopt(schedule);
    // The model leaves far periods free, takes a pooled task to keep its machine, and rounds odd weights. The first two
    // can be put right.
    this.stopProof();
    const lastEnd = lastEndOf(schedule);
    if (lastEnd > reach && problem.rules?.some(({ scope }) => scope.per === 'period'))
      this.startProof(warm, Math.max(lastEnd, 2 * reach - problem.now));
    else if (warm.hasPools && baseline && problem.changeWeight)
      this.startProof((this.unpooled ??= new WarmModel(problem, false)).follow(problem), reach);
  }

  private startProof(warm: WarmModel, reach: number): void {
    const { model } = warm;
    model.engine.advice.drifts = this.drifts;
    this.proof = null;
    if (!isSearchable(model, reach)) return;
    const closed = new ClosedModel(model, warm.restated(this.baseline), reach);
    this.proof = { warm, reach, prover: new Prover(closed, this.random) };
  }

  private stopProof(): void {
    this.proof?.prover.end();
    this.proof = null;
  }
}
