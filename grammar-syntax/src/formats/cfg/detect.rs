//! Which notation a file is in, from the evidence in it.

use super::conventions::Conventions;
use super::operators::Operators;
use super::outline::Outline;
use super::votes::Votes;
use crate::ast::directive::DirectiveKind;
use crate::ast::file::Notation;
use crate::span::line_end_of;
use crate::{Problem, Span};

pub(super) struct Reading {
    pub notation: Notation,
    /// Whether commas join the items, as in ISO's EBNF.
    pub commas: bool,
    /// Whether `%notation` says so, in which case nothing about it is unclear.
    pub pinned: bool,
    pub problem: Option<Problem>,
}

pub(super) fn detect(text: &str, outline: &Outline, conventions: &Conventions) -> Reading {
    let operators = Operators::count(text, outline);
    let reading = |notation, pinned, problem| Reading {
        notation,
        commas: notation == Notation::Ebnf && operators.commas_join,
        pinned,
        problem,
    };
    let pinned = Notation::ALL
        .into_iter()
        .find(|n| Some(n.name()) == outline.setting(DirectiveKind::Notation));
    if let Some(notation) = conventions
        .is_probabilistic_nltk
        .then_some(Notation::Bnf)
        .or(pinned)
        .or(conventions.notation)
    {
        return reading(notation, true, None);
    }

    let votes = Votes::cast(text, outline);
    let plain = if votes.prefer_textbook() { Notation::Textbook } else { Notation::Bnf };
    let (is_ebnf, doubt) = operators.judge(outline, conventions, votes.short_heads);
    let notation = if is_ebnf { Notation::Ebnf } else { plain };
    let doubt = match (doubt, votes.doubt(), notation) {
        (Some(span), _, Notation::Ebnf) => {
            Some((span, "an EBNF operator, not as a terminal", plain))
        }
        (Some(span), _, _) => Some((span, "plain terminals, not as EBNF", Notation::Ebnf)),
        (None, Some(span), Notation::Textbook) => {
            Some((span, "one symbol a character, not as one word", Notation::Bnf))
        }
        (None, Some(span), Notation::Bnf) => {
            Some((span, "one word, not as one symbol a character", Notation::Textbook))
        }
        _ => None,
    };
    let problem = doubt.map(|(span, how, other)| unclear(text, span, how, [notation, other]));
    reading(notation, false, problem)
}

/// The warning for a text that another notation would read differently, with a fix for each.
fn unclear(text: &str, span: Span, how: &str, [taken, other]: [Notation; 2]) -> Problem {
    let mut problem =
        Problem::unclear(span, format!("`{}` is read as {how}", span.of(text))).help(format!(
            "add the line `%notation {}` to keep this reading, or `%notation {}` for the other",
            taken.name(),
            other.name()
        ));
    for name in [taken.name(), other.name()] {
        let line = format!("%notation {name}{}", line_end_of(text));
        problem = problem.fix(format!("Read the file as {name}"), Span::at(0), line);
    }
    problem
}
