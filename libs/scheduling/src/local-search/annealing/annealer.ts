import { KINDS } from '../../cost/totals';
import type { Random } from '../../primitives/random';
import type { Candidate } from '../../repair/candidate';
import type { WorkingSolution } from '../../repair/working-solution';
import { Cooling } from '../cooling';
import type { Method } from '../method';
import type { Neighbourhood } from './neighbourhood';
import { EXACT_SIZE, type Trial } from './trial';

/** The share of the moves that make things worse which are kept, at the beginning of a run and at its end. */
const HOT = 0.1;
const WARM = 0.02;
const COLD = 0.003;
/** In a long list, the places between two refreshings, and how far each looks ahead. */
const REFRESH = { every: 64, ahead: 256 };
/** A change of energy that is worth less than this much time says nothing of the temperature. */
const SLIGHT = 0.5;
/** How much more a unit of excess weighs than one of the next kind. */
const RANK = 1.5;

/** Simulated annealing that sweeps through the list, so that each move is timed from where the last one was. */
export class Annealer implements Method {
  private cursor = 0;
  private spent = 0;
  private heat = 0.5;
  private temperature = 0.5;
  private readonly cooling = new Cooling(COLD);
  /** Of the moves that would have made things worse since the temperature was last set: all, and those kept. */
  private worse = 0;
  private keptWorse = 0;

  constructor(
    private readonly working: WorkingSolution,
    private readonly trial: Trial,
    private readonly moves: Neighbourhood,
    private readonly random: Random,
    public best: Candidate,
  ) {}

  begin(from: Candidate, polishes: boolean): void {
    const { working } = this;
    this.moves.load(from);
    this.best = working.better(polishes ? from : undefined);
    this.cooling.begin(polishes ? WARM : HOT);
    this.temperature = 0.01 * working.cost.hedge.urgency * working.compiled.usualDuration;
    this.spent = this.worse = this.keptWorse = 0;
    this.startSweep(0);
  }

  run(effort: number, left: number): void {
    const { working } = this;
    const { size } = working.compiled;
    const began = working.effort;
    this.heat = this.cooling.over(effort, left);
    for (let now = began; now - began < effort && size > 0; now = working.effort) {
      if (this.cursor === size) this.startSweep(this.cooling.progress);
      else if (size > EXACT_SIZE && this.cursor % REFRESH.every === 0)
        this.trial.refresh(this.cursor, this.cursor + REFRESH.ahead);
      this.step();
      this.cursor++;
    }
    this.spent += working.effort - began;
    if (size <= EXACT_SIZE || (left > effort && this.spent % (400 * size) > working.effort - began)) return;
    working.finish();
    this.trial.reset();
    this.best = working.better(this.best);
  }

  private step(): void {
    const { trial, working, cursor, moves } = this;
    const began = working.effort;
    const hope = moves.propose(cursor);
    working.timing.spend(15);
    if (trial.editor.last < 0) return;
    const before = trial.energy;
    const isKept = trial.decide(1e-7 - this.temperature * Math.log(1 - this.random.fraction()), hope, cursor);
    const rise = trial.energy - before;
    if (isKept && rise < 0 && working.compiled.size <= EXACT_SIZE) this.best = working.better(this.best);
    const isSlight = Math.abs(rise) < Math.max(0.1 * this.temperature, SLIGHT * working.cost.hedge.urgency);
    moves.learn(cursor, isKept, isKept && !isSlight, working.effort - began);
    if (!isKept || rise > 0) this.regulate(isKept && !isSlight);
  }

  /** Steers the temperature so that the wanted share of worse moves is kept, whatever the scale of the cost. */
  private regulate(isKept: boolean): void {
    if (isKept) this.keptWorse++;
    if (++this.worse * this.heat < 8 && this.keptWorse < 16) return;
    const ratio = (this.worse * this.heat + 1) / (this.keptWorse + 1);
    this.temperature = Math.min(1e15, Math.max(1e-6, this.temperature * ratio ** 0.15));
    this.worse = this.keptWorse = 0;
  }

  private startSweep(progress: number): void {
    const { working, trial } = this;
    const { urgency } = working.cost.hedge;
    // While limits are broken the cost hardly counts. Late in a run they weigh in their strict order.
    const mendsLimits = this.best.totals.isRelaxed && progress < 0.8;
    trial.costShare = mendsLimits ? 0.01 : 1;
    for (let kind = KINDS - 1, penalty = (mendsLimits ? 1 : 100) * urgency; kind >= 0; kind--) {
      trial.penalties[kind] = penalty;
      penalty *= mendsLimits ? RANK : 8;
    }
    this.moves.tidy();
    trial.reset();
    this.best = working.better(this.best);
    this.cursor = 0;
  }
}
