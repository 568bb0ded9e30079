/** The menu of examples, which are the files of `examples`. */

import type { Source } from './protocol';

/** Each group, with the title of each file. */
export const EXAMPLES: Record<string, Record<string, string>> = {
  Grammars: {
    'expressions.cfg': 'Sums and products: ambiguous',
    'dangling-else.cfg': 'The dangling else',
    'layered.cfg': 'Sums and products: LR(1), but not LL(1)',
    'balanced.cfg': 'Balanced brackets: LL(1)',
    'english.cfg': 'A little English, for NLTK',
    'abc.cfg': 'aⁿbⁿcⁿ: context-sensitive',
  },
  'Regular expressions': {
    'ends-in-abb.rx': 'Strings that end in abb',
    'numbers.rx': 'Numbers, with definitions',
    'squares.rx': 'A pattern with a variable',
  },
  Automata: {
    'contains-01.automaton': 'A DFA, as a table',
    'last-but-one.automaton': 'An NFA',
    'even-palindromes.automaton': 'A pushdown automaton',
    'marked-palindromes.automaton': 'A deterministic pushdown automaton',
    'abc.automaton': 'A Turing machine',
  },
  'Other tools\' formats': {
    'calculator.y': 'Bison: a missing precedence',
    'Settings.g4': 'ANTLR: a lost token',
    'answer.gbnf': 'GBNF: a model\'s answer',
    'version.abnf': 'ABNF: version numbers',
  },
};

export function example(name: string): Source {
  return { name, text: EXAMPLE_TEXTS[name] ?? '' };
}
