import type { Random } from '../../primitives/random';

/**
 * Chooses two neighbouring runs of a sequence to exchange: of some drawn, those that add the least changeover
 * (Subramanian, Battarra and Potts 2014). Items count from the first that may move, and -1 is the one before that.
 */
export abstract class RunExchange {
  /** The runs are from 0 up to `middle`, and from there up to `end`. */
  middle = 0;
  end = 0;

  constructor(protected readonly random: Random) {}

  protected abstract changeover(from: number, to: number): number;

  /** Of two items or more. `longer` is the chance that the shorter run is one longer. */
  protected choose(count: number, draws: number, longer: number): void {
    const { random } = this;
    const leaving = this.changeover(-1, 0);
    let least = Infinity;
    for (let draw = 0; draw < draws; draw++) {
      const short = Math.min(count - 1, random.geometric(longer));
      const other = 1 + random.below(count - short);
      const middle = random.chance(0.5) ? short : other;
      const end = short + other;
      let added =
        this.changeover(-1, middle) + this.changeover(end - 1, 0) - leaving - this.changeover(middle - 1, middle);
      if (end < count) added += this.changeover(middle - 1, end) - this.changeover(end - 1, end);
      if (added >= least) continue;
      least = added;
      this.middle = middle;
      this.end = end;
    }
  }
}
