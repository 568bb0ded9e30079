//! Two runs on one word, through the automata of two phrases.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::finite::{Approximation, Nfa};
use crate::{Budget, Exhausted, StateId, Terminal};

/// Where two runs on one word are. A horizontal overlap is a word `x a y`, with `a` not empty, such
/// that the front has both `x` and `x a`, and the rest has both `a y` and `y`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    /// The only stage of a vertical overlap: each run has its own automaton.
    Apart,
    /// Both read `x`.
    BothInFront,
    /// The first has gone on into the rest.
    Crossed,
    /// It has read some of `a` there.
    InOverlap,
    /// Both read `y`.
    BothInRest,
}

type Place = (Stage, StateId, StateId);
/// The index of the place before, and what was read since.
type Trail = (usize, Option<Terminal>);

/// A word that two runs from this stage can both accept. With `is_short` the search is breadth first,
/// which takes longer to find that there is one.
pub(super) fn shared_word(
    stage: Stage,
    [a, b]: [&Nfa; 2],
    is_short: bool,
    budget: &mut Budget,
) -> Result<Option<Vec<Terminal>>, Exhausted> {
    const START: StateId = Approximation::START;
    const END: StateId = Approximation::END;
    let mut seen: IndexMap<Place, Trail, FxBuildHasher> = IndexMap::default();
    let mut todo = VecDeque::from([((stage, START, START), (0, None))]);
    while let Some((place @ (stage, p, q), trail)) = todo.pop_back() {
        let index = seen.len();
        let indexmap::map::Entry::Vacant(entry) = seen.entry(place) else { continue };
        entry.insert(trail);
        let (one, other) = match stage {
            Stage::Apart => (&a.edges[p], &b.edges[q]),
            Stage::BothInFront => (&a.edges[p], &a.edges[q]),
            Stage::Crossed | Stage::InOverlap => (&b.edges[p], &a.edges[q]),
            Stage::BothInRest => (&b.edges[p], &b.edges[q]),
        };
        budget.spend(8 + 2 * (one.len() + other.len()) + one.len() * other.len() / 2)?;
        let silent = (index, None);
        match place {
            (Stage::Apart | Stage::BothInRest, END, END) => return Ok(Some(spelled(&seen))),
            (Stage::BothInFront, END, _) => todo.push_back(((Stage::Crossed, START, q), silent)),
            (Stage::InOverlap, _, END) => todo.push_back(((Stage::BothInRest, p, START), silent)),
            _ => {}
        }
        for &(label, target) in other {
            if label.is_none() {
                todo.push_back(((stage, p, target), silent));
            }
        }
        let after_reading = if stage == Stage::Crossed { Stage::InOverlap } else { stage };
        for &(label, target) in one {
            if label.is_none() {
                todo.push_back(((stage, target, q), silent));
                continue;
            }
            for &(_, other_target) in other.iter().filter(|edge| edge.0 == label) {
                let step = ((after_reading, target, other_target), (index, label));
                if is_short { todo.push_front(step) } else { todo.push_back(step) }
            }
        }
    }
    Ok(None)
}

/// What was read on the way to the last place.
fn spelled(seen: &IndexMap<Place, Trail, FxBuildHasher>) -> Vec<Terminal> {
    let mut word = Vec::new();
    let mut index = seen.len() - 1;
    while index > 0 {
        word.extend(seen[index].1);
        index = seen[index].0;
    }
    word.reverse();
    word
}
