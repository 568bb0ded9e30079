//! A regular superset of a context-free language, as by Mohri and Nederhof (2001). It is exact for
//! a grammar without self-embedding.
//!
//! Each nonterminal of a group of mutually recursive rules gets an entry and an exit, with its bodies
//! as paths between them. A use leads to the entry, and on from the exit. Every derivation is such
//! a path, so nothing is lost; what is added is that an exit may lead on to any use in the group. If
//! the group recurs on one side only, nothing is read on the other side, so that adds no word.
//!
//! Nor does it for one nonterminal that recurs only at the ends of its bodies, as in `E -> E + E | - E
//! | E ! | a`. A path then reads operands with infixes between them, and each operand is a base with
//! prefixes and suffixes. The rule derives every such word.

use rustc_hash::FxHashMap;

use super::Nfa;
use crate::graph::Components;
use crate::{Budget, Exhausted, Grammar, Nonterminal, Production, StateId, Symbol, useful};

/// Each use of a rule is a copy, so twenty rules can make millions of states.
const MAX_COPIED_STATES: usize = 2_000_000;

/// How the rules of a reduced grammar recur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Recurrence {
    None,
    /// Each group of rules recurs only on the left, or only on the right.
    OneSided,
    /// Those that recur on both sides are single rules, which do so only at the ends of their bodies.
    AtTheEnds,
    SelfEmbedding,
}

pub struct Approximation {
    grammar: Grammar,
    components: Components,
}

impl Approximation {
    /// The state that starts in each of its automata, and the only one that accepts.
    pub const START: StateId = StateId::new(0);
    pub const END: StateId = StateId::new(1);

    pub fn new(grammar: Grammar) -> Self {
        Approximation { components: Components::new(&useful::uses(&grammar)), grammar }
    }

    pub fn recurrence(&self) -> Recurrence {
        // For each group, whether it recurs after something, before something, and between.
        let mut sides: FxHashMap<usize, [bool; 3]> = FxHashMap::default();
        for (_, Production { head, body }) in self.grammar.productions() {
            let group = self.components.of[head.index()];
            let is_mutual = self.components.around(head.index()).len() > 1;
            for (at, symbol) in body.iter().enumerate() {
                if symbol.nonterminal().is_some_and(|n| self.components.of[n.index()] == group) {
                    let [after, before, between] = sides.entry(group).or_default();
                    *after |= at > 0;
                    *before |= at + 1 < body.len();
                    *between |= is_mutual || (at > 0 && at + 1 < body.len());
                }
            }
        }
        let of_group = |&[after, before, between]: &[bool; 3]| match (after && before, between) {
            (false, _) => Recurrence::OneSided,
            (true, false) => Recurrence::AtTheEnds,
            (true, true) => Recurrence::SelfEmbedding,
        };
        sides.values().map(of_group).max().unwrap_or(Recurrence::None)
    }

    /// The automaton of a phrase. Rules are first expanded `unfold` times, which makes it more exact.
    pub fn automaton(
        &self,
        phrase: &[Symbol],
        unfold: u8,
        budget: &mut Budget,
    ) -> Result<Nfa, Exhausted> {
        let mut nfa = Nfa { starts: vec![Self::START], ..Nfa::default() };
        let from = nfa.add_state();
        let to = nfa.add_state();
        nfa.accepting[to] = true;
        let mut todo = vec![Path { phrase, from, to, unfold, within: None }];
        while let Some(path) = todo.pop() {
            budget.spend(12 * (1 + path.phrase.len()))?;
            if nfa.edges.len() > MAX_COPIED_STATES {
                return Err(budget.give_up());
            }
            let mut from = path.from;
            for &symbol in path.phrase {
                let to = nfa.add_state();
                match symbol {
                    Symbol::T(t) => nfa.edges[from].push((Some(t), to)),
                    Symbol::N(n) if path.unfold > 0 => {
                        for phrase in self.grammar.bodies(n) {
                            todo.push(Path {
                                phrase,
                                from,
                                to,
                                unfold: path.unfold - 1,
                                within: None,
                            });
                        }
                    }
                    Symbol::N(n) => {
                        let group = match path.within {
                            Some(group) if group.gates(n).is_some() => group,
                            _ => self.add_group(n, &mut nfa, &mut todo),
                        };
                        let [entry, exit] =
                            group.gates(n).expect("a nonterminal is in its own group");
                        nfa.edges[from].push((None, entry));
                        nfa.edges[exit].push((None, to));
                    }
                }
                from = to;
            }
            nfa.edges[from].push((None, path.to));
        }
        Ok(nfa)
    }

    /// Adds a copy of the group that `n` is in, with the paths of its bodies still to do.
    fn add_group<'a>(
        &'a self,
        n: Nonterminal,
        nfa: &mut Nfa,
        todo: &mut Vec<Path<'a>>,
    ) -> Group<'a> {
        let group =
            Group { members: self.components.around(n.index()), first_state: nfa.edges.len() };
        for &member in group.members {
            let from = nfa.add_state();
            let to = nfa.add_state();
            for phrase in self.grammar.bodies(Nonterminal::new(member)) {
                todo.push(Path { phrase, from, to, unfold: 0, within: Some(group) });
            }
        }
        group
    }
}

/// A phrase that is to be put between two states.
struct Path<'a> {
    phrase: &'a [Symbol],
    from: StateId,
    to: StateId,
    unfold: u8,
    /// The group that has the phrase as a body.
    within: Option<Group<'a>>,
}

/// One copy of a group of mutually recursive nonterminals. Each has two states, in order.
#[derive(Clone, Copy)]
struct Group<'a> {
    members: &'a [usize],
    first_state: usize,
}

impl Group<'_> {
    /// The entry and the exit of a member.
    fn gates(self, n: Nonterminal) -> Option<[StateId; 2]> {
        let entry = self.first_state + 2 * self.members.binary_search(&n.index()).ok()?;
        Some([StateId::new(entry), StateId::new(entry + 1)])
    }
}

impl Nfa {
    /// The automaton of a reduced grammar's language, unless the approximation may add words.
    pub fn of_grammar(grammar: &Grammar, budget: &mut Budget) -> Result<Option<Nfa>, Exhausted> {
        let approximation = Approximation::new(grammar.clone());
        if approximation.recurrence() == Recurrence::SelfEmbedding {
            return Ok(None);
        }
        approximation.automaton(&[Symbol::N(grammar.start())], 0, budget).map(Some)
    }
}
