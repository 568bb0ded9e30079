//! A machine's states and moves.

use rustc_hash::FxHashMap;

use crate::finite::Nfa;
use crate::{PerState, StateId, Terminal};

/// `None` is ε. Stack and tape symbols are numbered with the input's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: StateId,
    pub to: StateId,
    pub read: Option<Terminal>,
    pub pop: Option<Terminal>,
    /// What is pushed, the top first; or the one symbol that is written.
    pub write: Vec<Terminal>,
    /// How the head moves: -1, 0 or 1.
    pub shift: i8,
    /// Of a Turing machine with several, the tapes after the first, which start blank.
    pub other_tapes: Vec<TapeAction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TapeAction {
    pub read: Terminal,
    pub write: Terminal,
    pub shift: i8,
}

impl Move {
    /// A move of a pushdown automaton, or of a finite one.
    pub fn stack(
        from: StateId,
        read: Option<Terminal>,
        pop: Option<Terminal>,
        to: StateId,
        write: Vec<Terminal>,
    ) -> Move {
        Move { from, to, read, pop, write, shift: 0, other_tapes: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Finite,
    Pushdown {
        bottom: Option<Terminal>,
        by_empty_stack: bool,
    },
    /// A bounded one halts on leaving its input's cells and the blank at each end.
    Turing {
        blank: Terminal,
        bounded: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    pub kind: Kind,
    pub symbol_count: usize,
    pub starts: Vec<StateId>,
    pub accepting: PerState<bool>,
    pub moves: Vec<Move>,
}

impl Machine {
    pub fn of_nfa(nfa: &Nfa, symbol_count: usize) -> Machine {
        let mut moves = Vec::new();
        for (from, out) in nfa.edges.entries() {
            for &(read, to) in out {
                moves.push(Move::stack(from, read, None, to, Vec::new()));
            }
        }
        let starts = nfa.starts.clone();
        Machine {
            kind: Kind::Finite,
            symbol_count,
            starts,
            accepting: nfa.accepting.clone(),
            moves,
        }
    }

    /// Of a Turing machine.
    pub fn tape_count(&self) -> usize {
        1 + self.moves.first().map_or(0, |step| step.other_tapes.len())
    }

    /// The finite control alone.
    pub fn nfa(&self) -> Nfa {
        let mut edges = PerState::filled(Vec::new(), self.accepting.len());
        for &Move { from, read, to, .. } in &self.moves {
            edges[from].push((read, to));
        }
        Nfa { starts: self.starts.clone(), accepting: self.accepting.clone(), edges }
    }

    /// For each state, the indexes of its moves.
    pub fn moves_by_state(&self) -> PerState<Vec<usize>> {
        let mut all = PerState::filled(Vec::new(), self.accepting.len());
        for (index, Move { from, .. }) in self.moves.iter().enumerate() {
            all[*from].push(index);
        }
        all
    }

    /// For each state that has any, two moves that can apply at once.
    pub fn clashes(&self) -> Vec<[usize; 2]> {
        self.moves_by_state().iter().filter_map(|moves| self.first_clash(moves)).collect()
    }

    /// Two moves clash if they agree on what they read and on what they pop, where ε agrees with all.
    /// Each move is filed under every pattern that it fits, so that no pairs are tried.
    fn first_clash(&self, moves: &[usize]) -> Option<[usize; 2]> {
        let mut earliest = FxHashMap::<(Vec<Terminal>, [Pattern; 2]), usize>::default();
        for &index in moves {
            let Move { read, pop, .. } = self.moves[index];
            let others: Vec<Terminal> =
                self.moves[index].other_tapes.iter().map(|tape| tape.read).collect();
            let patterns = Pattern::agreeing_with(read)
                .into_iter()
                .flat_map(|read| Pattern::agreeing_with(pop).map(|pop| [read, pop]));
            if let Some(&earlier) =
                patterns.filter_map(|pattern| earliest.get(&(others.clone(), pattern))).min()
            {
                return Some([earlier, index]);
            }
            for read in [Pattern::Just(read), Pattern::Any] {
                for pop in [Pattern::Just(pop), Pattern::Any] {
                    earliest.entry((others.clone(), [read, pop])).or_insert(index);
                }
            }
        }
        None
    }
}

/// What a move reads, or what it pops.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pattern {
    Any,
    Just(Option<Terminal>),
}

impl Pattern {
    fn agreeing_with(symbol: Option<Terminal>) -> [Pattern; 2] {
        match symbol {
            None => [Pattern::Any; 2],
            Some(_) => [Pattern::Just(symbol), Pattern::Just(None)],
        }
    }
}
