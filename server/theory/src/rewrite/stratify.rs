//! Splits an operator rule into one rule for each level of precedence.

use super::draft::Draft;
use super::{Origin, Plan, Rewritten};
use crate::{Grammar, Nonterminal, ProductionId, Symbol};

/// Infix alternatives that bind equally tightly.
#[derive(Clone, Debug)]
pub struct Stratum {
    pub productions: Vec<ProductionId>,
    pub groups_right: bool,
}

/// Whether the body begins with its head, and whether it ends with it.
pub fn open_ends(grammar: &Grammar, id: ProductionId) -> (bool, bool) {
    let body = &grammar[id].body;
    let head = Some(&Symbol::N(grammar[id].head));
    (body.len() > 1 && body.first() == head, body.len() > 1 && body.last() == head)
}

/// `strata` must hold all the infix alternatives of `head`, the loosest first. Prefix operators then
/// bind tighter than all of those, and postfix ones tightest.
///
/// The language is the same: either way a sentence is operands with infix operators between them,
/// and an operand is an atom between any prefix and postfix operators.
pub fn stratify(grammar: &Grammar, head: Nonterminal, strata: &[Stratum]) -> Rewritten {
    let with_ends = |ends| {
        grammar.alternatives(head).iter().copied().filter(move |&id| open_ends(grammar, id) == ends)
    };
    let unary = [(false, true), (true, false)]
        .map(|ends| Stratum { productions: with_ends(ends).collect(), groups_right: ends.1 });
    let mut draft = Draft::new(grammar, Plan::default());
    let mut level = head;
    for stratum in strata.iter().chain(&unary).filter(|stratum| !stratum.productions.is_empty()) {
        let tighter = draft.add(Origin::Part(head), Vec::new());
        let [left, right] = if stratum.groups_right { [tighter, level] } else { [level, tighter] };
        let layered = |&id: &ProductionId| {
            let mut body = grammar[id].body.clone();
            let (open_left, open_right) = open_ends(grammar, id);
            let last = body.len() - 1;
            if open_left {
                body[0] = Symbol::N(left);
            }
            if open_right {
                body[last] = Symbol::N(right);
            }
            body
        };
        draft.rules[level] = stratum
            .productions
            .iter()
            .map(layered)
            .chain([crate::body![Symbol::N(tighter)]])
            .collect();
        level = tighter;
    }
    draft.rules[level] = with_ends((false, false)).map(|id| grammar[id].body.clone()).collect();
    draft.finish()
}
