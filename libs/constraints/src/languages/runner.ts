import { FutureMemo } from '../rules/future';
import type { Future } from '../rules/spec';
import { leastCost } from './least-cost';
import { type Least, type Machine, MOST_KEPT, type Move } from './machine';
import { type Moves, StateTable } from './state-table';

const LARGEST_TABLE = 1_000_000;

/** Meeting a state for the first time in a word counts as this many moves, whether or not the table knows it. */
const NEW_STATE = 50;

/** The moves that a word, and then its further terms, may take before the cost is given as a lower bound. */
export interface RunBudget {
  word(length: number): number;
  readonly further: number;
}

/** The states that the terms so far lead to, and the cost of each by its number. */
class Column {
  readonly states: number[] = [];
  readonly costs: number[] = [];

  clear(): void {
    for (const state of this.states) this.costs[state] = Infinity;
    this.states.length = 0;
  }
}

/**
 * The least cost of known words, term by term on numbered states. Only runs up to a ceiling on cost are followed, and
 * the ceiling doubles until one ends below it, so a word that is nearly right takes few states.
 */
export class Runner<State> {
  private table: StateTable<State>;
  private ends = new FutureMemo<string, Least>();
  private column = new Column();
  private spare = new Column();
  /** For each state, the last word that met it. */
  private met: number[] = [];
  /** The same, at any cost: the table keeps a state even if it is above the ceiling. */
  private reached: number[] = [];
  private kept = 0;
  private words = 0;
  private budget = 0;
  private ceiling = 0;
  private cheapestDropped = Infinity;

  constructor(
    private readonly machine: Machine<State>,
    private readonly allowed: RunBudget,
  ) {
    this.table = new StateTable(machine);
  }

  leastCost(word: readonly number[], future: Future): Least {
    const least = this.search(word, future);
    if (this.table.size > LARGEST_TABLE) this.forget();
    return least;
  }

  private search(word: readonly number[], future: Future): Least {
    this.words++;
    this.kept = 0;
    this.budget = this.allowed.word(word.length);
    let proved = 0;
    for (this.ceiling = 0; this.run(word); this.ceiling = Math.max(2 * this.ceiling, proved)) {
      const { cost, exact } = this.end(future);
      if (cost <= this.cheapestDropped) return { cost: Math.max(cost, proved), exact };
      proved = this.cheapestDropped;
    }
    return { cost: proved, exact: false };
  }

  /** False if the budget ran out. */
  private run(word: readonly number[]): boolean {
    this.cheapestDropped = Infinity;
    this.column.clear();
    this.enter([0, 0], 0);
    this.drift();
    for (let index = 0; index < word.length && this.column.states.length > 0 && this.budget >= 0; index++) {
      const before = this.column;
      [this.column, this.spare] = [this.spare, before];
      this.column.clear();
      const movesOf = this.table.reading(word[index]);
      for (const state of before.states)
        if (this.isNeeded(state, before)) this.enter(movesOf(state), before.costs[state]);
      this.drift();
    }
    return this.budget >= 0;
  }

  private drift(): void {
    const { column, table } = this;
    const pending = column.states.slice();
    for (const state of pending)
      if (this.isNeeded(state, column)) this.enter(table.silent(state), column.costs[state], pending);
  }

  private isNeeded(state: number, { costs }: Column): boolean {
    if (this.budget < 0) return false;
    const imitator = this.table.imitator(state);
    return imitator.length === 0 || costs[state] < (costs[imitator[0]] ?? Infinity) + imitator[1];
  }

  private enter(moves: Moves, before: number, improved?: number[]): void {
    const { states, costs } = this.column;
    const { met } = this;
    this.budget -= 1 + moves.length / 2;
    for (let at = 0; at < moves.length; at += 2) {
      const state = moves[at];
      const cost = before + moves[at + 1];
      if (this.reached[state] !== this.words) this.keep(state);
      while (costs.length <= state) costs.push(Infinity);
      if (cost >= costs[state]) continue;
      if (cost > this.ceiling) {
        this.cheapestDropped = Math.min(this.cheapestDropped, cost);
        continue;
      }
      while (met.length <= state) met.push(0);
      if (met[state] !== this.words) this.budget -= NEW_STATE;
      met[state] = this.words;
      if (costs[state] === Infinity) states.push(state);
      costs[state] = cost;
      improved?.push(state);
    }
  }

  private keep(state: number): void {
    while (this.reached.length <= state) this.reached.push(0);
    this.reached[state] = this.words;
    if ((this.kept += 1 + this.table.bulks[state]) > MOST_KEPT) this.budget = -1;
  }

  private end(future: Future): Least {
    const { costs } = this.column;
    const states = this.column.states.filter((state) => this.isNeeded(state, this.column));
    const least = states.reduce((lowest, state) => Math.min(lowest, costs[state]), Infinity);
    const search = (): Least => {
      const from = states.map((state): Move<State> => [this.table.states[state], costs[state] - least]);
      return leastCost(this.machine, [], future, from, this.allowed.further);
    };
    const { cost, exact } = this.ends.get(
      future,
      states.map((state) => `${state}=${costs[state] - least}`).join(),
      search,
    );
    return { cost: least + cost, exact };
  }

  private forget(): void {
    this.table = new StateTable(this.machine);
    this.ends = new FutureMemo();
    [this.column, this.spare, this.met, this.reached] = [new Column(), new Column(), [], []];
  }
}
