//! Colours that show how the file was read: which letters are one symbol, and of what kind.

use sentential_syntax::ast::{Item, ItemKind};
use sentential_syntax::{Span, Token, TokenKind};

use super::navigation::named_in_directives;
use crate::model::document::Document;

/// In text order, without overlaps.
pub fn colours_of(document: &Document) -> Vec<(Span, Colour)> {
    let file = &document.file;
    let mut spans = Vec::new();
    for rule in &file.rules {
        spans.extend(rule.head.iter().filter_map(|item| of_item(item, Colour::Definition)));
        spans.extend(rule.items().filter_map(|item| of_item(item, Colour::Nonterminal)));
        let precedences = rule.alternatives.iter().filter_map(|alternative| alternative.precedence);
        spans.extend(precedences.map(|(span, _)| (span, Colour::Directive)));
    }
    spans.extend(file.directives.iter().map(|directive| (directive.keyword, Colour::Directive)));
    for (argument, kind) in named_in_directives(document) {
        let is_terminal = matches!(kind, ItemKind::Terminal(_));
        spans.push((
            argument.span,
            if is_terminal { Colour::Terminal } else { Colour::Nonterminal },
        ));
    }
    spans.sort_by_key(|(span, _)| *span);

    // What is left of a rule, between its symbols, is its arrow, bars and operators.
    let is_free = |span: Span| {
        let next = spans.get(spans.partition_point(|(taken, _)| taken.end <= span.start));
        next.is_none_or(|(taken, _)| span.end <= taken.start)
    };
    let is_in_rule = |span: Span| file.rule_at(span.start).is_some_and(|(_, rule)| !rule.broken);
    let mut all = Vec::new();
    for &Token { kind, span } in file.tokens.iter().filter(|token| is_free(token.span)) {
        match kind {
            TokenKind::Comment | TokenKind::Weight => all.push((span, Colour::Comment)),
            TokenKind::Operator | TokenKind::Arrow | TokenKind::Count | TokenKind::Bar
                if is_in_rule(span) =>
            {
                all.push((span, Colour::Operator))
            }
            _ => {}
        }
    }
    all.extend(spans);
    all.retain(|&(span, _)| document.owns(span));
    all.sort_by_key(|(span, _)| *span);
    // One piece of a machine's text can stand in several moves.
    all.dedup_by(|(span, _), (before, _)| span.start < before.end);
    all
}

/// `of_name` is the colour of a nonterminal in this place.
fn of_item(item: &Item, of_name: Colour) -> Option<(Span, Colour)> {
    let colour = match item.kind {
        _ if item.span.is_empty() => return None,
        ItemKind::Nonterminal(_) | ItemKind::Variable(_) => of_name,
        ItemKind::Terminal(_) | ItemKind::Caseless(_) => Colour::Terminal,
        ItemKind::Class(_) => Colour::Class,
        ItemKind::Empty | ItemKind::End => Colour::Empty,
        _ => return None,
    };
    Some((item.span, colour))
}

/// How a piece of text was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Definition,
    Nonterminal,
    Terminal,
    Class,
    Empty,
    Operator,
    Directive,
    Comment,
}
