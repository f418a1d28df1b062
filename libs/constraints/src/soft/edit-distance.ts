import type { Automaton } from '../languages/automaton';
import { type Grammar, trimmed } from '../languages/grammar';
import { leastCost } from '../languages/least-cost';
import { Deriver } from '../languages/least-derivation';
import { type Acceptor, type Least, type Domains, domainsOf, type Machine } from '../languages/machine';
import { normalForm } from '../languages/normal-form';
import { Runner } from '../languages/runner';
import { leastEdits, tableSteps } from '../languages/span-table';
import { StateSets } from '../languages/state-sets';
import { FutureMemo } from '../rules/future';
import type { Future } from '../rules/spec';
import { type EditBudget, THOROUGH } from './edit-budget';
import { EditGraph } from './edit-graph';
import { editMachine } from './edit-machine';
import { type EditWeights, NO_EDITS, quickRelaxations, reachOf } from './edit-weights';
import { Editor } from './editor';

/** A language to edit towards, with the values that its words may have. `size` is that of an acceptor's automaton. */
export type Target =
  | { readonly acceptor: Acceptor; readonly letters: readonly number[]; readonly size?: number }
  | { readonly grammar: Grammar; readonly letters?: readonly number[] };

/** The least edit cost over all the ways in which the future allows a word to go on. */
export interface EditDistance {
  ofWord(word: readonly number[], future: Future): Least;
  ofDomains(domains: Domains, future: Future): Least;
  /** Of `ofWord`, as `Meaning.effortOf`. */
  effortOf(length: number): number;
  /** Absent for a grammar. */
  readonly machine?: Machine;
}

export function editDistance(target: Target, weights: EditWeights, budget: EditBudget = THOROUGH): EditDistance {
  const distance = searchedDistance(target, weights, budget);
  const reach = 'grammar' in target ? budget.grammarReach : 1;
  if (reachOf(weights) <= reach) return distance;
  const relaxed = quickRelaxations(weights, reach).map((lower) => searchedDistance(target, lower, budget));
  const raised = (ask: (distance: EditDistance) => Least): Least => {
    const bound = ask(distance);
    if (bound.exact) return bound;
    return { cost: Math.ceil(Math.max(bound.cost, ...relaxed.map((lower) => ask(lower).cost))), exact: false };
  };
  return {
    ofWord: (word, future) => raised((each) => each.ofWord(word, future)),
    ofDomains: (domains, future) => raised((each) => each.ofDomains(domains, future)),
    effortOf: (length) => relaxed.reduce((sum, lower) => sum + lower.effortOf(length), distance.effortOf(length)),
    machine: distance.machine,
  };
}

/** A grammar is parsed against a longer future as if it were endless. */
const LONGEST_PARSED_FUTURE = 100;

/** Whether some continuation of the word is in the language. This has no budget. */
export function membership(language: Automaton | Grammar): (word: readonly number[], future: Future) => boolean {
  if ('arcs' in language) {
    const sets = new StateSets(language);
    return (word, future) => sets.canAccept(word, future);
  }
  const deriver = new Deriver(language);
  const editor = new Editor(NO_EDITS);
  return (word, { values, count }) => {
    const future = { values, count: count > LONGEST_PARSED_FUTURE ? Infinity : count };
    return deriver.leastCost(new EditGraph(editor, domainsOf(word), future), Infinity).cost === 0;
  };
}

/** Roughly the nanoseconds of a move on numbered states, and of a step of the parser. */
const MOVE_EFFORT = 15;
const PARSE_EFFORT = 250;
/** The moves for each term and each part of an automaton: a few edits, in a few runs. */
const MOVES_PER_PART = 6;

function searchedDistance(target: Target, weights: EditWeights, budget: EditBudget): EditDistance {
  if ('grammar' in target) return grammarDistance(trimmed(target.grammar, target.letters), weights, budget);
  const machine = editMachine(target.acceptor, target.letters, weights);
  const reach = reachOf(weights);
  const allowed = reach > 1 ? budget.exponentialRun : budget.run;
  const runner = new Runner(machine, allowed);
  const parts = reach > 1 ? Infinity : (target.size ?? Infinity) * (1 + reach * target.letters.length);
  return {
    ofWord: (word, future) => runner.leastCost(word, future),
    ofDomains: (domains, future) => leastCost(machine, domains, future),
    effortOf: (length) => MOVE_EFFORT * Math.min(allowed.word(length), MOVES_PER_PART * parts * (length + 1)),
    machine,
  };
}

function grammarDistance(grammar: Grammar, weights: EditWeights, budget: EditBudget): EditDistance {
  const deriver = new Deriver(grammar);
  const editor = new Editor(weights);
  const form = reachOf(weights) <= 0 ? normalForm(grammar) : undefined;
  const memo = new FutureMemo<string, Least>();
  const ofDomains = (domains: Domains, future: Future): Least => {
    const cost = form && leastEdits(form, weights, domains, future, budget.table);
    if (cost !== undefined) return { cost, exact: true };
    const bound = deriver.leastCost(new EditGraph(editor, domains, future), budget.parse(domains.length));
    if (bound.exact || future.count === 0 || future.count === Infinity) return bound;
    // A long future takes a node for each term, but an endless one is a single loop.
    return { cost: Math.max(bound.cost, ofDomains(domains, { ...future, count: Infinity }).cost), exact: false };
  };
  return {
    ofDomains,
    ofWord: (word, future) => memo.get(future, word.join(), () => ofDomains(domainsOf(word), future)),
    effortOf(length) {
      const steps = form ? tableSteps(form, length) : Infinity;
      return steps <= budget.table ? 2000 + 2 * steps : PARSE_EFFORT * budget.parse(length);
    },
  };
}
