//! Most keys change the inside of one token: a comment, or a name or terminal that is being typed
//! and so stands nowhere else. That leaves the grammar as it is, so the file is patched, not read.
//!
//! This is for BNF with quoted terminals, which is what large grammars are written in. There a
//! plain word that touches no other token is one symbol, whatever else the file holds.

use super::names::is_all_capitals;
use super::textbook::is_empty_word;
use super::{Dialect, File, Item, ItemKind, Name, Notation, detect, foreign, literal};
use crate::TokenKind::{Arrow, Comment, Newline, String, Word};
use crate::{Edit, Source, Span, Token};

/// One token with another spelling.
#[derive(Clone, Copy, Debug)]
pub struct Respelling {
    /// In the earlier text.
    pub old: Span,
    pub new: Span,
    /// `None` for a comment.
    pub name: Option<Name>,
}

fn is_plain(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.chars().nth(1).is_some()
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !is_empty_word(name)
}

impl Respelling {
    /// What leads from the file, which was read from `before`, to `after`, if it is no more than that.
    pub fn between(file: &File, before: &Source, after: &Source) -> Option<Respelling> {
        file.outline.as_ref().filter(|_| after.is_parsed())?;
        let (tokens, (changed, _)) =
            (before.tokens(), Edit::differing(before.text(), after.text()));
        let at = tokens.partition_point(|token| token.span.end < changed.start);
        // A token that starts a line is preferred to the line end before it.
        let at = at + usize::from(tokens.get(at)?.kind == Newline);
        let (Token { kind, span: old }, new) = (*tokens.get(at)?, after.tokens().get(at)?.span);
        let mut respelling = Respelling { old, new, name: None };
        let expected =
            tokens.iter().map(|token| Token { span: respelling.moved(token.span), ..*token });
        let is_settled =
            file.tokens.get(file.tokens.partition_point(|token| token.span.start < old.start))
                == Some(&tokens[at]);
        let is_inside = is_settled
            && old.covers(changed)
            && before.text().len() - old.end == after.text().len() - new.end;
        (is_inside && expected.eq(after.tokens().iter().copied())).then_some(())?;

        let (was, is, (front, back)) =
            (old.of(before.text()), new.of(after.text()), tokens.split_at(at));
        if kind == Comment {
            // A comment can be a directive, or say that the alternative below an arrow is empty.
            let previous = front.iter().rfind(|token| !matches!(token.kind, Comment | Newline));
            let is_remark = |text: &str| {
                ["# ", "##", "//"]
                    .iter()
                    .any(|mark| was.starts_with(mark) && text.starts_with(mark))
                    && !text.contains("sentential:")
            };
            return (is_remark(was)
                && is_remark(is)
                && previous.is_none_or(|token| token.kind != Arrow))
            .then_some(respelling);
        }
        let stands_apart = front
            .last()
            .is_some_and(|token| token.kind != Newline && token.span.end < old.start)
            && back.get(1).is_none_or(|token| token.kind == Newline || old.end < token.span.start);
        let [was, is] = match kind {
            Word if is_all_capitals(was) == is_all_capitals(is) => [was, is],
            String if was.chars().next() == is.chars().next() => [was, is].map(literal::inside),
            _ => return None,
        };
        let is_free = |name: &str| {
            is_plain(name)
                && file
                    .directives
                    .iter()
                    .flat_map(|directive| &directive.arguments)
                    .all(|argument| argument.text != name)
        };
        (stands_apart && is_free(was) && is_free(is) && file.names.get(is).is_none())
            .then_some(())?;
        respelling.name = Some(file.names.get(was)?);
        respelling.is_only_use(file).then_some(respelling)
    }

    fn is_only_use(&self, file: &File) -> bool {
        let is_use = |item: &&Item| match item.kind {
            ItemKind::Nonterminal(name) | ItemKind::Terminal(name) => Some(name) == self.name,
            _ => false,
        };
        let mut uses = Vec::new();
        for rule in &file.rules {
            uses.extend(rule.head.iter().filter(is_use).map(|_| rule.span));
            for alternative in &rule.alternatives {
                uses.extend(alternative.items.iter().filter(is_use).map(|item| item.span));
                uses.extend(
                    alternative
                        .precedence
                        .filter(|&(_, name)| Some(name) == self.name)
                        .map(|(span, _)| span),
                );
            }
        }
        uses == [self.old]
    }

    /// Where a span of the earlier text is now. It must not begin or end inside the token.
    pub fn moved(&self, span: Span) -> Span {
        let moved =
            |at: usize| if at < self.old.end { at } else { at - self.old.end + self.new.end };
        Span::new(moved(span.start), moved(span.end))
    }

    /// The file as it would be read from the new text, unless the new word changes what the file is taken for.
    pub fn apply(&self, mut file: File, text: &str, dialect: Dialect) -> Option<File> {
        let shift = |span: &mut Span| *span = self.moved(*span);
        let outline = file.outline.as_mut()?;
        file.tokens.iter_mut().chain(&mut outline.code).for_each(|token| shift(&mut token.span));
        outline.rules.iter_mut().flat_map(|rule| &mut rule.terminator).for_each(shift);
        for directive in file.directives.iter_mut().chain(&mut outline.directives) {
            let arguments = directive.arguments.iter_mut().map(|argument| &mut argument.span);
            arguments.chain([&mut directive.span, &mut directive.keyword]).for_each(shift);
        }
        for rule in file.rules.iter_mut().rev().take_while(|rule| rule.span.end >= self.old.end) {
            [&mut rule.span, &mut rule.arrow]
                .into_iter()
                .chain(&mut rule.bars)
                .chain(&mut rule.terminator)
                .for_each(shift);
            rule.head.iter_mut().for_each(|item| shift(&mut item.span));
            for alternative in &mut rule.alternatives {
                shift(&mut alternative.span);
                alternative.items.iter_mut().for_each(|item| shift(&mut item.span));
                alternative.precedence.iter_mut().for_each(|(span, _)| shift(span));
            }
        }
        let written = self.new.of(text);
        let is_word = written.starts_with(char::is_alphabetic);
        if let Some(name) = self.name {
            file.names.respell(name, if is_word { written } else { literal::inside(written) })?;
        }
        // Of all tokens, only words are evidence by their spelling.
        let stays_bnf = || {
            let reading = detect::detect(text, outline, dialect);
            reading.notation == Notation::Bnf && reading.problem.is_none()
        };
        (foreign::judge(text, outline, dialect).ok() == Some(file.likelihood)
            && (!is_word || stays_bnf()))
        .then_some(file)
    }
}
