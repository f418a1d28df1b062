import { compareCosts } from '../cost/totals';
import type { Random } from '../primitives/random';
import type { Candidate } from '../repair/candidate';
import type { Repair } from '../repair/repair';
import type { WorkingSolution } from '../repair/working-solution';
import type { Method } from './method';
import { createMethod, type MethodName, methodsFor } from './methods';

/** How long search will go on: `left` in any unit, and the work that local search gets done in each. */
export interface Outlook {
  readonly left: number;
  readonly rate: number;
}

interface Run {
  readonly name: MethodName;
  readonly from: Candidate;
  readonly polishes: boolean;
  /** Of the time that the round has left. */
  readonly share: number;
}

/** Where no one says how long search will run, the work of its first round, and how each is longer than the last. */
const ROUNDS = { first: 2e8, growth: 3 };
/** A round with less work than this for each task only works over the best solution. */
const WORTH_A_RACE = 4e5;
/**
 * Of the time that is left. In a race: for each method, the best two, the winner, and each that works over its result.
 * Without one: for moving whole batches under a hedge, and for a method to show a gain before the next has its turn.
 */
const SHARES = { heat: 0.012, final: 0.04, start: 0.1, lead: 0.45, polish: 0.02, onBatches: 0.8, alone: 0.3 };

/** Shares out a thread's local search. The methods that could serve run a race, and the winner gets most of the rest. */
export class Portfolio {
  private readonly methods = new Map<MethodName, Method>();
  private runs: Iterator<Run, void> | undefined;
  private current: { readonly method: Method; readonly until: number } | undefined;
  private rounds = 0;
  /** What is left of a round that no outlook limits. */
  private ownLeft = 0;
  private lastLeft = 0;

  constructor(
    private readonly working: WorkingSolution,
    private readonly repair: Repair,
    private readonly random: Random,
    public best: Candidate,
  ) {}

  /** Works over the best solution for so long, in about nanoseconds. */
  mend(name: MethodName, effort: number): void {
    const method = this.methodOf(name);
    method.begin(this.best, true);
    for (let parts = 4; parts > 0; parts--) method.run(effort / 4, (parts * effort) / 4);
    this.offer(method.best);
  }

  offer(candidate: Candidate): void {
    if (this.working.compare(candidate.totals, this.best.totals) < 0) this.best = candidate;
  }

  run(effort: number, outlook: Outlook): void {
    const { working } = this;
    const began = working.effort;
    if (outlook.left === Infinity && this.ownLeft <= 0) this.ownLeft = ROUNDS.first * ROUNDS.growth ** this.rounds++;
    const { left, rate } = outlook.left === Infinity ? { left: this.ownLeft, rate: 1 } : outlook;
    if (left > this.lastLeft) this.runs = this.current = undefined;
    this.lastLeft = left;
    if (!this.current || left <= this.current.until) {
      const next = (this.runs ??= this.round(left * rate)).next();
      const { name, from, polishes, share } = next.done ? this.polishing('tasks', 1) : next.value;
      this.current = { method: this.methodOf(name), until: left * (1 - share) };
      this.current.method.begin(from, polishes);
    }
    const { method, until } = this.current;
    method.run(effort, (left - until) * rate);
    this.offer(method.best);
    this.ownLeft -= working.effort - began;
  }

  private methodOf(name: MethodName): Method {
    let method = this.methods.get(name);
    if (!method)
      this.methods.set(name, (method = createMethod(name, this.working, this.repair, this.random, this.best)));
    return method;
  }

  private *round(effort: number): Generator<Run, void> {
    const { working } = this;
    const names = methodsFor(working, this.best);
    const first = this.best;
    if (effort < WORTH_A_RACE * working.compiled.size) {
      // Which batches keep their slack is decided by moving whole ones.
      if (working.cost.hedge.counts && names.includes('justified')) yield this.polishing('justified', SHARES.onBatches);
      for (const name of names) {
        const before = this.best;
        yield this.polishing(name, SHARES.alone);
        if (this.best !== before) yield this.polishing(name, 1);
      }
      return;
    }
    const byResult = (a: MethodName, b: MethodName): number => {
      const [ours, theirs] = [a, b].map((name) => this.methodOf(name).best.totals);
      return working.compare(ours, theirs);
    };
    const goingOn = (name: MethodName, share: number): Run => ({
      name,
      from: this.methodOf(name).best,
      polishes: false,
      share,
    });
    for (const name of names) yield { name, from: first, polishes: false, share: SHARES.heat };
    // The order of whole batches begins far from the first solution, so a short run underrates it.
    const finalists = names.sort(byResult).filter((name, place) => place < 2 || name === 'batches');
    for (const name of finalists.length > 1 ? finalists : []) yield goingOn(name, SHARES.final);
    let [leader] = finalists.sort(byResult);
    if (leader === 'batches' && names.includes('justified')) {
      // Where batches can overtake each other, their order is only a start.
      yield goingOn(leader, SHARES.start);
      yield { name: (leader = 'justified'), from: this.best, polishes: false, share: SHARES.lead };
      yield this.polishing(leader, SHARES.lead);
    } else yield goingOn(leader, SHARES.lead);
    for (const share of [0.6, 1]) {
      let mostGained = 0;
      for (const name of names.filter((other) => other !== 'batches' && (other !== leader || other === 'tasks'))) {
        const before = this.best;
        yield this.polishing(name, SHARES.polish);
        const gain = this.methodOf(name).best === this.best ? compareCosts(before.totals, this.best.totals) : 0;
        if (gain > mostGained) [leader, mostGained] = [name, gain];
      }
      yield this.polishing(leader, share);
    }
  }

  private polishing(name: MethodName, share: number): Run {
    return { name, from: this.best, polishes: true, share };
  }
}
