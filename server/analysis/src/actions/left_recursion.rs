//! Removes the left recursion of one rule.
//!
//! `A -> A x | y` becomes `A -> y A'` and `A' -> x A' | ε`.

use sentential_syntax::ast::{Alternative, Notation};
use sentential_syntax::{Edit, Span};
use sentential_theory::recursion::Recursion;
use sentential_theory::rewrite::remove_left_recursion_at;
use sentential_theory::{Nonterminal, useful};

use super::action::Offer;
use super::site::GrammarSite;
use crate::edit::intent::Intent;
use crate::edit::rewrite::apply::REWRITE_STEPS;
use crate::edit::verify::Verified;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

pub(super) fn offer(GrammarSite { cf, head, .. }: GrammarSite) -> Option<Offer> {
    if !Recursion::left(cf.written, &useful::nullable(cf.written)).is_recursive(head) {
        return None;
    }
    Some(Offer {
        title: format!("Remove the left recursion of {}", cf.name(head)),
        answers: &["left-recursion", "ll1-conflict"],
    })
}

pub(super) fn apply(site: GrammarSite) -> Result<Verified, Refusal> {
    let GrammarSite { cf, head, .. } = site;
    if let Some(edits) = as_repetition(cf, head) {
        return site.verify(edits, Intent::Repetition(cf.model.nonterminals[head].name.clone()));
    }
    let budget = &mut cf.input.budget(REWRITE_STEPS);
    site.write(&remove_left_recursion_at(cf.written, head, budget)?)
}

/// In EBNF, `A ::= A x | y` becomes `A ::= y x*`.
fn as_repetition(cf: ContextFree, n: Nonterminal) -> Option<Vec<Edit>> {
    let &[index] = &cf.model.nonterminals[n].rules[..] else { return None };
    let rule = &cf.file.rules[index];
    let style = &cf.file.style;
    let left = Recursion::left(cf.written, &useful::nullable(cf.written));
    let recurs = |alternative: &&Alternative| {
        alternative.items.len() > 1 && alternative.items[0].kind == rule.head[0].kind
    };
    let (tails, bases): (Vec<_>, Vec<_>) = rule.alternatives.iter().partition(recurs);
    // A star on something that can be empty would be a loop again.
    let is_plain = left.steps(n).count() == tails.len()
        && !cf.cycles().is_recursive(n)
        && !bases.is_empty()
        && rule.alternatives.iter().all(|a| !a.items.is_empty());
    if cf.file.notation != Notation::Ebnf || !is_plain {
        return None;
    }
    let joined = |all: &[&Alternative], skip: usize| {
        all.iter()
            .map(|a| cf.text_of(a.items[skip].span.to(a.items[a.items.len() - 1].span)))
            .collect::<Vec<_>>()
            .join(&format!(" {} ", style.bar))
    };
    let base = if bases.len() > 1 { format!("({})", joined(&bases, 0)) } else { joined(&bases, 0) };
    let body = if style.commas {
        format!("{base}, {{{}}}", joined(&tails, 1))
    } else if style.spelling.has_prefix_star {
        format!("{base} *({})", joined(&tails, 1))
    } else {
        format!("{base} ({})*", joined(&tails, 1))
    };
    let head = cf.text_of(Span::new(rule.span.start, rule.arrow.end));
    Some(vec![Edit::new(
        rule.span,
        format!(
            "{}{head} {body}{}",
            cf.input.remarks_in(rule.span),
            style.terminator.as_deref().unwrap_or("")
        ),
    )])
}
