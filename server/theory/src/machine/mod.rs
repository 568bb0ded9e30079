//! Finite, pushdown and Turing machines in one shape.

mod convert;
mod run;

pub use convert::Variable;
pub use run::{Configuration, Run};

use crate::Terminal;
use crate::finite::Nfa;

/// `None` is ε. Stack and tape symbols are numbered with the input's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: usize,
    pub to: usize,
    pub read: Option<Terminal>,
    pub pop: Option<Terminal>,
    /// What is pushed, the top first; or the one symbol that is written.
    pub write: Vec<Terminal>,
    /// How the head moves: -1, 0 or 1.
    pub shift: i8,
}

impl Move {
    pub fn stack(
        from: usize,
        read: Option<Terminal>,
        pop: Option<Terminal>,
        to: usize,
        write: Vec<Terminal>,
    ) -> Move {
        Move { from, to, read, pop, write, shift: 0 }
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
    pub starts: Vec<usize>,
    /// One for each state.
    pub accepting: Vec<bool>,
    pub moves: Vec<Move>,
}

impl Machine {
    pub fn of_nfa(nfa: &Nfa, symbol_count: usize) -> Machine {
        let moves = nfa.edges.iter().enumerate().flat_map(|(from, out)| {
            out.iter().map(move |&(read, to)| Move::stack(from, read, None, to, Vec::new()))
        });
        Machine {
            kind: Kind::Finite,
            symbol_count,
            starts: nfa.starts.clone(),
            accepting: nfa.accepting.clone(),
            moves: moves.collect(),
        }
    }

    /// The finite control alone.
    pub fn nfa(&self) -> Nfa {
        let mut edges = vec![Vec::new(); self.accepting.len()];
        for own in self.moves.iter() {
            edges[own.from].push((own.read, own.to));
        }
        Nfa { starts: self.starts.clone(), accepting: self.accepting.clone(), edges }
    }

    /// For each state, the indexes of its moves.
    pub fn moves_by_state(&self) -> Vec<Vec<usize>> {
        let mut all = vec![Vec::new(); self.accepting.len()];
        for (index, own) in self.moves.iter().enumerate() {
            all[own.from].push(index);
        }
        all
    }

    /// For each state that has any, two moves that can apply at once.
    pub fn clashes(&self) -> Vec<[usize; 2]> {
        let of_state = |own: Vec<usize>| {
            // Earlier moves by what they read and pop, where `None` asks for any.
            let mut seen = rustc_hash::FxHashMap::<[Option<Option<Terminal>>; 2], usize>::default();
            own.into_iter().find_map(|index| {
                let Move { read, pop, .. } = self.moves[index];
                let meeting = |own: Option<Terminal>| {
                    if own.is_none() { [None, None] } else { [Some(own), Some(None)] }
                };
                let earlier = meeting(read)
                    .into_iter()
                    .flat_map(|read| meeting(pop).map(|pop| [read, pop]))
                    .filter_map(|key| seen.get(&key).copied())
                    .min();
                for key in
                    [[Some(read), Some(pop)], [Some(read), None], [None, Some(pop)], [None, None]]
                {
                    seen.entry(key).or_insert(index);
                }
                Some([earlier?, index])
            })
        };
        self.moves_by_state().into_iter().filter_map(of_state).collect()
    }
}
