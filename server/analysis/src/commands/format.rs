//! The formatter. It moves only white space, and checks that the reading stays the same.

use sentential_syntax::ast::{Notation, Rule};
use sentential_syntax::{Edit, Span, Token, TokenKind};
use unicode_width::UnicodeWidthStr;

use crate::edit::intent::{Goal, Intent};
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::grammar::spelling::compact;
use crate::model::refusal::Refusal;

/// A longer head does not push the other arrows of its block to the right.
const MAX_ALIGNED_HEAD: usize = 32;
const INDENT: usize = 4;

/// The columns of one rule.
#[derive(Clone, Copy, Default)]
struct Columns {
    arrow: usize,
    /// Where its alternatives start. A bar that opens a line stands two columns before.
    body: usize,
}

impl Document {
    pub fn format(&self) -> Result<Verified, Refusal> {
        if !self.is_editable() {
            return Refusal::because("a yacc file is never rewritten");
        }
        self.ensure_whole()?;
        // A table has columns of its own, and moves read well as they are.
        if self.automaton.is_some() {
            return Ok(Verified::unchanged(self));
        }
        let formatted = self.lay_out();
        if formatted == self.text() {
            return Ok(Verified::unchanged(self));
        }
        let edits = vec![Edit::between(self.text(), &formatted)];
        let verified = verify(self, edits, Goal::Edit(&Intent::SameRules), Pinning::Never);
        verified.and_then(Verified::without_effect).or_else(|_| {
            Refusal::because(
                "formatting would change how the file is read; pin its notation with `%notation`, \
                 and quote any `#` that is a terminal",
            )
        })
    }

    fn lay_out(&self) -> String {
        let (text, file, columns) = (self.text(), &self.file, self.columns());
        let (mut result, mut blanks, mut depth) = (String::new(), 0, 0usize);
        for line in file.tokens.split(|token| token.kind == TokenKind::Newline) {
            let Some(first) = line.first() else {
                blanks += 1;
                continue;
            };
            result.push_str(&file.style.line_end.repeat(if result.is_empty() {
                0
            } else {
                blanks.min(2)
            }));
            blanks = 0;
            let inside = self
                .rule_at(first.span.start)
                .filter(|(_, rule)| rule.span.start < first.span.start);
            depth = if inside.is_some() { depth } else { 0 };
            let margin = inside.map_or(0, |(index, rule)| match first.span {
                span if span == rule.arrow => columns[index].arrow,
                span if span.start < rule.arrow.start
                    || file
                        .directives
                        .binary_search_by_key(&span.start, |d| d.span.start)
                        .is_ok() =>
                {
                    0
                }
                // Indented, `#x1` would be a character's code.
                span if first.kind == TokenKind::Comment && span.of(text).starts_with("#x") => 0,
                span if is_separator(rule, span) || Some(span) == rule.terminator => {
                    columns[index].body - 2
                }
                span => {
                    columns[index].body
                        + 2 * depth.saturating_sub(usize::from(
                            first.kind == TokenKind::Bar
                                || span.of(text).starts_with([')', ']', '}']),
                        ))
                }
            });
            let mut written = " ".repeat(margin);
            for (i, token) in line.iter().enumerate() {
                if i > 0 {
                    let gap = self.gap(&line[i - 1], token, &columns, &written);
                    written.push_str(&" ".repeat(gap));
                }
                written.push_str(if token.kind == TokenKind::Comment {
                    token.span.of(text).trim_end()
                } else {
                    token.span.of(text)
                });
                if token.kind == TokenKind::Operator && file.notation == Notation::Ebnf {
                    let spelled = token.span.of(text);
                    depth = (depth + usize::from("([{".contains(spelled)))
                        .saturating_sub(usize::from(")]}".contains(spelled)));
                }
            }
            result.push_str(&written);
            result.push_str(file.style.line_end);
        }
        result
    }

    /// The spaces between two tokens of a line.
    fn gap(&self, before: &Token, token: &Token, columns: &[Columns], written: &str) -> usize {
        let apart = token.span.start - before.span.end;
        let separates = |token: &Token| {
            let may_separate = token.kind == TokenKind::Arrow || token.kind == TokenKind::Bar;
            may_separate
                .then(|| self.rule_at(token.span.start))
                .flatten()
                .filter(|(_, rule)| is_separator(rule, token.span))
        };
        match separates(token) {
            Some((index, rule)) if rule.arrow == token.span && written.len() < 1000 => {
                columns[index].arrow.saturating_sub(written.width()).max(1)
            }
            Some(_) => 1,
            None if token.kind == TokenKind::Comment && apart > 1 => 2,
            None => usize::from(apart > 0 || separates(before).is_some()),
        }
    }

    /// Arrows line up within a block of rules, which a blank line ends.
    fn columns(&self) -> Vec<Columns> {
        let (text, file) = (self.text(), &self.file);
        let tokens_in = |span: Span| {
            let from = file.tokens.partition_point(|token| token.span.start < span.start);
            &file.tokens[from..from
                + file.tokens[from..].partition_point(|token| token.span.start < span.end)]
        };
        let breaks =
            |span: Span| tokens_in(span).iter().any(|token| token.kind == TokenKind::Newline);
        let head_width = |rule: &Rule| {
            let head = Span::new(rule.span.start, rule.head_span().end);
            (!breaks(head.to(rule.arrow))).then(|| compact(text, file, head).width())
        };
        let one_block = |a: &Rule, b: &Rule| {
            !tokens_in(Span::new(a.span.end, b.span.start))
                .windows(2)
                .any(|pair| pair.iter().all(|token| token.kind == TokenKind::Newline))
        };
        let mut columns = Vec::new();
        for block in file.rules.chunk_by(one_block) {
            let widest = block
                .iter()
                .filter_map(head_width)
                .filter(|&width| width <= MAX_ALIGNED_HEAD)
                .max()
                .unwrap_or(0);
            columns.extend(block.iter().map(|rule| {
                let arrow = head_width(rule).map_or(INDENT, |width| width.max(widest) + 1);
                let mut after = tokens_in(Span::new(rule.arrow.end, rule.span.end))
                    .iter()
                    .filter(|token| token.kind != TokenKind::Comment);
                let is_bare = head_width(rule).is_some()
                    && after.next().is_some_and(|token| token.kind == TokenKind::Newline);
                Columns {
                    arrow,
                    body: if is_bare { INDENT } else { arrow + rule.arrow.of(text).width() + 1 },
                }
            }));
        }
        columns
    }
}

fn is_separator(rule: &Rule, span: Span) -> bool {
    rule.arrow == span || rule.bars.binary_search(&span).is_ok()
}
