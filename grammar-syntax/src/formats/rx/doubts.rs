//! Characters that are read as themselves, but that a course writes for something else.

use rustc_hash::FxHashSet;

use super::sets;
use crate::ast::file::{File, Notation};
use crate::ast::rule::{Item, ItemKind};
use crate::formats::cfg::printed::sign_of;
use crate::span::line_end_of;
use crate::{Edit, Problem, Span, Token, TokenKind};

pub(super) fn find(text: &str, bodies: &[Vec<Token>], has_sets: bool, file: &File) -> Vec<Problem> {
    let is_bare = |item: &&Item| {
        matches!(item.kind, ItemKind::Terminal(_)) && item.span.of(text).chars().count() == 1
    };
    let mut letters: Vec<Span> = file.items().filter(is_bare).map(|item| item.span).collect();
    letters.sort_unstable();
    let is_declared = |c: char| file.alphabet.as_ref().is_some_and(|alphabet| alphabet.contains(c));
    letters.retain(|span| !span.of(text).contains(is_declared));
    let census = Census { text, letters, file };
    let union = if file.notation == Notation::Textbook { "∪" } else { "|" };
    let mut found = Vec::new();
    found.extend(census.mark(census.of(&["Φ", "φ", "ϕ", "Ø", "ø"]), "the empty set", "∅"));
    found.extend(census.mark(
        census.of(&["Λ", "∈", "ɛ", "є", "ƛ", "𝜀", "𝜖", "𝜆"]),
        "the empty string",
        "ε",
    ));
    found.extend(census.mark(census.empty_words(bodies), "the empty string", "ε"));
    found.extend(census.mark(census.unions(), "a union", union));
    found.extend(census.sigma());
    found.extend(census.power());
    found.extend(census.set(bodies, union));
    found.extend(census.glued_plus(bodies));
    found.extend(census.dollars(bodies));
    found.extend(census.long_power(bodies));
    if has_sets {
        found.extend(census.minus());
    } else {
        found.extend(set_of_digits(text, bodies));
    }
    found
}

/// LaTeX's commands would be misread as escapes, or refused as such.
pub(super) fn latex(text: &str, bodies: &[Vec<Token>]) -> Option<Problem> {
    let mut edits = Vec::new();
    for token in bodies.iter().flatten().filter(|token| token.kind == TokenKind::Escape) {
        let rest = &text[token.span.start + 1..];
        let length = rest.bytes().take(20).take_while(u8::is_ascii_alphabetic).count();
        let span = Span::new(token.span.start, token.span.start + 1 + length);
        let sign = if span.of(text) == "\\mid" { Some("|") } else { sign_of(span.of(text)) };
        edits.extend(sign.map(|sign| Edit::new(span, sign)));
    }
    let Edit { span, text: sign } = edits.first()?.clone();
    let problem = Problem::unclear(
        span,
        format!("`{}` is read as an escape and letters, not as LaTeX", span.of(text)),
    );
    let kept = edits.iter().map(|edit| Edit::new(Span::at(edit.span.start + 2), " ")).collect();
    Some(
        problem
            .help(format!("write `{sign}`"))
            .fix_all("Read as an escape", kept)
            .fix_all("Read as LaTeX", edits),
    )
}

/// `1{0,1}` in the posix notation.
fn set_of_digits(text: &str, bodies: &[Vec<Token>]) -> Option<Problem> {
    let spans = sets::of_digits(text, bodies);
    let group = |span: Span| span.of(text).replace('{', "(").replace(',', "|").replace('}', ")");
    let &first = spans.first()?;
    let problem =
        Problem::unclear(first, format!("`{}` is read as a count, not as a set", first.of(text)))
            .help(format!(
                "write `{}` for a choice, or add the line `%notation posix` to keep that",
                group(first)
            ))
            .fix("Read as a count", Span::at(0), format!("%notation posix{}", line_end_of(text)))
            .fix_all(
                "Read as a set",
                spans.iter().map(|&span| Edit::new(span, group(span))).collect(),
            );
    Some(problem)
}

struct Census<'a> {
    text: &'a str,
    /// The characters that are terminals without quotes or an escape, and that no alphabet has.
    letters: Vec<Span>,
    file: &'a File,
}

impl Census<'_> {
    fn of(&self, wanted: &[&str]) -> Vec<Span> {
        self.letters.iter().copied().filter(|span| wanted.contains(&span.of(self.text))).collect()
    }

    /// One report for marks that are all characters, or all the other thing.
    fn mark(&self, spans: Vec<Span>, meaning: &str, sign: &str) -> Option<Problem> {
        let written = spans.first()?.of(self.text);
        let what = if written.chars().count() == 1 { "a character" } else { "characters" };
        let quoted =
            spans.iter().map(|&span| Edit::new(span, format!("\"{}\"", span.of(self.text))));
        let problem =
            Problem::unclear(spans[0], format!("`{written}` is read as {what}, not as {meaning}"))
                .help(format!("write `{sign}` for {meaning}, or `\"{written}\"` to keep that"))
                .fix_all(format!("Read as {what}"), quoted.collect())
                .fix_all(
                    format!("Read as {meaning}"),
                    spans.iter().map(|&span| Edit::new(span, sign)).collect(),
                );
        Some(problem)
    }

    /// Such a word as a whole operand of a union. With a `d` in the file, `e` is only the next letter.
    fn empty_words(&self, bodies: &[Vec<Token>]) -> Vec<Span> {
        let is_course = self.file.notation == Notation::Textbook && self.of(&["d"]).is_empty();
        let mut found = Vec::new();
        for body in bodies {
            let written = |at: usize| body.get(at).map_or("", |token| token.span.of(self.text));
            let is_border = |at: usize| matches!(written(at), "" | "(" | ")" | "+" | "∪" | "|");
            for at in (0..body.len())
                .filter(|&at| body.len() > 2 && is_border(at.wrapping_sub(1)) && is_border(at + 1))
            {
                let is_letters = self
                    .letters
                    .binary_search_by_key(&body[at].span.start, |span| span.start)
                    .is_ok();
                let is_word = matches!(written(at), "eps" | "epsilon")
                    || (is_course && matches!(written(at), "e" | "lambda" | "null"));
                found.extend((is_letters && is_word).then_some(body[at].span));
            }
        }
        found
    }

    /// Each `U` stands between two operands, and is the only capital.
    fn unions(&self) -> Vec<Span> {
        let capitals: Vec<Span> = self
            .letters
            .iter()
            .copied()
            .filter(|span| span.of(self.text).starts_with(|c: char| c.is_ascii_uppercase()))
            .collect();
        let is_between = |span: &Span| {
            let line = span.lines(self.text);
            let (before, after) = (
                self.text[line.start..span.start].trim_end(),
                self.text[span.end..line.end].trim_start(),
            );
            span.of(self.text) == "U"
                && !(before.is_empty() || before.ends_with(['(', '|', '=']))
                && !(after.is_empty() || after.starts_with([')', '|', '*', '+', '?']))
        };
        if capitals.len() < 1000 && capitals.iter().all(is_between) { capitals } else { Vec::new() }
    }

    fn sigma(&self) -> Option<Problem> {
        let spans = self.of(&["Σ", "∑"]);
        let &first = spans.first()?;
        let used: FxHashSet<&str> = self.letters.iter().map(|span| span.of(self.text)).collect();
        let mut letters: Vec<&str> = used
            .into_iter()
            .filter(|letter| letter.starts_with(|c: char| c.is_ascii_alphanumeric()))
            .collect();
        // `Σ*1Σ*` does not name all of its alphabet.
        for [one, other] in [["0", "1"], ["a", "b"]] {
            if letters == [one] || letters == [other] || (letters.is_empty() && one == "a") {
                letters = vec![one, other];
            }
        }
        letters.sort_unstable();
        let line = format!("%alphabet {}", letters.join(" "));
        let mut edits = vec![Edit::new(Span::at(0), format!("{line}{}", line_end_of(self.text)))];
        edits.extend(
            spans.iter().filter(|span| span.of(self.text) != "Σ").map(|&span| Edit::new(span, "Σ")),
        );
        let written = first.of(self.text);
        let problem = Problem::unclear(
            first,
            format!("`{written}` is read as a character, since the file names no alphabet"),
        )
        .help(format!("add a line such as `{line}`"))
        .fix_all(
            "Read as a character",
            spans.iter().map(|span| Edit::new(Span::at(span.start), "\\")).collect(),
        )
        .fix_all(format!("Add `{line}`"), edits);
        Some(problem)
    }

    /// LaTeX's marks around a whole expression.
    fn dollars(&self, bodies: &[Vec<Token>]) -> Option<Problem> {
        let dollars = self.of(&["$"]);
        let ends = bodies
            .iter()
            .filter(|body| body.len() > 2)
            .map(|body| [body[0].span, body[body.len() - 1].span]);
        let marks: Vec<Span> = ends
            .filter(|ends| ends.iter().all(|end| dollars.binary_search(end).is_ok()))
            .flatten()
            .collect();
        let problem = Problem::unclear(
            *marks.first()?,
            "`$` is read as a character, not as LaTeX's mark for a formula",
        )
        .help("leave the two out, or write `\\$` for the character")
        .fix_all(
            "Read as characters",
            marks.iter().map(|span| Edit::new(Span::at(span.start), "\\")).collect(),
        )
        .fix_all("Read as LaTeX", marks.iter().map(|&span| Edit::new(span, "")).collect());
        Some(problem)
    }

    /// `a^12`, where digits are symbols nowhere else.
    fn long_power(&self, bodies: &[Vec<Token>]) -> Option<Problem> {
        let text = self.text;
        let is_digit = |span: &Span| span.of(text).starts_with(|c: char| c.is_ascii_digit());
        let is_in_power = |span: &Span| {
            text[..span.start].trim_end_matches(|c: char| c.is_ascii_digit()).ends_with('^')
        };
        let mut digits = self.letters.iter().copied().filter(is_digit);
        let first = digits.next().filter(|first| {
            is_in_power(first) && digits.take(100).all(|span| is_in_power(&span))
        })?;
        let caret = bodies
            .iter()
            .flatten()
            .rfind(|token| token.span.end < first.start && token.span.of(text) == "^")?
            .span;
        let length = text[caret.end..].bytes().take_while(u8::is_ascii_digit).count();
        let span = Span::new(caret.end, caret.end + length);
        let (power, rest) = span.of(text).split_at_checked(1)?;
        let problem = Problem::unclear(
            span,
            format!("this is read as the power {power}, and then the text `{rest}`"),
        )
        .help(format!("write `^{{{power}{rest}}}` for a power of several digits"))
        .fix("Read as a power and text", span, format!("{{{power}}}{rest}"))
        .fix("Read as one power", span, format!("{{{power}{rest}}}"));
        Some(problem)
    }

    /// A difference of sets, as in `{a, b}* - {a}`.
    fn minus(&self) -> Option<Problem> {
        let is_before_set = |span: &Span| self.text[span.end..].trim_start().starts_with('{');
        let span = self.of(&["-", "−", "–", "∖"]).into_iter().find(is_before_set)?;
        let written = span.of(self.text);
        let problem = Problem::unclear(
            span,
            format!("`{written}` is read as a character, not as a difference"),
        )
        .help("write `A ∩ ~B` for what is in A and not in B")
        .fix("Read as a character", span, format!("\"{written}\""));
        Some(match self.file.notation {
            Notation::Textbook => problem.fix("Read as a difference", span, "∩ ~"),
            _ => problem,
        })
    }

    /// In the posix notation, `²` is a character.
    fn power(&self) -> Option<Problem> {
        let &span = self.letters.iter().find(|span| {
            span.of(self.text).chars().all(|c| super::expression::raised_digit(c).is_some())
        })?;
        let pin = |name: &str| format!("%notation {name}{}", line_end_of(self.text));
        let problem = Problem::unclear(
            span,
            format!("`{}` is read as a character, not as a power", span.of(self.text)),
        )
        .help("add the line `%notation textbook` for powers, or `%notation posix` to keep that")
        .fix("Read the file as posix", Span::at(0), pin("posix"))
        .fix("Read the file as textbook", Span::at(0), pin("textbook"));
        Some(problem)
    }

    /// Braces around single letters and commas.
    fn set(&self, bodies: &[Vec<Token>], union: &str) -> Option<Problem> {
        for body in bodies {
            for open in 0..body.len() {
                let Some(close) = sets::closer(self.text, body, open) else { continue };
                let members: Vec<&str> = body[open + 1..close]
                    .iter()
                    .step_by(2)
                    .map(|token| token.span.of(self.text))
                    .collect();
                let has_commas = body[open + 1..close]
                    .iter()
                    .skip(1)
                    .step_by(2)
                    .all(|token| token.is_operator(self.text, ","));
                let span = body[open].span.to(body[close].span);
                if members.len() > 1
                    && has_commas
                    && self.letters.contains(&body[open].span)
                    && members.iter().all(|member| member.len() <= 2)
                {
                    let group = format!("({})", members.join(union));
                    let problem = Problem::unclear(
                        span,
                        format!("`{}` is read as characters, not as a set", span.of(self.text)),
                    )
                    .help(format!("write `{group}` for a choice, or `\\{{` for a brace"))
                    .fix("Read as characters", Span::at(span.start), "\\")
                    .fix("Read as a set", span, group);
                    return Some(problem);
                }
            }
        }
        None
    }

    /// In `(a + b)+ c`, the second plus is not written like the first.
    fn glued_plus(&self, bodies: &[Vec<Token>]) -> Option<Problem> {
        let text = self.text;
        let bars = self.file.rules.iter().flat_map(|rule| &rule.bars).copied();
        let pluses =
            || bodies.iter().flatten().map(|token| token.span).filter(|span| span.of(text) == "+");
        let has_spaced = pluses().any(|span| text[..span.start].ends_with(' '));
        let is_glued = |span: &Span| span.of(text) == "+" && text[..span.start].ends_with(')');
        let span = bars
            .filter(|_| has_spaced && self.file.notation == Notation::Textbook)
            .find(is_glued)?;
        let problem =
            Problem::unclear(span, "this `+` is read as a union, not as \"once or more\"")
                .help("write `^+` for \"once or more\", or spaces around a union")
                .fix("Read as a union", span, " + ")
                .fix("Read as \"once or more\"", span, "^+");
        Some(problem)
    }
}
