//! Which EBNF operators a rewrite leaves as they are written.

use sentential_theory::rewrite::Rewritten;
use sentential_theory::{Nonterminal, PerNonterminal};

use crate::model::grammar::compact::compact;
use crate::model::grammar::model::Role;
use crate::model::grammar::view::ContextFree;

pub(super) fn operator_text(cf: ContextFree, helper: Nonterminal) -> String {
    compact(cf.text, cf.file, cf.model.nonterminals[helper].span)
}

pub(super) fn is_unchanged(cf: ContextFree, result: &Rewritten, n: Nonterminal) -> bool {
    cf.written.bodies(n).eq(result.grammar.bodies(n))
}

/// The helpers that can still be written as their operators, because the rewrite left them alone.
pub(super) fn inline_helpers(
    cf: ContextFree,
    result: &Rewritten,
    keeps_operators: bool,
) -> PerNonterminal<bool> {
    let model = cf.model;
    let mut inline = result.grammar.per_nonterminal(false);
    for n in model.all() {
        inline[n] = keeps_operators
            && model.is_helper(n)
            && !model.nonterminals[n].is_derived
            && is_unchanged(cf, result, n);
    }
    let occurrences = cf.written.occurrences();
    let users = |n: Nonterminal| occurrences[n].iter().map(|&(id, _)| cf.written[id].head);
    let is_one_operator =
        |a: Nonterminal, b: Nonterminal| model.nonterminals[a].span == model.nonterminals[b].span;

    // An operator's text stands for all of its helpers, so they stay or go together.
    let mut todo: Vec<_> = model.all().filter(|&n| model.is_helper(n) && !inline[n]).collect();
    while let Some(n) = todo.pop() {
        let used = cf.written.bodies(n).flatten().filter_map(|symbol| symbol.nonterminal());
        for other in users(n).chain(used.filter(|&other| is_one_operator(n, other))) {
            if inline[other] {
                inline[other] = false;
                todo.push(other);
            }
        }
    }
    // The tail of `a+` has no text of its own, so a rule that uses it directly needs it named.
    let is_tail = |n: Nonterminal| {
        model.nonterminals[n].role == Role::Repeat
            && users(n).any(|user| user != n && is_one_operator(n, user))
    };
    for (_, production) in result.grammar.productions() {
        if !inline[production.head] {
            for n in production.nonterminals() {
                inline[n] = inline[n] && !is_tail(n);
            }
        }
    }
    inline
}
