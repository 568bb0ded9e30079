//! A semilinear set as a finite automaton. It reads the lowest binary digit of each count in turn,
//! then the next digit of each, and so on. Its state is what is carried over.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::semilinear::{Linear, Semilinear, Vector};
use crate::finite::{Dfa, Nfa};
use crate::{Budget, Exhausted, StateId, Terminal};

pub(super) fn automaton(set: &Semilinear, budget: &mut Budget) -> Result<Dfa, Exhausted> {
    let minimal =
        |nfa: &Nfa, budget: &mut Budget| Dfa::of_subsets(nfa, 2, budget)?.0.minimal(budget);
    let mut union = minimal(&Nfa::default(), budget)?;
    for linear in &set.0 {
        let one = minimal(&of_linear(linear, budget)?, budget)?;
        union = union.product(&one, |a, b| a || b, budget)?.minimal(budget)?;
    }
    Ok(union)
}

/// In each round it first guesses the next digit of each period's factor, and then reads the counts'
/// digits. No factor has more digits than the counts, so none is missed.
fn of_linear(Linear { base, periods }: &Linear, budget: &mut Budget) -> Result<Nfa, Exhausted> {
    let phases = periods.len() + base.len();
    let mut states: IndexSet<(usize, Vector), FxBuildHasher> =
        IndexSet::from_iter([(0, base.clone())]);
    let mut nfa = Nfa { starts: vec![StateId::FIRST], ..Nfa::default() };
    while let Some((phase, carry)) = states.get_index(nfa.edges.len()).cloned() {
        budget.spend(60 + 4 * carry.len())?;
        let state = nfa.add_state();
        nfa.accepting[state] = phase == 0 && carry.iter().all(|&count| count == 0);
        let moves = match periods.get(phase) {
            Some(period) => {
                vec![(None, carry.iter().zip(period).map(|(a, b)| a + b).collect()), (None, carry)]
            }
            None => {
                let mut halved = carry;
                let digit = halved[phase - periods.len()] % 2;
                halved[phase - periods.len()] /= 2;
                vec![(Some(Terminal::new(digit as usize)), halved)]
            }
        };
        for (label, carry) in moves {
            nfa.edges[state]
                .push((label, StateId::new(states.insert_full(((phase + 1) % phases, carry)).0)));
        }
    }
    Ok(nfa)
}

/// `None` if a count is too large for the type.
pub(super) fn vector(digits: &[Terminal], dimensions: usize) -> Option<Vector> {
    let mut counts = vec![0u32; dimensions];
    for (index, digit) in digits.iter().enumerate().rev() {
        let count = &mut counts[index % dimensions];
        *count = count.checked_mul(2)? + digit.index() as u32;
    }
    Some(counts)
}
