//! The declarations that bear on the grammar and its table.

use super::scanner::{Kind, Token};
use super::statements::{directive_kind, keyword};
use super::terminals::{Terminals, value_of};
use crate::Problem;
use crate::ast::directive::{Argument, Directive, DirectiveKind};
use crate::ast::file::File;
use crate::ast::generator::TableType;
use crate::ast::rule::ItemKind;

pub(super) fn read(text: &str, declaration: &[Token], terminals: &Terminals, file: &mut File) {
    match keyword(text, declaration).as_str() {
        // The last of these holds for the whole file.
        "no-default-prec" => file.generator.has_no_default_precedence = true,
        "default-prec" => file.generator.has_no_default_precedence = false,
        "define" => define(text, declaration, file),
        "expect-unused" => {
            for token in &declaration[1..] {
                file.unread.push((file.names.intern(token.span.of(text)), false));
            }
        }
        _ => {}
    }
    let Some(kind) = directive_kind(text, declaration) else { return };
    let takes_number = matches!(kind, DirectiveKind::Expect | DirectiveKind::ExpectRr);
    let mut arguments = Vec::new();
    for token in &declaration[1..] {
        let written = token.span.of(text);
        let is_wanted = match token.kind {
            Kind::Number => takes_number,
            Kind::Name | Kind::Quoted => !takes_number,
            _ => false,
        };
        if !is_wanted {
            continue;
        }
        let has_start = || {
            !arguments.is_empty()
                || !file.generator.other_starts.is_empty()
                || file.has_directive(DirectiveKind::Start)
        };
        if kind == DirectiveKind::Start && has_start() {
            file.generator.other_starts.push((file.names.intern(written), token.span));
            continue;
        }
        let text = match value_of(written) {
            Some(number) => number.to_string(),
            None => terminals.get(written).unwrap_or(written).to_owned(),
        };
        arguments.push(Argument { span: token.span, text, quoted: token.kind == Kind::Quoted });
    }
    let keyword = declaration[0].span;
    if let Some(last) = arguments.last() {
        file.directives.push(Directive { kind, span: keyword.to(last.span), keyword, arguments });
    } else if takes_number {
        let message = format!("expected a number after `{}`", keyword.of(text));
        file.problems.push(Problem::syntax(keyword, message));
    }
}

/// A value may stand bare, in quotes or in braces.
fn define(text: &str, declaration: &[Token], file: &mut File) {
    let Some(variable) = declaration.get(1) else { return };
    let token = declaration.get(2).filter(|token| token.kind != Kind::Mark);
    let value = token.map_or("", |token| token.span.of(text).trim_matches(['"', '{', '}', ' ']));
    match variable.span.of(text).replace('_', "-").as_str() {
        "lr.type" => match value {
            "lalr" => file.generator.table = TableType::Lalr,
            "ielr" => file.generator.table = TableType::Ielr,
            "canonical-lr" => file.generator.table = TableType::Canonical,
            _ => {
                let span = token.unwrap_or(variable).span;
                let problem =
                    Problem::rejected(span, format!("Bison refuses `{value}` as an `lr.type`"));
                file.problems.push(problem.help("write `lalr`, `ielr` or `canonical-lr`"));
            }
        },
        "lr.keep-unreachable-state" | "lr.keep-unreachable-states" => {
            file.generator.keeps_unreachable_states = value != "false";
        }
        _ => {}
    }
}

/// The end of input needs a terminal only where it stands in a rule, or has a precedence.
pub(super) fn find_end_token(terminals: &Terminals, file: &mut File) {
    let name = file.names.get(&terminals.end);
    let is_in_rule =
        name.is_some_and(|name| file.items().any(|item| item.kind == ItemKind::Terminal(name)));
    let ranked = file.directives.iter().filter(|directive| directive.kind.is_precedence());
    let is_ranked =
        ranked.flat_map(|line| &line.arguments).any(|argument| argument.text == terminals.end);
    if is_in_rule || is_ranked {
        file.generator.end_token = Some(file.names.intern(&terminals.end));
    }
}
