//! The identity of an action whose edit is computed only when it is picked.

use std::fmt;
use std::str::FromStr;

use sentential_syntax::Span;

use super::rewrite::forms::Form;
use crate::model::refusal::Refusal;

/// An action on the rule at a span. Each has a file in `actions`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refactoring {
    RemoveLeftRecursion,
    LeftFactor,
    MakeLl1,
    Stratify,
    Inline,
    Extract,
    Simplify,
    Disambiguate,
    SwitchNotation,
    PlainNotation,
}

impl Refactoring {
    /// Clients may have stored these words, so they never change.
    const WORDS: [(Refactoring, &str); 10] = [
        (Self::RemoveLeftRecursion, "unwind"),
        (Self::LeftFactor, "factor"),
        (Self::MakeLl1, "ll1"),
        (Self::Stratify, "stratify"),
        (Self::Inline, "inline"),
        (Self::Extract, "extract"),
        (Self::Simplify, "simplify"),
        (Self::Disambiguate, "disambiguate"),
        (Self::SwitchNotation, "switch"),
        (Self::PlainNotation, "plain"),
    ];
}

/// It goes to the client and back as text, by `Display` and `FromStr`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ActionId {
    Rewrite(Form),
    Refactor(Refactoring, Span),
    /// The quick fix with this title, of a diagnostic with this span.
    Fix(Span, String),
    /// Regular definitions as a grammar. The result is another file, which the server makes.
    NewGrammarFile,
}

const NEW_GRAMMAR_FILE: &str = "regular-grammar";

impl ActionId {
    /// For an action that the file does not have.
    pub(crate) fn unknown(&self) -> Refusal {
        no_action(self)
    }
}

fn no_action(name: impl fmt::Display) -> Refusal {
    Refusal::Unsuitable(format!("there is no action `{name}`"))
}

impl fmt::Display for ActionId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ActionId::Rewrite(form) => f.write_str(form.name),
            ActionId::Refactor(refactoring, Span { start, end }) => {
                let entry = Refactoring::WORDS.iter().find(|entry| entry.0 == *refactoring);
                write!(f, "{} {start} {end}", entry.map_or("", |entry| entry.1))
            }
            ActionId::Fix(Span { start, end }, title) => write!(f, "fix {start} {end} {title}"),
            ActionId::NewGrammarFile => f.write_str(NEW_GRAMMAR_FILE),
        }
    }
}

impl FromStr for ActionId {
    type Err = Refusal;

    fn from_str(name: &str) -> Result<ActionId, Refusal> {
        if name == NEW_GRAMMAR_FILE {
            return Ok(ActionId::NewGrammarFile);
        }
        Form::named(name)
            .map(ActionId::Rewrite)
            .or_else(|| with_span(name))
            .ok_or_else(|| no_action(name))
    }
}

fn with_span(name: &str) -> Option<ActionId> {
    let mut words = name.splitn(4, ' ');
    let verb = words.next()?;
    let span = Span::new(words.next()?.parse().ok()?, words.next()?.parse().ok()?);
    if verb == "fix" {
        return Some(ActionId::Fix(span, words.next().unwrap_or_default().to_owned()));
    }
    let &(refactoring, _) = Refactoring::WORDS.iter().find(|entry| entry.1 == verb)?;
    Some(ActionId::Refactor(refactoring, span))
}
