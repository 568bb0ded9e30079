//! Most keys change one line, and no other line's meaning. Then only that line's rule is read again.
//!
//! This is for BNF with quoted terminals, which is what large grammars are written in. A line of
//! spaced words, strings and bars has no token to settle and moves no rule's bounds, so those two
//! passes are skipped. Whatever else is judged from the whole file is judged again.

use std::ops::Range;

use super::conventions::Conventions;
use super::outline::Outline;
use super::{detect, foreign, rules, settle};
use crate::TokenKind::{AngleName, Arrow, Bar, Comment, Newline, String, Word};
use crate::ast::file::{File, Notation};
use crate::lexer::source::Source;
use crate::token::lines_of;
use crate::{Edit, Span, Token};

/// One line with another text.
#[derive(Clone, Debug)]
pub struct Patch {
    /// Where the line ends, in the earlier text and in the new one.
    ends: (usize, usize),
    /// Its place among the earlier file's tokens, and what comes there.
    replaced: Range<usize>,
    tokens: Vec<Token>,
    /// The index of the rule to read again. `None` if only a comment changed.
    pub rule: Option<usize>,
}

fn code_before(outline: &Outline, offset: usize) -> &[Token] {
    &outline.code[..outline.code.partition_point(|token| token.span.start < offset)]
}

/// Whether the line is a head and an arrow, or a bar, and then symbols and bars that stand apart.
fn is_plain(line: &[Token], text: &str, outline: &Outline) -> bool {
    let body = match line {
        [Token { kind: Word | AngleName, .. }, Token { kind: Arrow, .. }, body @ ..] => body,
        [Token { kind: Bar, .. }, body @ ..] => body,
        _ => return false,
    };
    let fits = |token: &Token| match (token.kind, token.span.of(text)) {
        (Word | AngleName, word) => !word.contains('\''),
        (String, string) => !string.contains('\\'),
        (kind, _) => kind == Bar,
    };
    let hangs = body.last().is_none_or(|token| token.kind == Bar);
    (outline.arrow == "->" || (outline.arrow == "::=" && !hangs))
        && body.iter().all(fits)
        && line.windows(2).all(|pair| pair[0].span.end < pair[1].span.start)
}

/// Whether a comment stays a mere remark. One can be a directive, or call an alternative empty.
fn stays_remark(was: &str, is: &str, previous: Option<&Token>) -> bool {
    ["# ", "##", "//"].iter().any(|mark| was.starts_with(mark) && is.starts_with(mark))
        && [was, is].iter().all(|comment| !comment.contains("sentential:"))
        && previous.is_none_or(|token| token.kind != Arrow)
}

impl Patch {
    /// What leads from the file, which was read from `before`, to `after`, if it is no more than that.
    pub(crate) fn between(
        file: &File,
        outline: &Outline,
        before: &Source,
        after: &Source,
    ) -> Option<Patch> {
        if !after.is_parsed() {
            return None;
        }
        let old = before.tokens();
        let new = after.tokens();
        let (changed, _) = Edit::differing(before.text(), after.text());
        let line = lines_of(old, changed);
        let new_line = line.start..(line.end + new.len()).checked_sub(old.len())?;
        let was = &old[line.clone()];
        let is = new.get(new_line.clone())?;
        let end = old.get(line.end).map_or(before.text().len(), |token| token.span.start);
        let first = was.first()?;
        let last = was.last()?;
        let replaced = lines_of(&file.tokens, first.span.to(last.span));
        let mut patch = Patch {
            ends: (end, (end + after.text().len()).checked_sub(before.text().len())?),
            replaced: replaced.clone(),
            tokens: is.to_vec(),
            rule: None,
        };
        let below = old[line.end..].iter().map(|t| Token { span: patch.moved(t.span), ..*t });
        if file.tokens[replaced] != *was
            || old[..line.start] != new[..line.start]
            || !below.eq(new[new_line.end..].iter().copied())
            || !was.iter().all(|token| token.kind != Newline)
        {
            return None;
        }

        // The tokens at the line's start that the edit must leave alone.
        let keeps = |count: usize| {
            is.get(..count) == was.get(..count)
                && was[..count].iter().all(|token| token.span.end <= changed.start)
        };
        if last.kind == Comment {
            let comment = is.last().filter(|comment| comment.kind == Comment)?;
            let is_remark = is.len() == was.len()
                && keeps(was.len() - 1)
                && comment.span.start == last.span.start
                && stays_remark(
                    last.span.of(before.text()),
                    comment.span.of(after.text()),
                    code_before(outline, last.span.start).last(),
                );
            return is_remark.then_some(patch);
        }
        if !is_plain(was, before.text(), outline) || !is_plain(is, after.text(), outline) {
            return None;
        }
        // A backslash can make the line a part of a directive.
        if outline.code.get(code_before(outline, first.span.start).len()) != Some(first) {
            return None;
        }
        let index = file.rules.partition_point(|rule| rule.span.end <= first.span.start);
        let rule = file.rules.get(index)?;
        let is_in_body = match first.kind {
            Bar => keeps(1) && rule.arrow.end <= first.span.start,
            _ => keeps(2) && rule.head_span() == first.span && rule.arrow == was[1].span,
        };
        patch.rule = Some(index);
        is_in_body.then_some(patch)
    }

    /// Where a span of the earlier text is now. It must not begin or end in what was changed.
    pub fn moved(&self, span: Span) -> Span {
        let (old, new) = self.ends;
        let moved = |at: usize| if at < old { at } else { at - old + new };
        Span::new(moved(span.start), moved(span.end))
    }

    /// The file as it would be read from the new text, unless the line has a problem, or changes what
    /// the file is taken for.
    pub(crate) fn apply(
        &self,
        mut file: File,
        outline: &mut Outline,
        source: &Source,
        conventions: &Conventions,
    ) -> Option<File> {
        let text = source.text();
        self.move_tokens(&mut file, outline);
        self.move_rules(&mut file);
        if foreign::judge(text, outline, conventions).ok()? != file.likelihood {
            return None;
        }
        if let Some(index) = self.rule {
            let reading = detect::detect(text, outline, conventions);
            if reading.notation != Notation::Bnf
                || reading.problem.is_some()
                || !settle::has_quotes(text, source.tokens())
            {
                return None;
            }
            file = rules::rebuild(text, outline, &reading, conventions, file, index)?;
        }
        Some(file)
    }

    fn move_tokens(&self, file: &mut File, outline: &mut Outline) {
        let shift = |span: &mut Span| *span = self.moved(*span);
        let first = file.tokens[self.replaced.start];
        let last = file.tokens[self.replaced.end - 1];
        let code =
            code_before(outline, first.span.start).len()..code_before(outline, last.span.end).len();
        let below = file.tokens[self.replaced.end..].iter_mut();
        for token in below.chain(&mut outline.code[code.end..]) {
            shift(&mut token.span);
        }
        file.tokens.splice(self.replaced.clone(), self.tokens.iter().copied());
        for each in outline.rules.iter_mut().flat_map(|rule| &mut rule.terminator) {
            shift(each);
        }
        for directive in file.directives.iter_mut().chain(&mut outline.directives) {
            let arguments = directive.arguments.iter_mut().map(|argument| &mut argument.span);
            for each in arguments.chain([&mut directive.span, &mut directive.keyword]) {
                shift(each);
            }
        }
        let Some(index) = self.rule else { return };
        let renumber = |i: &mut usize| *i = *i + self.tokens.len() - code.len();
        renumber(&mut outline.rules[index].body.end);
        for rule in &mut outline.rules[index + 1..] {
            let head = &mut rule.head;
            let body = &mut rule.body;
            for each in [&mut head.start, &mut head.end, &mut body.start, &mut body.end]
                .into_iter()
                .chain([&mut rule.first, &mut rule.arrow])
            {
                renumber(each);
            }
        }
        outline.code.splice(code, self.tokens.iter().copied());
    }

    fn move_rules(&self, file: &mut File) {
        let shift = |span: &mut Span| *span = self.moved(*span);
        for rule in file.rules.iter_mut().rev().take_while(|rule| rule.span.end >= self.ends.0) {
            for each in [&mut rule.span, &mut rule.arrow]
                .into_iter()
                .chain(&mut rule.bars)
                .chain(&mut rule.terminator)
            {
                shift(each);
            }
            for item in rule.head.iter_mut() {
                shift(&mut item.span);
            }
            for alternative in &mut rule.alternatives {
                shift(&mut alternative.span);
                for item in alternative.items.iter_mut() {
                    shift(&mut item.span);
                }
                for (span, _) in alternative.precedence.iter_mut() {
                    shift(span);
                }
            }
        }
    }
}
