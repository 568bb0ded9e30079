//! The Chomsky hierarchy, and the little that can be said of grammars above type 2.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Body, Nonterminal, Symbol};

/// A production whose head may have several symbols.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rewriting {
    pub head: Body,
    pub body: Body,
}

impl Rewriting {
    /// The phrase with the body in the place of the head, if that stands at this index.
    pub fn applied(&self, phrase: &[Symbol], at: usize) -> Option<Vec<Symbol>> {
        let rest = phrase[at..].strip_prefix(&self.head[..])?;
        Some([&phrase[..at], &self.body, rest].concat())
    }

    pub fn mapped(&self, new: impl Fn(Symbol) -> Symbol) -> Rewriting {
        let [head, body] =
            [&self.head, &self.body].map(|side| side.iter().map(|&symbol| new(symbol)).collect());
        Rewriting { head, body }
    }
}

/// A grammar's type, and what keeps it from the next. Numbers are indexes of productions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    RightLinear,
    LeftLinear,
    /// Type 2: the production is linear on neither side.
    NotLinear(usize),
    /// Type 2: one production is only right-linear, and another only left-linear.
    MixedLinear {
        right: usize,
        left: usize,
    },
    /// Type 1: the production has a head of several symbols.
    ContextSensitive(usize),
    /// Type 0: the first production has a head of several symbols, and the second shrinks.
    Unrestricted {
        wide: usize,
        shrinks: usize,
    },
}

impl Level {
    pub fn of(productions: &[Rewriting], start: Nonterminal) -> Level {
        let find = |test: &dyn Fn(&Rewriting) -> bool| productions.iter().position(test);
        if let Some(wide) = find(&|p| !matches!(p.head[..], [Symbol::N(_)])) {
            let start = Symbol::N(start);
            let may_vanish = find(&|p| p.body.contains(&start)).is_none();
            return match find(&|p| {
                p.body.len() < p.head.len() && !(may_vanish && p.head[..] == [start])
            }) {
                Some(shrinks) => Level::Unrestricted { wide, shrinks },
                None => Level::ContextSensitive(wide),
            };
        }
        let is_right = |p: &Rewriting| p.body.iter().rev().skip(1).all(|s| s.terminal().is_some());
        let is_left = |p: &Rewriting| p.body.iter().skip(1).all(|s| s.terminal().is_some());
        match (find(&|p| !is_left(p)), find(&|p| !is_right(p))) {
            (_, None) => Level::RightLinear,
            (None, _) => Level::LeftLinear,
            (Some(right), Some(left)) => find(&|p| !is_left(p) && !is_right(p))
                .map_or(Level::MixedLinear { right, left }, Level::NotLinear),
        }
    }

    pub fn number(self) -> u8 {
        match self {
            Level::RightLinear | Level::LeftLinear => 3,
            Level::NotLinear(_) | Level::MixedLinear { .. } => 2,
            Level::ContextSensitive(_) => 1,
            Level::Unrestricted { .. } => 0,
        }
    }
}

/// A superset of the symbols in phrases derived from `roots`: a production counts once every
/// symbol of its head has turned up, in whatever order. It is exact for context-free grammars.
pub fn possibly_reachable(productions: &[Rewriting], roots: &[Nonterminal]) -> FxHashSet<Symbol> {
    let mut waiting: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
    let mut missing: Vec<usize> = productions.iter().map(|p| p.head.len()).collect();
    for (i, production) in productions.iter().enumerate() {
        for &symbol in production.head.iter() {
            waiting.entry(symbol).or_default().push(i);
        }
    }
    let mut seen = FxHashSet::default();
    let mut todo: Vec<Symbol> = roots.iter().map(|&n| Symbol::N(n)).collect();
    while let Some(symbol) = todo.pop() {
        seen.insert(symbol);
        for i in waiting.remove(&symbol).unwrap_or_default() {
            missing[i] -= 1;
            if missing[i] == 0 {
                todo.extend(&productions[i].body);
            }
        }
    }
    seen
}
