//! A regular superset of a context-free language, as by Mohri and Nederhof (2001). It is exact for
//! a grammar without self-embedding.
//!
//! Each nonterminal of a group of mutually recursive rules gets an entry and an exit, with its bodies
//! as paths between them. A use leads to the entry, and on from the exit. Every derivation is such
//! a path, so nothing is lost; what is added is that an exit may lead on to any use in the group. If
//! the group recurs on one side only, nothing is read on the other side, so that adds no word.

use rustc_hash::FxHashMap;

use super::Nfa;
use crate::graph::Components;
use crate::{Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, useful};

/// How the rules of a reduced grammar recur.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recurrence {
    None,
    /// Each group of rules recurs only on the left, or only on the right.
    OneSided,
    SelfEmbedding,
}

pub struct Approximation {
    grammar: Grammar,
    components: Components,
}

impl Approximation {
    /// The state that starts in each of its automata, and the only one that accepts.
    pub const START: usize = 0;
    pub const END: usize = 1;

    pub fn new(grammar: Grammar) -> Self {
        Approximation { components: Components::new(&useful::uses(&grammar)), grammar }
    }

    pub fn recurrence(&self) -> Recurrence {
        // For each group, whether it recurs after something, and before something.
        let mut sides: FxHashMap<usize, [bool; 2]> = FxHashMap::default();
        for (_, Production { head, body }) in self.grammar.productions() {
            let group = self.components.of[head.index()];
            for at in (0..body.len()).filter(|&at| {
                body[at].nonterminal().is_some_and(|n| self.components.of[n.index()] == group)
            }) {
                let [after, before] = sides.entry(group).or_default();
                *after = *after || at > 0;
                *before = *before || at + 1 < body.len();
            }
        }
        match sides.values().any(|&[after, before]| after && before) {
            true => Recurrence::SelfEmbedding,
            false if sides.is_empty() => Recurrence::None,
            false => Recurrence::OneSided,
        }
    }

    /// Within a group of mutually recursive rules, a call may return to any caller. Rules are
    /// first expanded `unfold` times.
    pub fn automaton(
        &self,
        phrase: &[Symbol],
        unfold: u8,
        budget: &mut Budget,
    ) -> Result<Nfa, Exhausted> {
        let mut edges = vec![Vec::new(); 2];
        let fresh = |edges: &mut Vec<Vec<_>>, count: usize| {
            edges.resize(edges.len() + count, Vec::new());
            edges.len() - count
        };
        // A phrase to put between two states, and the group that it is in with its first state.
        let mut todo = vec![(phrase, Self::START, Self::END, unfold, None::<(&[usize], usize)>)];
        while let Some((phrase, mut from, end, unfold, within)) = todo.pop() {
            budget.spend(12 * (1 + phrase.len()))?;
            for &symbol in phrase {
                let to = fresh(&mut edges, 1);
                let gate = |(members, base): (&[usize], usize), n: usize| {
                    members.binary_search(&n).ok().map(|i| base + 2 * i)
                };
                match symbol {
                    Symbol::T(t) => edges[from].push((Some(t), to)),
                    Symbol::N(n) if unfold > 0 => todo.extend(
                        self.grammar.bodies(n).map(|body| (body, from, to, unfold - 1, None)),
                    ),
                    Symbol::N(n) => {
                        let entry =
                            within.and_then(|group| gate(group, n.index())).unwrap_or_else(|| {
                                let members = self.components.around(n.index());
                                let group = (members, fresh(&mut edges, 2 * members.len()));
                                for (i, &member) in members.iter().enumerate() {
                                    let entry = group.1 + 2 * i;
                                    todo.extend(
                                        self.grammar
                                            .bodies(Nonterminal::new(member))
                                            .map(|body| (body, entry, entry + 1, 0, Some(group))),
                                    );
                                }
                                gate(group, n.index()).expect("a nonterminal is in its own group")
                            });
                        edges[from].push((None, entry));
                        edges[entry + 1].push((None, to));
                    }
                }
                from = to;
            }
            edges[from].push((None, end));
        }
        Ok(Nfa {
            starts: vec![Self::START],
            accepting: (0..edges.len()).map(|state| state == Self::END).collect(),
            edges,
        })
    }
}

impl Nfa {
    /// The automaton of a reduced grammar's language, unless a rule embeds itself.
    pub fn of_grammar(grammar: &Grammar, budget: &mut Budget) -> Result<Option<Nfa>, Exhausted> {
        let approximation = Approximation::new(grammar.clone());
        let is_exact = approximation.recurrence() != Recurrence::SelfEmbedding;
        is_exact
            .then(|| approximation.automaton(&[Symbol::N(grammar.start())], 0, budget))
            .transpose()
    }
}
