//! The formatter. It moves only white space, and checks that the reading stays the same.

use sentential_syntax::ast::{Notation, Rule};
use sentential_syntax::{Edit, Span, Token, TokenKind};
use unicode_width::UnicodeWidthStr;

use crate::edit::intent::{Goal, Intent};
use crate::edit::plain::is_printed;
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::grammar::compact::compact;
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

pub fn format_file(document: &Document) -> Result<Verified, Refusal> {
    if !document.is_editable() {
        return Err(Refusal::Unsuitable(format!(
            "{} is never rewritten",
            document.format.a_file()
        )));
    }
    document.ensure_whole()?;
    // A table has columns of its own, and moves read well as they are. In a program's expression,
    // every space counts. A grammar as a book prints it has a layout of its own.
    if document.automaton().is_some()
        || document.file.notation == Notation::Pcre
        || is_printed(document)
    {
        return Ok(Verified::unchanged(document));
    }
    let formatted = lay_out(document);
    if formatted == document.text() {
        return Ok(Verified::unchanged(document));
    }
    let edits = vec![Edit::between(document.text(), &formatted)];
    let verified = verify(document, edits, Goal::Edit(&Intent::SameRules), Pinning::Never);
    verified.and_then(Verified::without_effect).map_err(|_| {
        Refusal::Unverified(
            "formatting would change how the file is read; pin its notation with `%notation`, \
             and quote any `#` that is a terminal"
                .to_owned(),
        )
    })
}

fn lay_out(document: &Document) -> String {
    let text = document.text();
    let file = &document.file;
    let columns = columns(document);
    let mut result = String::new();
    let mut blank_lines = 0;
    // The brackets that are open in the rule at hand.
    let mut depth = 0usize;
    for line in file.tokens.split(|token| token.kind == TokenKind::Newline) {
        let Some(first) = line.first() else {
            blank_lines += 1;
            continue;
        };
        if !result.is_empty() {
            result += &file.style.line_end.repeat(blank_lines.min(2));
        }
        blank_lines = 0;
        let mut written = String::new();
        match file.rule_at(first.span.start).filter(|(_, rule)| rule.span.start < first.span.start)
        {
            Some((index, rule)) => {
                written = " ".repeat(indent(document, rule, columns[index], first, depth))
            }
            None => depth = 0,
        }
        for (i, token) in line.iter().enumerate() {
            if i > 0 {
                written += &" ".repeat(gap(document, &line[i - 1], token, &columns, &written));
            }
            let spelled = token.span.of(text);
            written += if token.kind == TokenKind::Comment { spelled.trim_end() } else { spelled };
            if token.kind == TokenKind::Operator && file.notation == Notation::Ebnf {
                match spelled {
                    "(" | "[" | "{" => depth += 1,
                    ")" | "]" | "}" => depth = depth.saturating_sub(1),
                    _ => {}
                }
            }
        }
        result += &written;
        result += file.style.line_end;
    }
    result
}

/// Of a line that continues a rule, and begins with this token.
fn indent(
    document: &Document,
    rule: &Rule,
    columns: Columns,
    first: &Token,
    depth: usize,
) -> usize {
    let span = first.span;
    let written = span.of(document.text());
    let is_directive =
        document.file.directives.binary_search_by_key(&span.start, |d| d.span.start).is_ok();
    // Indented, `#x1` would be a character's code.
    let looks_like_code = first.kind == TokenKind::Comment && written.starts_with("#x");
    if span == rule.arrow {
        columns.arrow
    } else if span.start < rule.arrow.start || is_directive || looks_like_code {
        0
    } else if is_separator(rule, span) || Some(span) == rule.terminator {
        columns.body - 2
    } else if first.kind == TokenKind::Bar || written.starts_with([')', ']', '}']) {
        columns.body + 2 * depth.saturating_sub(1)
    } else {
        columns.body + 2 * depth
    }
}

/// The spaces between two tokens of a line.
fn gap(
    document: &Document,
    before: &Token,
    token: &Token,
    columns: &[Columns],
    written: &str,
) -> usize {
    let apart = token.span.start - before.span.end;
    let separates = |token: &Token| {
        if !matches!(token.kind, TokenKind::Arrow | TokenKind::Bar) {
            return None;
        }
        document.file.rule_at(token.span.start).filter(|(_, rule)| is_separator(rule, token.span))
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
fn columns(document: &Document) -> Vec<Columns> {
    let text = document.text();
    let file = &document.file;
    let tokens_in = |span: Span| {
        let from = file.tokens.partition_point(|token| token.span.start < span.start);
        &file.tokens
            [from..from + file.tokens[from..].partition_point(|token| token.span.start < span.end)]
    };
    let breaks = |span: Span| tokens_in(span).iter().any(|token| token.kind == TokenKind::Newline);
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

fn is_separator(rule: &Rule, span: Span) -> bool {
    rule.arrow == span || rule.bars.binary_search(&span).is_ok()
}
