//! The recursion and the loops that ANTLR refuses.

use sentential_render::prose::code;
use sentential_theory::first::First;
use sentential_theory::precedence::Fixity;
use sentential_theory::recursion::Recursion;
use sentential_theory::{Body, Production, Symbol};

use super::diagnostic::Diagnostic;
use crate::model::grammar::model::Role;
use crate::model::grammar::view::ContextFree;

pub(crate) fn find(cf: ContextFree) -> Vec<Diagnostic> {
    let (grammar, end) = cf.with_end_as_terminal();
    let first = First::new(&grammar);
    let is_operand = |id| {
        matches!(cf.model.choices.fixities.get(&id), Some(Fixity::Binary { .. } | Fixity::Suffix))
    };
    let mut found = Vec::new();
    for (id, Production { head, body }) in grammar.productions() {
        let info = &cf.model.nonterminals[*head];
        let (what, repeated) = match body.split_last() {
            _ if is_operand(id) => {
                (format!("the operator {}", code(cf.alternative(id.index()))), &body[1..])
            }
            Some((&last, rest)) if info.role == Role::Repeat && last == Symbol::N(*head) => {
                (cf.name(*head), rest)
            }
            _ => continue,
        };
        let (why, help) = if first.nullable.has_all(repeated) {
            ("be empty", "let each round read something")
        } else if first.can_begin(repeated, Some(end)) {
            ("begin with `EOF`", "put `EOF` after the loop")
        } else {
            continue;
        };
        let span = if is_operand(id) { cf.model.places[id.index()].span } else { info.span };
        let headline = format!("ANTLR refuses {what}: what it repeats can {why}");
        found.push(Diagnostic::new(span, headline).about([&cf.model.owner(*head).name]).help(help));
    }

    // An operator's first operand is no call, since ANTLR makes a loop of the operators.
    let unrolled = grammar.with_bodies(grammar.terminal_count(), |id, body| {
        let mut body = Body::from_slice(body);
        if is_operand(id) {
            body[0] = Symbol::T(end);
        }
        body
    });
    let help = if cf.characters {
        "a lexer's rule cannot begin with itself; write a loop"
    } else {
        "only a rule's own name, bare and first in an alternative, may recur; put the rules of the chain into one"
    };
    for recursion in cf.loops(&Recursion::left(&unrolled, &first.nullable)) {
        if !cf.model.is_helper(recursion.head) {
            let headline =
                format!("ANTLR refuses the left recursion of {}", cf.name(recursion.head));
            found.push(cf.loop_diagnostic(&recursion, headline).help(help));
        }
    }
    found
}
