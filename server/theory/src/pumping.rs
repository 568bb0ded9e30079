//! The splits that the pumping lemmas promise.

use crate::finite::Dfa;
use crate::tree::{Node, Tree};
use crate::{Grammar, PerState, StateId, Terminal};

/// The ends of `x` and `y` in `x y z`: the first stretch after which the automaton is where it was.
pub fn regular(dfa: &Dfa, sentence: &[Terminal]) -> Option<[usize; 2]> {
    let mut visited_at = PerState::filled(None, dfa.len());
    let mut state = StateId::FIRST;
    for (at, &t) in sentence.iter().enumerate() {
        visited_at[state] = Some(at);
        state = dfa.next(state, t);
        if let Some(earlier) = visited_at[state] {
            return Some([earlier, at + 1]);
        }
    }
    None
}

/// The ends of `u`, `v`, `w` and `x` in `u v w x y`: the shortest stretch in which a nonterminal
/// stands below itself with something beside it.
pub fn context_free(grammar: &Grammar, tree: &Tree) -> Option<[usize; 4]> {
    let ends = tree.ends(grammar);
    let mut leaves_before = vec![0];
    for (at, node) in tree.0.iter().enumerate() {
        leaves_before.push(leaves_before[at] + usize::from(matches!(node, Node::Leaf(_))));
    }
    // For each nonterminal, its nodes above the one at hand.
    let mut open = grammar.per_nonterminal(Vec::<usize>::new());
    let mut splits = Vec::new();
    for (at, node) in tree.0.iter().enumerate() {
        let Node::Branch(id) = *node else { continue };
        let above = &mut open[grammar[id].head];
        while above.last().is_some_and(|&outer| ends[outer] <= at) {
            above.pop();
        }
        if let Some(&outer) = above.last() {
            splits.push([outer, at, ends[at], ends[outer]].map(|node| leaves_before[node]));
        }
        above.push(at);
    }
    splits.into_iter().filter(|[u, v, w, x]| u < v || w < x).min_by_key(|[u, _, _, x]| x - u)
}
