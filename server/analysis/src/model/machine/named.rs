//! Finite, pushdown and Turing machines, with the user's names for their parts.

use sentential_theory::Terminal;
use sentential_theory::machine::Machine;

use crate::model::alphabet::{Alphabet, Letter};

#[derive(Clone, Debug)]
pub(crate) struct Named {
    pub machine: Machine,
    pub states: Vec<String>,
    /// Every symbol, of the input and of the stack or tape.
    pub letters: Vec<Letter>,
    pub input: Vec<Terminal>,
}

impl Named {
    pub fn alphabet(&self) -> Alphabet<'_> {
        Alphabet { letters: &self.letters, characters: false, glued: true, quote: '"' }
    }

    /// A finite automaton over these letters, with states `q0`, `q1` and so on.
    pub fn finite(nfa: &sentential_theory::finite::Nfa, letters: &[Letter]) -> Named {
        let machine = Machine::of_nfa(nfa, letters.len());
        let input = machine
            .moves
            .iter()
            .filter_map(|own| own.read)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect();
        Named {
            states: (0..nfa.edges.len()).map(|state| format!("q{state}")).collect(),
            machine,
            letters: letters.to_vec(),
            input,
        }
    }
}
