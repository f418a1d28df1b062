import { KINDS } from '../../cost/totals';
import type { Random } from '../../primitives/random';
import type { Candidate } from '../../repair/candidate';
import type { WorkingSolution } from '../../repair/working-solution';
import { Cooling } from '../cooling';
import type { Method } from '../method';
import { type Direction, Individual } from './individual';
import { Justifier } from './justifier';

/** Temperatures, as shares of what it costs to delay a batch by a usual task. */
const HOT = 0.07;
const WARM = 0.04;
const COLD = 0.01;
/** A first pass that is this many usual tasks too long is not followed by a second. */
const HOPELESS = 0.5;
const BACKWARD_FIRST = 0.2;
/** What a unit of excess weighs, against a batch's delay by a unit of time. */
const PENALTY = 20;

/** Simulated annealing in which whole batches change places, and justification then fits the rest around them. */
export class JustifiedAnnealing implements Method {
  private readonly justifier: Justifier;
  private current: Individual;
  private child: Individual;
  private readonly cooling = new Cooling(COLD);

  constructor(
    private readonly working: WorkingSolution,
    private readonly random: Random,
    best: Candidate,
  ) {
    this.justifier = new Justifier(working, random, best);
    [this.current, this.child] = [0, 1].map(() => new Individual(working.compiled.size));
  }

  get best(): Candidate {
    return this.justifier.best;
  }

  begin(from: Candidate, polishes: boolean): void {
    this.justifier.load(this.current, from);
    this.cooling.begin(polishes ? WARM : HOT);
  }

  run(effort: number, left: number): void {
    const { working, random, justifier } = this;
    const { usualDuration, size } = working.compiled;
    const temperature = usualDuration * this.cooling.over(effort, left);
    for (const until = working.effort + effort; working.effort < until;) {
      const { current, child } = this;
      const direction = Number(random.chance(BACKWARD_FIRST)) as Direction;
      const allowance = -temperature * Math.log(1 - random.fraction());
      justifier.lists.moveBatches(child, current, direction);
      if (justifier.hasChoosers && random.chance(0.3)) justifier.modes.mutate(child.modes);
      working.timing.spend(30 * size);
      const latest = (child.lastEnd = current.lastEnd) + allowance;
      if (!justifier.justify(child, direction, latest, latest + HOPELESS * usualDuration)) continue;
      if (this.energyOf(child) <= this.energyOf(current) + allowance) [this.current, this.child] = [child, current];
    }
  }

  /** In units of time. */
  private energyOf({ totals }: Individual): number {
    let excess = 0;
    for (let kind = 0; kind < KINDS; kind++) excess = 2 * excess + totals.excess[kind];
    return PENALTY * excess + (totals.cost + totals.hedge) / this.working.cost.hedge.urgency;
  }
}
