//! Colours that show how the file was read: which letters are one symbol, and of what kind.

use sentential_syntax::ast::{Item, ItemKind};
use sentential_syntax::{Span, TokenKind};

use crate::model::document::Document;

impl Document {
    /// In text order, without overlaps.
    pub fn colours(&self) -> Vec<(Span, Colour)> {
        let file = &self.file;
        let mut spans = Vec::new();
        let mut add = |item: &Item, nonterminal| {
            spans.extend(match item.kind {
                _ if item.span.is_empty() => None,
                ItemKind::Nonterminal(_) | ItemKind::Variable(_) => Some((item.span, nonterminal)),
                ItemKind::Terminal(_) => Some((item.span, Colour::Terminal)),
                ItemKind::Class(_) => Some((item.span, Colour::Class)),
                ItemKind::Empty => Some((item.span, Colour::Empty)),
                _ => None,
            });
        };
        for rule in &file.rules {
            rule.head.iter().for_each(|item| add(item, Colour::Definition));
            rule.walk_body(&mut |item| add(item, Colour::Nonterminal));
        }
        let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
        spans.extend(
            alternatives
                .filter_map(|alternative| Some((alternative.precedence?.0, Colour::Directive))),
        );
        spans
            .extend(file.directives.iter().map(|directive| (directive.keyword, Colour::Directive)));
        let argument_colour = |kind| {
            if matches!(kind, ItemKind::Terminal(_)) {
                Colour::Terminal
            } else {
                Colour::Nonterminal
            }
        };
        spans.extend(
            self.named_in_directives()
                .map(|(argument, kind)| (argument.span, argument_colour(kind))),
        );
        spans.sort_by_key(|(span, _)| *span);

        // What is left of a rule, between its symbols, is its arrow, bars and operators.
        let is_free = |span: Span| {
            spans
                .get(spans.partition_point(|(taken, _)| taken.end <= span.start))
                .is_none_or(|(taken, _)| span.end <= taken.start)
        };
        let rest =
            file.tokens.iter().filter(|token| is_free(token.span)).filter_map(|token| match token
                .kind
            {
                TokenKind::Comment | TokenKind::Weight => Some((token.span, Colour::Comment)),
                TokenKind::Operator | TokenKind::Arrow | TokenKind::Count | TokenKind::Bar => self
                    .rule_at(token.span.start)
                    .filter(|(_, rule)| !rule.broken)
                    .map(|_| (token.span, Colour::Operator)),
                _ => None,
            });
        let mut all: Vec<_> = rest.chain(spans.iter().copied()).collect();
        all.sort_by_key(|(span, _)| *span);
        all
    }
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
