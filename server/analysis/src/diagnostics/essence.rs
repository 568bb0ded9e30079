//! What a finding is about, in words that do not change with the layout, the labels or the quotes.
//! A baseline knows a finding by them.

use sentential_render::prose::shortened;
use sentential_syntax::quote;
use sentential_theory::{Lookahead, Nonterminal, ProductionId, Symbol};

use crate::model::grammar::model::Role;
use crate::model::grammar::view::ContextFree;

/// How many brackets deep an alternative is told, and its most characters.
const MAX_DEPTH: usize = 4;
const MAX_LENGTH: usize = 300;

pub(super) fn of_alternative(cf: ContextFree, id: ProductionId) -> String {
    if id.index() >= cf.model.productions.len() {
        return "the end".to_owned();
    }
    body(cf, id, MAX_DEPTH)
}

/// The same for two, whichever of them stands first.
pub(super) fn of_rivals(mut sides: Vec<String>) -> String {
    sides.sort_unstable();
    sides.dedup();
    sides.join(" against ")
}

pub(super) fn of_lookahead(cf: ContextFree, lookahead: Lookahead) -> String {
    match lookahead.filter(|t| t.index() < cf.model.terminals.len()) {
        Some(t) => quote(&cf.model.terminal(t).text, '\''),
        None => "the end of input".to_owned(),
    }
}

fn body(cf: ContextFree, id: ProductionId, depth: usize) -> String {
    let production = &cf.model.productions[id.index()];
    let mut words = Vec::new();
    for &symbol in production.body.iter().take(MAX_LENGTH) {
        words.push(match symbol {
            Symbol::T(t) => of_lookahead(cf, Some(t)),
            Symbol::N(n) if cf.model.is_helper(n) && production.head[0] == symbol => "…".to_owned(),
            Symbol::N(n) => nonterminal(cf, n, depth),
        });
    }
    if words.is_empty() { "ε".to_owned() } else { shortened(&words.join(" "), MAX_LENGTH) }
}

fn nonterminal(cf: ContextFree, n: Nonterminal, depth: usize) -> String {
    let info = &cf.model.nonterminals[n];
    match info.role {
        Role::Named => info.name.clone(),
        Role::Class => info.label.clone(),
        _ if depth == 0 || info.is_derived || cf.written.alternatives(n).len() > 20 => {
            "(…)".to_owned()
        }
        _ => {
            let alternatives = cf.written.alternatives(n).iter();
            let mut bodies: Vec<String> = alternatives.map(|&id| body(cf, id, depth - 1)).collect();
            bodies.sort_unstable();
            format!("({})", bodies.join(" | "))
        }
    }
}
