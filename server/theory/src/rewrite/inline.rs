//! Puts a nonterminal's alternatives in the place of one use of it.

use super::draft::Draft;
use super::{Plan, Rewritten};
use crate::context::Step;
use crate::{Grammar, Symbol};

/// The nonterminal's rule goes too, if that was its last use.
pub fn inline(grammar: &Grammar, (id, at): Step) -> Rewritten {
    let mut draft = Draft::new(grammar, Plan::default());
    let production = &grammar[id];
    if let Symbol::N(n) = production.body[at] {
        let place = grammar
            .alternatives(production.head)
            .iter()
            .position(|&other| other == id)
            .unwrap_or(0);
        let filled = grammar
            .bodies(n)
            .map(|body| [&production.body[..at], body, &production.body[at + 1..]].concat().into());
        draft.rules[production.head].splice(place..=place, filled);
        if n != draft.start
            && !draft.rules.0.iter().flatten().flatten().any(|&symbol| symbol == Symbol::N(n))
        {
            draft.take(n);
        }
    }
    draft.finish()
}
