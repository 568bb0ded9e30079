//! Takes the look-around out of an automaton.
//!
//! A state of the result is a state of the automaton, with the state of each look-behind's DFA on the
//! text so far, and the states of the look-aheads that have been passed and are still open. All of those
//! are deterministic, so the accepting paths are those of the automaton whose tests hold, one to one.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::finite::{Dfa, MAX_STATES, Nfa};
use crate::{Budget, Exhausted, StateId, Terminal};

pub(super) struct Test {
    /// Accepts all of the text on its side where the test holds.
    pub dfa: Dfa,
    pub is_ahead: bool,
}

impl Test {
    pub fn holds(&self, input: &[Terminal], position: usize) -> bool {
        self.dfa.accepts(if self.is_ahead { &input[position..] } else { &input[..position] })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    /// One for each test; that of a look-ahead stays at its start.
    behind: Vec<StateId>,
    /// Sorted: the index of a test, and the state of its DFA.
    open: Vec<(usize, StateId)>,
}

/// A move on the terminal `width + i` is test `i`.
pub(super) fn resolve(
    nfa: &Nfa,
    tests: &[Test],
    width: usize,
    budget: &mut Budget,
) -> Result<Nfa, Exhausted> {
    let start =
        Place { state: nfa.starts[0], behind: vec![StateId::FIRST; tests.len()], open: Vec::new() };
    let mut places = IndexSet::<_, FxBuildHasher>::from_iter([start]);
    let mut result = Nfa { starts: vec![StateId::FIRST], ..Nfa::default() };
    while let Some(place) = places.get_index(result.edges.len()).cloned() {
        if places.len() > MAX_STATES {
            return Err(budget.give_up());
        }
        let from = result.add_state();
        let all_hold = place.open.iter().all(|&(test, state)| tests[test].dfa.accepting[state]);
        result.accepting[from] = nfa.accepting[place.state] && all_hold;
        for &(label, to) in &nfa.edges[place.state] {
            budget.spend(40 + 4 * tests.len() + 4 * place.open.len())?;
            if let Some(next) = after(&place, label, to, tests, width) {
                let target = StateId::new(places.insert_full(next).0);
                result.edges[from].push((label.filter(|t| t.index() < width), target));
            }
        }
    }
    Ok(result)
}

/// `None` if a test has failed for good.
fn after(
    place: &Place,
    label: Option<Terminal>,
    to: StateId,
    tests: &[Test],
    width: usize,
) -> Option<Place> {
    let mut next = Place { state: to, ..place.clone() };
    let Some(t) = label else { return Some(next) };
    match t.index().checked_sub(width) {
        Some(test) if tests[test].is_ahead => next.open.push((test, StateId::FIRST)),
        Some(test) => return tests[test].dfa.accepting[place.behind[test]].then_some(next),
        None => {
            for (state, test) in
                next.behind.iter_mut().zip(tests).filter(|(_, test)| !test.is_ahead)
            {
                *state = test.dfa.next(*state, t);
            }
            for (test, state) in &mut next.open {
                *state = tests[*test].dfa.next(*state, t);
            }
        }
    }
    if next.open.iter().any(|&(test, state)| tests[test].dfa.is_trap(state)) {
        return None;
    }
    // One that no text can change any more is no trap, and so holds.
    next.open.retain(|&(test, state)| tests[test].dfa.moves(state).any(|(_, to)| to != state));
    next.open.sort_unstable();
    next.open.dedup();
    Some(next)
}
