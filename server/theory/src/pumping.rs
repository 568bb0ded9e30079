//! The splits that the pumping lemmas promise.

use crate::finite::Dfa;
use crate::tree::{Node, Tree};
use crate::{Grammar, Terminal};

/// The ends of `x` and `y` in `x y z`: the first stretch after which the automaton is where it was.
pub fn regular(dfa: &Dfa, sentence: &[Terminal]) -> Option<[usize; 2]> {
    let mut first_visit = vec![None; dfa.len()];
    let mut state = 0;
    (0..=sentence.len()).find_map(|at| {
        state = at.checked_sub(1).map_or(0, |before| dfa.next(state, sentence[before]));
        Some([first_visit[state].replace(at)?, at])
    })
}

/// The ends of `u`, `v`, `w` and `x` in `u v w x y`: the shortest stretch in which a nonterminal
/// stands below itself with something beside it.
pub fn context_free(grammar: &Grammar, tree: &Tree) -> Option<[usize; 4]> {
    let ends = tree.ends(grammar);
    let mut before = vec![0];
    for node in tree.0.iter() {
        before.push(before[before.len() - 1] + usize::from(matches!(node, Node::Leaf(_))));
    }
    // For each nonterminal, the nodes of it that are open.
    let mut open = grammar.per_nonterminal(Vec::<usize>::new());
    let mut splits = Vec::new();
    for (at, node) in tree.0.iter().enumerate() {
        let Node::Branch(id) = *node else { continue };
        let own = &mut open[grammar[id].head];
        while own.pop_if(|outer| ends[*outer] <= at).is_some() {}
        splits.extend(
            own.last().map(|&outer| [outer, at, ends[at], ends[outer]].map(|node| before[node])),
        );
        own.push(at);
    }
    splits.into_iter().filter(|[u, v, w, x]| u < v || w < x).min_by_key(|[u, _, _, x]| x - u)
}
