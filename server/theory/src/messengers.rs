//! The grammar of a pattern in which variables repeat.
//!
//! Each variable's first place writes its letters one by one, and for each sends a messenger to the
//! right, which writes it at the later places too. Messengers cannot pass one another, so all places
//! get the letters in one order. At last a sweep from the left removes the marks. It cannot pass a
//! messenger either, so no place is closed before all its letters have come.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::hierarchy::Rewriting;
use crate::pattern::Piece;
use crate::{Body, Budget, Exhausted, Nonterminal, Symbol, Terminal};

/// What a nonterminal stands for. The numbers are those of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Start,
    Sweep,
    End,
    First(usize),
    Copy(usize),
    Messenger(usize, Terminal),
}

#[derive(Default)]
struct Rules {
    all: Vec<Rewriting>,
    marks: IndexSet<Mark, FxBuildHasher>,
}

impl Rules {
    fn symbol(&mut self, mark: Mark) -> Symbol {
        Symbol::N(Nonterminal::new(self.marks.insert_full(mark).0))
    }

    fn add(&mut self, head: &[Symbol], body: &[Symbol]) {
        self.all.push(Rewriting { head: Body::from_slice(head), body: Body::from_slice(body) });
    }
}

/// The variables stand for strings over the alphabet. Nonterminal 0 starts.
pub fn grammar(
    pattern: &[Piece<Terminal>],
    alphabet: &[Terminal],
    budget: &mut Budget,
) -> Result<(Vec<Rewriting>, Vec<Mark>), Exhausted> {
    let mut rules = Rules::default();
    let [start, sweep, end] = [Mark::Start, Mark::Sweep, Mark::End].map(|mark| rules.symbol(mark));
    let mut layout = vec![sweep];
    for &piece in pattern {
        layout.push(match piece {
            Piece::Letter(t) => Symbol::T(t),
            Piece::Variable(v) if rules.marks.contains(&Mark::First(v)) => {
                rules.symbol(Mark::Copy(v))
            }
            Piece::Variable(v) => rules.symbol(Mark::First(v)),
        });
    }
    let letters = alphabet.iter().map(|&t| Symbol::T(t));
    let passed: IndexSet<Symbol, FxBuildHasher> =
        letters.chain(layout[1..].iter().copied()).collect();
    layout.push(end);
    rules.add(&[start], &layout);
    for mark in rules.marks.clone() {
        let Mark::First(v) = mark else { continue };
        budget.spend(400 * alphabet.len() * passed.len())?;
        let first = rules.symbol(mark);
        let copy = rules.marks.get_index_of(&Mark::Copy(v)).map(Nonterminal::new).map(Symbol::N);
        for &t in alphabet {
            let letter = Symbol::T(t);
            let Some(copy) = copy else {
                rules.add(&[first], &[letter, first]);
                continue;
            };
            let messenger = rules.symbol(Mark::Messenger(v, t));
            rules.add(&[first], &[letter, first, messenger]);
            rules.add(&[messenger, copy], &[letter, copy, messenger]);
            for &other in passed.iter().filter(|&&other| other != copy && other != first) {
                rules.add(&[messenger, other], &[other, messenger]);
            }
            rules.add(&[messenger, end], &[end]);
        }
    }
    for &symbol in &passed {
        match symbol {
            Symbol::T(_) => rules.add(&[sweep, symbol], &[symbol, sweep]),
            Symbol::N(_) => rules.add(&[sweep, symbol], &[sweep]),
        }
    }
    rules.add(&[sweep, end], &[]);
    Ok((rules.all, Vec::from_iter(rules.marks)))
}
