import { headOf, roomOf, valuesAt } from '../rules/future';
import type { Future } from '../rules/spec';
import { type Automaton, automatonOf, lettersOf, sizeOf } from './automaton';

/** An automaton of at most this size is quick as it is. */
const SMALL = 1000;
/** The unions that the search for a smaller automaton may take. */
const MOST_UNIONS = 3_000_000;

/** Runs an automaton on all its paths at once. A set of states is a number with a bit for each. */
export class StateSets {
  private readonly targets: Map<number, bigint>[] = [];

  constructor(private readonly automaton: Automaton) {}

  after(states: readonly number[], value: number): bigint {
    let reached = 0n;
    for (const state of states) reached |= this.targetsOf(state).get(value) ?? 0n;
    return reached;
  }

  /** Whether it accepts some continuation of the word. */
  canAccept(word: readonly number[], future: Future): boolean {
    const [head, room] = [headOf(future), roomOf(future)];
    let states = word.reduce((before, value) => membersOf(this.after(before, value)), [0]);
    let seen = 0n;
    for (let index = 0; states.length > 0; index++) {
      if (states.some((state) => this.automaton.accepting[state])) return true;
      if (index >= room) break;
      const reached = valuesAt(future, index).reduce((set, value) => set | this.after(states, value), 0n);
      states = membersOf(reached & ~seen);
      // Where the terms share their values, coming to a state again can only leave less room.
      if (index >= head) seen |= reached;
    }
    return false;
  }

  private targetsOf(state: number): Map<number, bigint> {
    return (this.targets[state] ??= new Map(
      Array.from(this.automaton.arcs[state], ([value, to]) => [
        value,
        to.reduce((set, one) => set | (1n << BigInt(one)), 0n),
      ]),
    ));
  }
}

function membersOf(set: bigint): number[] {
  const bits = set.toString(2);
  const members: number[] = [];
  for (let at = bits.indexOf('1'); at >= 0; at = bits.indexOf('1', at + 1)) members.push(bits.length - 1 - at);
  return members;
}

/**
 * The deterministic automaton for the same words, where that is smaller. A pattern of many optional parts has a
 * transition from each to every later one, and yet few sets of states.
 */
export function smallerOf(automaton: Automaton): Automaton {
  const size = sizeOf(automaton);
  if (size <= SMALL) return automaton;
  const sets = new StateSets(automaton);
  const letters = lettersOf(automaton);
  // As text, since a map tells long numbers apart by their last bits only.
  const numbers = new Map([['1', 0]]);
  const accept: number[] = [];
  const transitions: [number, number, number][] = [];
  let unions = 0;
  for (const [set, from] of numbers) {
    const states = membersOf(BigInt(`0x${set}`));
    unions += states.length * letters.length;
    if (unions > MOST_UNIONS || numbers.size + transitions.length >= size) return automaton;
    if (states.some((state) => automaton.accepting[state])) accept.push(from);
    for (const value of letters) {
      const next = sets.after(states, value).toString(16);
      if (next === '0') continue;
      if (!numbers.has(next)) numbers.set(next, numbers.size);
      transitions.push([from, value, numbers.get(next) ?? 0]);
    }
  }
  return automatonOf({ start: 0, accept, transitions });
}
