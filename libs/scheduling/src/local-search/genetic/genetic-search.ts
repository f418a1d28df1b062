import { compareCosts, Totals } from '../../cost/totals';
import type { Random } from '../../primitives/random';
import type { Candidate } from '../../repair/candidate';
import type { WorkingSolution } from '../../repair/working-solution';
import type { Method } from '../method';
import { type Direction, Individual } from './individual';
import { Justifier } from './justifier';

const FIRST_MEMBERS = 40;
const MOST_MEMBERS = 640;
const STALE_GENERATIONS = 100;
const FOUNDER_NOISE = 0.5;
const SHARE_UNCROSSED = 0.1;
const MOST_SHIFTS = 2;
const LONGEST_SHIFT = 25;
const MOST_SWITCHES = 2;

/**
 * A genetic search on lists, in which each child is justified backward and forward, as shared resources need. When a
 * population has nothing more to give, one twice as large takes its place.
 */
export class GeneticSearch implements Method {
  private readonly justifier: Justifier;
  private population: Individual[] = [];
  private size = FIRST_MEMBERS;
  private fruitless = 0;
  private record: Totals | undefined;
  private child: Individual;

  constructor(
    private readonly working: WorkingSolution,
    private readonly random: Random,
    best: Candidate,
  ) {
    this.justifier = new Justifier(working, random, best);
    this.child = new Individual(working.compiled.size);
  }

  get best(): Candidate {
    return this.justifier.best;
  }

  begin(from: Candidate): void {
    this.justifier.load(this.child, from);
    this.admit();
  }

  run(effort: number): void {
    for (const until = this.working.effort + effort; this.working.effort < until;) {
      if (++this.fruitless > STALE_GENERATIONS * this.size) {
        this.population = [];
        this.size = Math.min(MOST_MEMBERS, 2 * this.size);
        this.record = undefined;
        this.fruitless = 0;
      }
      if (this.population.length < this.size) this.create();
      else this.breed();
    }
  }

  /** Lists first the tasks with the longest chain of work behind them, or the first date, give or take some noise. */
  private create(): void {
    const { child, random } = this;
    const { compiled, timing } = this.working;
    const { tail, batchOf, problem } = compiled;
    const noise = 2 * FOUNDER_NOISE * random.fraction() * tail.reduce((a, b) => Math.max(a, b), 0);
    const lastEnd = this.best.end.reduce((a, b) => Math.max(a, b), 0);
    const dateOf = (task: number): number => {
      const { due = lastEnd, deadline = lastEnd } = problem.batches[batchOf[task]];
      return Math.min(due, deadline);
    };
    timing.rewind(0);
    timing.list.sortBy(
      Array.from(tail, (work, task) => Math.round(8 * (dateOf(task) - work + noise * random.fraction()))),
    );
    child.lists[0].set(timing.list.tasks);
    child.modes.set(this.justifier.firstModes);
    this.justifier.modes.draw(child.modes, FOUNDER_NOISE);
    timing.spend(100 * compiled.size);
    this.raise(0, Infinity);
  }

  private breed(): void {
    const { random, child, population } = this;
    const { size } = this.working.compiled;
    const direction = random.below(2) as Direction;
    const [a, b] = [random.pick(population), random.pick(population)];
    const outer = compare(a, b) < 0 ? a : b;
    const inner = random.chance(SHARE_UNCROSSED) ? outer : random.pick(population);
    const [cut, other] = [random.below(size + 1), random.below(size + 1)];
    this.justifier.lists.cross(child, outer, inner, direction, Math.min(cut, other), Math.max(cut, other));
    for (let count = random.below(MOST_SHIFTS + 1) + (inner === outer ? 1 : 0); count > 0; count--)
      this.justifier.lists.shift(child.lists[direction], direction, random.below(size), LONGEST_SHIFT);
    for (let count = this.justifier.hasChoosers ? random.below(MOST_SWITCHES + 1) : 0; count > 0; count--)
      this.justifier.modes.mutate(child.modes);
    child.lastEnd = outer.lastEnd;
    this.working.timing.spend(20 * size);
    this.raise(direction, outer.lastEnd + this.justifier.tick);
  }

  private raise(first: Direction, promising: number): void {
    if (this.justifier.justify(this.child, first, promising)) this.admit();
  }

  /** A child whose tasks start within a tick of a member's, on average, competes with that one alone, so that the population stays varied. */
  private admit(): void {
    const { child, population } = this;
    child.dearness = this.justifier.modes.dearness(child.modes);
    if (!this.record || compareCosts(child.totals, this.record) < 0)
      [this.record, this.fruitless] = [child.totals.copy(), 0];
    let rival = population.length;
    this.working.timing.spend(10 * population.length);
    if (rival >= this.size) {
      rival = 0;
      for (let at = 1; at < population.length; at++) if (compare(population[at], population[rival]) > 0) rival = at;
      if (compare(child, population[rival]) > 0) return;
    }
    let near = this.justifier.tick;
    for (let at = 0; at < population.length; at++) {
      const distance = child.distanceTo(population[at], near);
      if (distance >= near) continue;
      near = distance;
      rival = at;
    }
    this.working.timing.spend(population.length * child.start.length);
    if (rival < population.length && compare(child, population[rival]) > 0) return;
    this.child = population[rival] ?? new Individual(child.start.length);
    population[rival] = child;
  }
}

function compare(a: Individual, b: Individual): number {
  return compareCosts(a.totals, b.totals) || a.dearness - b.dearness;
}
