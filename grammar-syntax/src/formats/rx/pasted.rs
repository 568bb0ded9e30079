//! A text that looks like a program's expression, in a file that does not name its notation.

use super::pcre;
use crate::ast::file::{File, Notation};
use crate::ast::rule::Rule;
use crate::span::line_end_of;
use crate::{Problem, ProblemKind, Span, Token, TokenKind};

/// Adds a warning or a fix to the file. Gives another reading if only that one makes sense.
pub(super) fn judge(text: &str, tokens: &[Token], file: &mut File) -> Option<File> {
    let body_of = |rule: &Rule| text[rule.arrow.end..rule.span.end].trim_start();
    let rule = file.rules.iter().find(|rule| {
        let body = body_of(rule);
        let is_telling = pcre::between_slashes(body).is_some();
        is_telling
            || (has_program_signs(body) && (rule.broken || has_spaces_or_quotes(tokens, rule)))
    })?;
    let body = body_of(rule);
    let span = Span::new(rule.span.end - body.len(), rule.span.end);
    let mut other = pcre::read(text, tokens);
    if !other.is_whole() {
        return None;
    }
    let pin = |name: &str| format!("%notation {name}{}", line_end_of(text));
    let unclear = |message: String, taken: &str, other: &str| {
        Problem::unclear(span, message)
            .help(format!("add the line `%notation {taken}` to keep this reading, or `%notation {other}` for the other"))
            .fix(format!("Read the file as {taken}"), Span::at(0), pin(taken))
            .fix(format!("Read the file as {other}"), Span::at(0), pin(other))
    };
    let has_slashes = pcre::between_slashes(body).is_some();
    if file.is_whole() {
        if file.notation == Notation::Posix {
            let how = if has_slashes {
                "its slashes are characters"
            } else {
                "spaces and quotes are no characters"
            };
            let message = format!(
                "this looks like a program's expression, but the file is read as posix, where {how}"
            );
            file.problems.retain(|problem| problem.kind != ProblemKind::Unclear);
            file.problems.push(unclear(message, "posix", "pcre"));
        }
        return None;
    }
    if has_slashes {
        other.problems.push(unclear(
            "this is read as a program's expression, between slashes".to_owned(),
            "pcre",
            "posix",
        ));
        return Some(other);
    }
    for problem in file.problems.iter_mut().filter(|problem| problem.kind == ProblemKind::Syntax) {
        let help = "this looks like a program's expression; add the line `%notation pcre` to read it as one";
        *problem =
            problem.clone().help(help).fix("Read the file as pcre", Span::at(0), pin("pcre"));
    }
    None
}

/// Anchors, lazy and possessive repetition, and special groups, which a course never writes.
fn has_program_signs(body: &str) -> bool {
    let inner = ["(?", "*?", "+?", "}?", "*+", "++", "\\b", "\\A", "\\z", "\\Z", "\\p{", "[[:"];
    body.starts_with('^')
        || (body.ends_with('$') && !body.ends_with("\\$"))
        || inner.iter().any(|sign| body.contains(sign))
}

fn has_spaces_or_quotes(tokens: &[Token], rule: &Rule) -> bool {
    let from = tokens.partition_point(|token| token.span.start < rule.arrow.end);
    let body = &tokens[from..tokens.partition_point(|token| token.span.start < rule.span.end)];
    body.iter().any(|token| token.kind == TokenKind::String)
        || body.windows(2).any(|pair| pair[0].span.end < pair[1].span.start)
}
