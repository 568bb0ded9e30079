//! The places where a nonterminal can begin in the parses of a [`Table`], and what may follow there.
//!
//! A place is a state and a nonterminal. Most states treat a nonterminal alike, so the places are
//! merged by partition refinement, as the states of a DFA are in Moore's algorithm.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Table;
use crate::first::First;
use crate::{
    Budget, Exhausted, Grammar, Lookahead, Nonterminal, ProductionId, StateId, Symbol, TerminalSet,
};

/// One bit for each distinct set of lookaheads that some reduction lost. Tokens that are in the same
/// of these sets are treated alike, so a mask also stands for a kind of token.
pub(super) type Mask = u128;

/// A production that the table allows at a place.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Alternative {
    pub id: ProductionId,
    /// The set of tokens that must not follow it.
    pub forbidden: Mask,
    /// The place of each nonterminal in its body.
    pub children: Vec<usize>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub head: Nonterminal,
    pub alternatives: Vec<Alternative>,
}

pub(super) struct Places {
    /// The first is the start symbol's.
    pub all: Vec<Place>,
    /// For each place, the sets that can matter to the token after it.
    pub relevant: Vec<Mask>,
    lost_sets: LostSets,
}

impl Places {
    pub fn new(table: &Table, first: &First, budget: &mut Budget) -> Result<Places, Exhausted> {
        let mut lost_sets = LostSets::default();
        let all = merged(&reachable(table, &mut lost_sets, budget)?, budget)?;
        let relevant = relevant_sets(&table.automaton.grammar, first, &all, budget)?;
        Ok(Places { all, relevant, lost_sets })
    }

    /// The kind of a token: the sets that hold it.
    pub fn kind(&self, token: Lookahead) -> Mask {
        let mut mask = 0;
        for (bit, set) in self.lost_sets.0.iter().enumerate() {
            if set.contains(token) {
                mask |= 1 << bit;
            }
        }
        mask
    }
}

/// The sets that the bits of a [`Mask`] stand for.
#[derive(Default)]
struct LostSets(Vec<TerminalSet>);

impl LostSets {
    /// The set's bit. It fails when the bits run out.
    fn mask_of(&mut self, lost: &TerminalSet) -> Result<Mask, Exhausted> {
        if lost.is_empty() {
            return Ok(0);
        }
        let bit = self.0.iter().position(|set| set == lost).unwrap_or(self.0.len());
        if bit == self.0.len() {
            self.0.push(lost.clone());
        }
        Mask::checked_shl(1, bit as u32).ok_or(Exhausted)
    }
}

/// The places that the start symbol leads to, not yet merged.
fn reachable(
    table: &Table,
    lost_sets: &mut LostSets,
    budget: &mut Budget,
) -> Result<Vec<Place>, Exhausted> {
    let automaton = &table.automaton;
    let grammar = &automaton.grammar;
    let mut keys: IndexSet<(StateId, Nonterminal), FxBuildHasher> =
        grammar[automaton.accept()].nonterminals().map(|n| (StateId::FIRST, n)).collect();
    let mut places = Vec::new();
    while let Some(&(from, head)) = keys.get_index(places.len()) {
        let mut alternatives = Vec::new();
        'alternatives: for &id in grammar.alternatives(head) {
            budget.spend(8 + 4 * grammar[id].body.len())?;
            let mut children = Vec::new();
            let mut state = from;
            for &symbol in &grammar[id].body {
                if let Symbol::N(n) = symbol {
                    children.push(keys.insert_full((state, n)).0);
                }
                let Some(next) = table.goto(state, symbol) else { continue 'alternatives };
                state = next;
            }
            if let Ok(reduction) = automaton.states[state].reductions.binary_search(&id) {
                let forbidden = lost_sets.mask_of(&table.lost_reductions[state][reduction])?;
                alternatives.push(Alternative { id, forbidden, children });
            }
        }
        places.push(Place { head, alternatives });
    }
    Ok(places)
}

/// One place for all that have the same head, and the same alternatives with merged children.
fn merged(places: &[Place], budget: &mut Budget) -> Result<Vec<Place>, Exhausted> {
    let mut class = vec![0; places.len()];
    loop {
        budget.spend(places.iter().map(|place| 8 + 8 * place.alternatives.len()).sum())?;
        let in_classes = |alternative: &Alternative| Alternative {
            children: alternative.children.iter().map(|&child| class[child]).collect(),
            ..*alternative
        };
        let mut classes: IndexSet<Place, FxBuildHasher> = IndexSet::default();
        let mut refined = Vec::with_capacity(places.len());
        for place in places {
            let alternatives = place.alternatives.iter().map(in_classes).collect();
            refined.push(classes.insert_full(Place { head: place.head, alternatives }).0);
        }
        if refined == class {
            return Ok(Vec::from_iter(classes));
        }
        class = refined;
    }
}

/// The token after a place also follows each child that can stand last in it, so the sets that are
/// forbidden are handed up from those until none grows.
fn relevant_sets(
    grammar: &Grammar,
    first: &First,
    places: &[Place],
    budget: &mut Budget,
) -> Result<Vec<Mask>, Exhausted> {
    let mut relevant = vec![0; places.len()];
    loop {
        budget.spend(places.iter().map(|place| 1 + place.alternatives.len()).sum())?;
        let mut grown = vec![0; places.len()];
        for (place, mask) in places.iter().zip(&mut grown) {
            for alternative in &place.alternatives {
                let body = &grammar[alternative.id].body;
                let last_not_nullable =
                    body.iter().rposition(|&symbol| !first.nullable.has(symbol));
                let ending = &body[last_not_nullable.unwrap_or(0)..];
                let count = ending.iter().filter(|symbol| symbol.nonterminal().is_some()).count();
                *mask |= alternative.forbidden;
                for &child in alternative.children.iter().rev().take(count) {
                    *mask |= relevant[child];
                }
            }
        }
        if grown == relevant {
            return Ok(relevant);
        }
        relevant = grown;
    }
}
