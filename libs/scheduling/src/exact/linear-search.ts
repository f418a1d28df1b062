import { type Cost, CostLimit, type Engine, type Lit, not, Part } from '@panfloor/constraints';
import { BoundProbe } from './bound-probe';

/** A question to the engine: is there a solution with a total of at most `limit`? */
interface Probe {
  readonly limit: number;
  readonly assumptions: readonly Lit[];
  /** Which end of the gap it works on. */
  readonly side: 'below' | 'above' | 'last' | 'long';
  readonly end: () => void;
  workLeft: number;
}

const FIRST_PATIENCE = 300;
const PATIENCE_GROWTH = 1.5;
/** The search just under the best total gets this many times the work of a probe for the lower bound. */
const MAIN_SHARE = 6;
/** A sum that this much work has not settled goes on by long probes. */
const WORK_BEFORE_LONG_PROBES = 20_000;

/**
 * Minimises one total. Most work goes just below the best total known, where a solution or a refutation each settle
 * something. Short probes at other limits take long strides down, and raise the lower bound.
 */
export class LinearSearch {
  /** No solution has a smaller total. */
  least = 0;
  private readonly part: Part;
  private readonly guard: Lit;
  private readonly cut: CostLimit;
  private readonly assumptions: readonly Lit[];
  private probe: Probe | undefined;
  private patience = FIRST_PATIENCE;
  private strideDown = 1;
  private strideUp: number;
  private workBeforeLongProbes: number;
  private boundProbe: BoundProbe | undefined;

  /** `allKept` are guards that together say "the total is 0", and propagate better than the sum does. */
  constructor(
    private readonly engine: Engine,
    given: readonly Lit[],
    private readonly costs: readonly Cost[],
    private best: number,
    private readonly allKept?: readonly Lit[],
  ) {
    this.part = new Part(engine);
    this.guard = this.part.extend(() => engine.newBool());
    this.cut = this.part.extend(() => new CostLimit(engine, costs, best - 1, this.guard));
    this.assumptions = [...given, this.guard];
    this.strideUp = allKept ? 1 : Math.ceil(best / 2);
    this.workBeforeLongProbes = this.isSum ? WORK_BEFORE_LONG_PROBES : Infinity;
  }

  get isProved(): boolean {
    return this.least >= this.best;
  }

  private get isSum(): boolean {
    return this.costs.length > 1;
  }

  /** The same search under further assumptions. Its lower bound means nothing outside them, so it seeks none. */
  within(assumptions: readonly Lit[]): LinearSearch {
    const inner = new LinearSearch(
      this.engine,
      [...this.assumptions, ...assumptions],
      this.costs,
      this.best,
      this.allKept,
    );
    inner.least = this.least;
    inner.strideUp = 0;
    inner.patience = inner.workBeforeLongProbes = Infinity;
    return inner;
  }

  /** Makes the assumptions facts, which shortens every clause that is learned. The model is spent afterwards. */
  commit(): void {
    for (const literal of this.assumptions) this.engine.addClause([literal]);
  }

  /** Takes note of a solution with this total. */
  lowerTo(best: number): void {
    if (best >= this.best) return;
    this.best = best;
    this.cut.lowerTo(best - 1);
    if (this.probe && this.probe.limit >= best - 1) this.endProbe();
  }

  /** True if the engine now stands at a solution with a smaller total. */
  advance(work: number): boolean {
    const { engine } = this;
    const until = engine.work + work;
    while (!this.isProved && engine.work < until) {
      const probe = (this.probe ??= this.nextProbe());
      const before = engine.work;
      const verdict = engine.solve(probe.assumptions, Math.min(probe.workLeft, until - before));
      probe.workLeft -= engine.work - before;
      this.workBeforeLongProbes -= engine.work - before;
      if (verdict === 'solved') {
        this.afterSolution(probe);
        return true;
      }
      if (verdict === 'refuted') this.afterRefutation(probe);
      else if (probe.workLeft <= 0) this.afterDoubt(probe);
    }
    return false;
  }

  end(): void {
    this.endProbe();
    this.engine.addClause([not(this.guard)]);
    this.part.remove();
  }

  private afterSolution({ side }: Probe): void {
    this.boundProbe?.afterSolution();
    if (side === 'below') this.strideUp = 1;
    // Weights make a sum fall in steps far above 1.
    else this.strideDown *= this.isSum ? 4 : 2;
  }

  private afterRefutation({ limit, side }: Probe): void {
    this.least = limit + 1;
    const half = Math.ceil((this.best - this.least) / 2);
    if (side === 'below') this.strideUp = Math.min(2 * this.strideUp, half);
    else this.strideDown = half;
    this.endProbe();
  }

  private afterDoubt({ side }: Probe): void {
    if (side === 'long') this.boundProbe?.afterDoubt();
    else if (side === 'below') this.strideUp >>= 1;
    else if (side === 'above') this.strideDown = 1;
    else {
      this.patience *= PATIENCE_GROWTH;
      this.strideDown = 1;
      this.strideUp = Math.max(1, Math.floor((this.best - this.least) / 8));
    }
    this.endProbe();
  }

  private nextProbe(): Probe {
    const { least, best, strideDown, strideUp, patience } = this;
    if (this.workBeforeLongProbes <= 0 && least < best - 1) {
      const boundProbe = (this.boundProbe ??= new BoundProbe(this.engine.variableCount));
      return { ...this.probeAt(boundProbe.limitBetween(least, best - 1), 'long'), workLeft: boundProbe.work };
    }
    if (strideDown > 2 && least < best - 1) return this.probeAt(Math.max(least, best - strideDown), 'above');
    if (strideUp > 0 && least + strideUp < best) return this.probeAt(least + strideUp - 1, 'below');
    const assumptions = best === 1 && this.allKept ? [...this.assumptions, ...this.allKept] : this.assumptions;
    return { limit: best - 1, assumptions, side: 'last', workLeft: MAIN_SHARE * patience, end: () => undefined };
  }

  private probeAt(limit: number, side: Probe['side']): Probe {
    const { engine } = this;
    const part = new Part(engine);
    const guard = part.extend(() => engine.newBool());
    part.extend(() => new CostLimit(engine, this.costs, limit, guard));
    const assumptions = [...this.assumptions, guard, ...((limit === 0 && this.allKept) || [])];
    const end = (): void => {
      engine.addClause([not(guard)]);
      part.remove();
    };
    return { limit, assumptions, side, workLeft: this.patience, end };
  }

  private endProbe(): void {
    this.probe?.end();
    this.probe = undefined;
  }
}
