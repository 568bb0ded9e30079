//! A grammar whose trees match, one to one, the trees that a [`Table`] allows.
//!
//! Whether the table allows a node depends on the state in which it begins, and on the token after
//! it. So each nonterminal gets a variant for each such [place](super::places) and each kind of next
//! token, with the productions that are allowed there. A variant also fixes the kind of its own
//! first token, as far as the symbols before it depend on that. A tree of the table fixes all of
//! these, and so has one image.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Table;
use super::places::{Alternative, Mask, Places};
use crate::ambiguity::Witness;
use crate::first::First;
use crate::tree::{Node, Tree};
use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, Production, ProductionId, Symbol, useful,
};

#[derive(Clone, Debug)]
pub struct Filtered {
    pub grammar: Grammar,
    /// The nonterminal and the production that each of these is a variant of. A production that only
    /// passes from one variant to another has none.
    pub nonterminals: Vec<Nonterminal>,
    pub productions: Vec<Option<ProductionId>>,
    /// A sentence has the trees of the first of these that derives it. Mostly there is only one.
    pub(super) starts: Vec<Nonterminal>,
}

impl Filtered {
    pub fn new(table: &Table, budget: &mut Budget) -> Result<Filtered, Exhausted> {
        let grammar = &table.automaton.grammar;
        let first = &First::new(grammar);
        let places = &Places::new(table, first, budget)?;
        let variants = IndexSet::from_iter([Variant { place: 0, next: 0, asked: 0, first: 0 }]);
        let mut builder =
            Builder { grammar, first, places, variants, first_kinds: FxHashMap::default() };
        let mut productions = Vec::new();
        let mut origins = Vec::new();
        let mut done = 0;
        while let Some(&variant) = builder.variants.get_index(done) {
            for alternative in &places.all[variant.place].alternatives {
                if alternative.forbidden & variant.next != 0 {
                    continue;
                }
                for body in builder.bodies(variant, alternative, budget)? {
                    productions.push(Production { head: Nonterminal::new(done), body });
                    origins.push(Some(alternative.id));
                }
            }
            done += 1;
        }
        let all = Grammar::new(done, grammar.terminal_count(), Nonterminal::new(0), productions);
        let heads = builder.variants.iter().map(|variant| places.all[variant.place].head);
        Ok(Filtered::of(useful::reduced(&all), heads.collect(), origins))
    }

    pub(super) fn of(
        grammar: Grammar,
        nonterminals: Vec<Nonterminal>,
        productions: Vec<Option<ProductionId>>,
    ) -> Filtered {
        Filtered { starts: vec![grammar.start()], grammar, nonterminals, productions }
    }

    /// The reduced grammars that a sentence is tried on in turn. There is at least one.
    pub fn parts(&self) -> Vec<Grammar> {
        if !self.has_parts() {
            return vec![self.grammar.clone()];
        }
        self.starts.iter().map(|&n| useful::reduced(&self.grammar.with_start(n))).collect()
    }

    pub fn has_parts(&self) -> bool {
        self.starts.len() > 1
            && self.starts.iter().all(|&n| !self.grammar.alternatives(n).is_empty())
    }

    /// The tree in the original grammar's symbols.
    pub fn tree(&self, tree: &Tree) -> Tree {
        let original = |&node: &Node| match node {
            Node::Branch(id) => self.productions[id.index()].map(Node::Branch),
            Node::Leaf(Symbol::N(n)) => Some(Node::Leaf(Symbol::N(self.nonterminals[n.index()]))),
            terminal => Some(terminal),
        };
        Tree(tree.0.iter().filter_map(original).collect())
    }

    /// The witness in the original grammar's symbols, checked again there. Trees that part here
    /// may agree there for a while longer, so the fork is found again.
    pub fn witness(&self, original: &Grammar, witness: &Witness) -> Option<Witness> {
        Witness::of_trees(original, witness.trees.each_ref().map(|tree| self.tree(tree)))
    }
}

/// A nonterminal of the filtered grammar.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    place: usize,
    /// The kind of the token after it.
    next: Mask,
    /// The sets that matter of the token that it begins with, and which of them hold that token.
    asked: Mask,
    first: Mask,
}

/// The end of a body in the making.
struct Suffix {
    /// The kind of its first token; if it derives ε, of the token after it.
    first: Mask,
    reversed: Vec<Symbol>,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    first: &'a First,
    places: &'a Places,
    variants: IndexSet<Variant, FxBuildHasher>,
    /// The kinds of the tokens that each nonterminal can begin with.
    first_kinds: FxHashMap<Nonterminal, Vec<Mask>>,
}

impl Builder<'_> {
    /// The bodies that a variant has for one alternative. They are built from the right, so that each
    /// symbol knows the token after it.
    fn bodies(
        &mut self,
        variant: Variant,
        alternative: &Alternative,
        budget: &mut Budget,
    ) -> Result<Vec<Body>, Exhausted> {
        let body = &self.grammar[alternative.id].body;
        let asked = self.asked_of_each(variant, alternative);
        let mut suffixes = vec![Suffix { first: variant.next, reversed: Vec::new() }];
        let mut children_left = alternative.children.len();
        for (&symbol, &asked) in body.iter().zip(&asked).rev() {
            budget.spend(suffixes.len() * (20 + body.len()))?;
            if let Symbol::T(t) = symbol {
                for suffix in &mut suffixes {
                    suffix.first = self.places.kind(Some(t));
                    suffix.reversed.push(symbol);
                }
            } else {
                children_left -= 1;
                suffixes = self.prepend(alternative.children[children_left], asked, &suffixes);
            }
        }
        suffixes.retain(|whole| whole.first & variant.asked == variant.first);
        Ok(suffixes.into_iter().map(|whole| whole.reversed.into_iter().rev().collect()).collect())
    }

    /// For each symbol, what the symbols before it need to know of the token that it begins with.
    fn asked_of_each(&self, variant: Variant, alternative: &Alternative) -> Vec<Mask> {
        let mut asked = vec![variant.asked];
        let mut children = alternative.children.iter();
        for (i, &symbol) in self.grammar[alternative.id].body.iter().enumerate() {
            let mut mask = if self.first.nullable.has(symbol) { asked[i] } else { 0 };
            if let Symbol::N(_) = symbol
                && let Some(&child) = children.next()
            {
                mask |= self.places.relevant[child];
            }
            asked.push(mask);
        }
        asked
    }

    /// Puts before each suffix a variant of the place for each kind of token that it can begin with.
    fn prepend(&mut self, place: usize, asked: Mask, suffixes: &[Suffix]) -> Vec<Suffix> {
        let n = self.places.all[place].head;
        let is_nullable = self.first.nullable[n];
        let first_kinds = self.first_kinds.entry(n).or_insert_with(|| {
            self.first.of(n).iter().map(|token| self.places.kind(token)).collect()
        });
        let mut longer = Vec::new();
        for suffix in suffixes {
            let mut kinds: IndexSet<Mask, FxBuildHasher> =
                first_kinds.iter().map(|kind| kind & asked).collect();
            if is_nullable {
                kinds.insert(suffix.first & asked);
            }
            // With only one answer there is nothing to ask, and so fewer variants.
            let asked = if kinds.len() > 1 { asked } else { 0 };
            let relevant = self.places.relevant[place] | if is_nullable { asked } else { 0 };
            for kind in kinds {
                let variant =
                    Variant { place, next: suffix.first & relevant, asked, first: kind & asked };
                let child = Symbol::N(Nonterminal::new(self.variants.insert_full(variant).0));
                longer.push(Suffix {
                    first: kind,
                    reversed: [&suffix.reversed[..], &[child]].concat(),
                });
            }
        }
        longer
    }
}
