//! Context-free grammars over numbered symbols.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

macro_rules! index_type {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index_type!(Nonterminal, Terminal, ProductionId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    T(Terminal),
    N(Nonterminal),
}

impl Symbol {
    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Symbol::N(n) => Some(n),
            Symbol::T(_) => None,
        }
    }

    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Symbol::T(t) => Some(t),
            Symbol::N(_) => None,
        }
    }
}

/// The symbols of one side of a production. Most are so few that they need no allocation.
pub type Body = smallvec::SmallVec<[Symbol; 3]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Production {
    pub head: Nonterminal,
    pub body: Body,
}

impl Production {
    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.body.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

/// A value for each nonterminal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PerNonterminal<T>(pub Vec<T>);

impl<T> Index<Nonterminal> for PerNonterminal<T> {
    type Output = T;

    fn index(&self, n: Nonterminal) -> &T {
        &self.0[n.index()]
    }
}

impl<T> IndexMut<Nonterminal> for PerNonterminal<T> {
    fn index_mut(&mut self, n: Nonterminal) -> &mut T {
        &mut self.0[n.index()]
    }
}

impl PerNonterminal<bool> {
    /// Whether the symbol is a nonterminal of this set.
    pub fn has(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|n| self[n])
    }

    pub fn has_all(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.has(symbol))
    }

    /// The symbols up to and including the first one outside this set.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.has(symbol)).map_or(symbols, |i| &symbols[..=i])
    }
}

/// A context-free grammar. A nonterminal without productions derives nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    start: Nonterminal,
    terminal_count: usize,
    table: Arc<Vec<Production>>,
    alternatives: Arc<PerNonterminal<Vec<ProductionId>>>,
}

impl Grammar {
    /// A production's id is its place in `productions`, which must not repeat one.
    pub fn new(
        nonterminal_count: usize,
        terminal_count: usize,
        start: Nonterminal,
        productions: Vec<Production>,
    ) -> Self {
        let mut alternatives = PerNonterminal(vec![Vec::new(); nonterminal_count]);
        for (i, production) in productions.iter().enumerate() {
            alternatives[production.head].push(ProductionId::new(i));
        }
        Self { start, terminal_count, table: productions.into(), alternatives: alternatives.into() }
    }

    /// The grammar with only the productions that `keep` accepts. All ids keep their meaning.
    pub fn restricted(&self, keep: impl Fn(&Production) -> bool) -> Self {
        let mut result = self.clone();
        for ids in &mut Arc::make_mut(&mut result.alternatives).0 {
            ids.retain(|&id| keep(&self[id]));
        }
        result
    }

    /// The grammar without these productions. All ids keep their meaning.
    pub fn without(&self, left_out: &rustc_hash::FxHashSet<ProductionId>) -> Self {
        let mut result = self.clone();
        for ids in &mut Arc::make_mut(&mut result.alternatives).0 {
            ids.retain(|id| !left_out.contains(id));
        }
        result
    }

    pub fn with_start(&self, start: Nonterminal) -> Self {
        Self { start, ..self.clone() }
    }

    /// The grammar with a new start symbol `S'`, and `S' -> S` as its last production.
    pub fn augmented(&self) -> Self {
        let start = Nonterminal::new(self.nonterminal_count());
        let accept = Production { head: start, body: crate::body![Symbol::N(self.start)] };
        let mut alternatives = self.alternatives.clone();
        Arc::make_mut(&mut alternatives).0.push(vec![ProductionId::new(self.table.len())]);
        let table = Arc::new(self.table.iter().cloned().chain([accept]).collect());
        Self { start, terminal_count: self.terminal_count, table, alternatives }
    }

    /// The grammar of the reversed sentences. All ids keep their meaning.
    pub fn reversed(&self) -> Self {
        let reverse = |p: &Production| Production {
            head: p.head,
            body: p.body.iter().rev().copied().collect(),
        };
        Self { table: Arc::new(self.table.iter().map(reverse).collect()), ..self.clone() }
    }

    /// The grammar with other bodies, over this many terminals. All ids keep their meaning.
    pub fn with_bodies(
        &self,
        terminal_count: usize,
        new_body: impl Fn(ProductionId, &[Symbol]) -> Body,
    ) -> Self {
        let mut table = Vec::with_capacity(self.table.len());
        for (index, Production { head, body }) in self.table.iter().enumerate() {
            table.push(Production { head: *head, body: new_body(ProductionId::new(index), body) });
        }
        Self { terminal_count, table: Arc::new(table), ..self.clone() }
    }

    /// The grammar in which two nonterminals have each other's number. Production ids keep their meaning.
    pub(crate) fn with_swapped(&self, a: Nonterminal, b: Nonterminal) -> Self {
        let swapped = |n| {
            if n == a {
                b
            } else if n == b {
                a
            } else {
                n
            }
        };
        let mut result = self.clone();
        result.start = swapped(self.start);
        Arc::make_mut(&mut result.alternatives).0.swap(a.index(), b.index());
        for production in Arc::make_mut(&mut result.table) {
            production.head = swapped(production.head);
            for symbol in &mut production.body {
                if let Symbol::N(n) = symbol {
                    *n = swapped(*n);
                }
            }
        }
        result
    }

    pub fn start(&self) -> Nonterminal {
        self.start
    }

    pub fn nonterminal_count(&self) -> usize {
        self.alternatives.0.len()
    }

    pub fn terminal_count(&self) -> usize {
        self.terminal_count
    }

    /// The symbol's place among all: the terminals, and then the nonterminals.
    pub(crate) fn slot(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::T(t) => t.index(),
            Symbol::N(n) => self.terminal_count + n.index(),
        }
    }

    /// One more than the largest production id, counting those that a restriction left out.
    pub fn id_count(&self) -> usize {
        self.table.len()
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..self.nonterminal_count()).map(Nonterminal::new)
    }

    pub fn alternatives(&self, head: Nonterminal) -> &[ProductionId] {
        &self.alternatives[head]
    }

    pub fn bodies(&self, head: Nonterminal) -> impl Iterator<Item = &[Symbol]> {
        self.alternatives[head].iter().map(|&id| self[id].body.as_slice())
    }

    /// Every production, grouped by head.
    pub fn productions(&self) -> impl Iterator<Item = (ProductionId, &Production)> {
        self.alternatives.0.iter().flatten().map(|&id| (id, &self[id]))
    }

    pub fn per_nonterminal<T: Clone>(&self, value: T) -> PerNonterminal<T> {
        PerNonterminal(vec![value; self.nonterminal_count()])
    }

    /// Where each nonterminal stands in a body.
    pub fn occurrences(&self) -> PerNonterminal<Vec<(ProductionId, usize)>> {
        let mut found = self.per_nonterminal(Vec::new());
        for (id, production) in self.productions() {
            for (position, symbol) in production.body.iter().enumerate() {
                if let Symbol::N(n) = *symbol {
                    found[n].push((id, position));
                }
            }
        }
        found
    }

    pub fn size(&self) -> usize {
        let heads = self.alternatives.0.iter().filter(|ids| !ids.is_empty()).count();
        heads + self.productions().map(|(_, p)| p.body.len()).sum::<usize>()
    }
}

impl Index<ProductionId> for Grammar {
    type Output = Production;

    fn index(&self, id: ProductionId) -> &Production {
        &self.table[id.index()]
    }
}
