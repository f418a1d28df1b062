import type { Random } from '../../primitives/random';

/** The work after which the kinds are weighed anew, in about nanoseconds. */
const PERIOD = 3e6;
const MEMORY = 0.9;
/** The share of the work that all kinds get alike. */
const EVEN_SHARE = 0.25;

/** Draws kinds of move, and gives most of the work to those that most often change the cost and are kept. */
export class MoveSelector {
  kind = 0;
  private readonly tries: Float64Array;
  private readonly efforts: Float64Array;
  private readonly successes: Float64Array;
  private readonly odds: Float64Array;
  private total = 0.5;
  private spent = 0;

  /** `priors` weigh the kinds; 0 for one that does not apply. */
  constructor(
    private readonly priors: readonly number[],
    private readonly random: Random,
  ) {
    [this.tries, this.successes] = [0, 1].map(() => Float64Array.from(priors, () => 1));
    this.efforts = Float64Array.from(priors, () => 1000);
    this.odds = Float64Array.from(priors);
    this.total = priors.reduce((sum, prior) => sum + prior);
  }

  draw(): number {
    const { odds } = this;
    let kind = 0;
    for (let left = this.random.fraction() * this.total; kind < odds.length - 1 && (left -= odds[kind]) >= 0;) kind++;
    this.tries[kind]++;
    return (this.kind = kind);
  }

  learn(hasSucceeded: boolean, effort: number): void {
    this.efforts[this.kind] += effort;
    if (hasSucceeded) this.successes[this.kind]++;
    if ((this.spent += effort) > PERIOD) this.weigh();
  }

  private weigh(): void {
    const { priors, tries, efforts, successes, odds } = this;
    const rates = priors.map((prior, kind) => prior * Math.sqrt(successes[kind] / efforts[kind]));
    const [allRates, allPriors] = [rates, priors].map((each) => each.reduce((sum, one) => sum + one));
    this.total = this.spent = 0;
    priors.forEach((prior, kind) => {
      const share = (EVEN_SHARE * prior) / allPriors + ((1 - EVEN_SHARE) * rates[kind]) / allRates;
      // A move that is passed over still takes some work.
      this.total += odds[kind] = share / (100 + efforts[kind] / tries[kind]);
      tries[kind] = 1 + MEMORY * tries[kind];
      efforts[kind] = 1000 + MEMORY * efforts[kind];
      successes[kind] = 0.1 + MEMORY * successes[kind];
    });
  }
}
