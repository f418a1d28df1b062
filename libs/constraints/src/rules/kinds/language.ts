import {
  acceptorOf,
  type Automaton,
  automatonOf,
  lettersOf,
  longestWord,
  restricted,
  sizeOf,
} from '../../languages/automaton';
import { type Grammar, grammarOf, rightLinearAutomaton } from '../../languages/grammar';
import { longestDerived, normalForm } from '../../languages/normal-form';
import { compilePattern, numerals } from '../../languages/pattern';
import { type PrefixTest, testAcceptor, testByTrial } from '../../languages/prefix-test';
import { smallerOf } from '../../languages/state-sets';
import { membership } from '../../soft/edit-distance';
import { editGauge } from '../../soft/edit-gauge';
import type { EditWeights } from '../../soft/edit-weights';
import type { Definition } from '../definition';
import { endless, NO_FUTURE } from '../future';
import type { AutomatonSpec, GrammarSpec, SpecOf } from '../spec';

interface RegularKeys {
  readonly automaton?: AutomatonSpec;
  readonly pattern?: string;
  readonly alphabet?: readonly number[];
}

export function regularRule(spec: SpecOf<'regular'>): Definition {
  const { automaton, pattern = '', alphabet }: RegularKeys = spec;
  return automatonRule(smallerOf(automatonOf(automaton ?? compilePattern(pattern, numerals(alphabet)))));
}

function automatonRule(automaton: Automaton): Definition {
  const target = { acceptor: acceptorOf(automaton), letters: lettersOf(automaton), size: sizeOf(automaton) };
  return {
    ...editGauge(target, changeOrAdd(longestWord(automaton)), membership(automaton)),
    dependsOnOrder: true,
    automaton,
    keepsPrefixes(alphabet) {
      const usable = restricted(automaton, alphabet);
      return !usable.accepting.includes(false) || testAcceptor(acceptorOf(usable), lettersOf(usable)).closed;
    },
  };
}

export function cfgRule(spec: GrammarSpec): Definition {
  const grammar = grammarOf(spec);
  const automaton = rightLinearAutomaton(grammar);
  if (automaton) return { ...automatonRule(automaton), grammar };
  return {
    ...editGauge({ grammar }, changeOrAdd(longestDerived(normalForm(grammar))), membership(grammar)),
    dependsOnOrder: true,
    grammar,
    keepsPrefixes: (alphabet) => testGrammar(grammar, alphabet).closed,
  };
}

/** No method decides for every grammar whether its language is closed under prefixes, so short words are tried. */
export function testGrammar(grammar: Grammar, alphabet: readonly number[]): PrefixTest {
  const canHold = membership(grammar);
  return testByTrial(
    alphabet,
    (word) => canHold(word, NO_FUTURE),
    (word) => canHold(word, endless(alphabet)),
  );
}

const DEAREST_SURPLUS = 1000;

/** A sequence longer than every word must also lose terms. Each costs more than rewriting a word, so none goes needlessly. */
function changeOrAdd(longest: number): EditWeights {
  const surplus = longest === Infinity ? Infinity : Math.min(longest + 1, DEAREST_SURPLUS);
  return { substitute: 1, insert: 1, delete: surplus, transpose: Infinity };
}
