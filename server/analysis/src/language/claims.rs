//! The sentences of `%accept` and `%reject`, and what a space means in a sentence.

use sentential_syntax::Span;
use sentential_syntax::ast::{Argument, Directive, DirectiveKind, Notation};

use crate::model::document::Document;
use crate::model::tokeniser::{Sentence, Spaces, Tokeniser};

pub(crate) struct SentenceClaim<'a> {
    pub directive: &'a Directive,
    /// The regular definition that it is about, if that is not the start.
    pub definition: Option<&'a str>,
    pub sentence: Sentence,
    /// Where the sentence stands.
    pub words: Span,
}

pub(crate) fn sentence_in(document: &Document, text: &str) -> Sentence {
    let alphabet = document.alphabet();
    let has_characters = match document.automaton() {
        Some(automaton) => {
            automaton.input.iter().all(|&t| alphabet.letter(t).characters().is_some())
        }
        None => alphabet.characters,
    };

    let spaces = if !has_characters {
        Spaces::Separate
    } else if document.format.spaces_count || document.file.notation == Notation::Pcre {
        Spaces::Count
    } else {
        Spaces::AreNoted
    };
    Sentence::new(text, spaces)
}

pub(crate) fn sentence_claims(document: &Document) -> Vec<SentenceClaim<'_>> {
    let mut claims = Vec::new();
    for directive in &document.file.directives {
        if !matches!(directive.kind, DirectiveKind::Accept | DirectiveKind::Reject) {
            continue;
        }
        let definition =
            directive.arguments.first().and_then(|first| definition_in(document, first));
        let words = &directive.arguments[usize::from(definition.is_some())..];
        let span = match words {
            [] => directive.span,
            [first, ..] => first.span.to(words[words.len() - 1].span),
        };
        claims.push(SentenceClaim {
            directive,
            definition,
            sentence: joined(document, words),
            words: span,
        });
    }
    claims
}

/// The name in a `name:`, if a regular definition has it.
fn definition_in<'a>(document: &Document, word: &'a Argument) -> Option<&'a str> {
    let name = word.text.strip_suffix(':')?;
    document.regular()?.named(&document.file, name)?;
    Some(name)
}

/// The words without their quotes, and with a space wherever they stand apart.
fn joined(document: &Document, words: &[Argument]) -> Sentence {
    let mut sentence = sentence_in(document, "");
    for (index, word) in words.iter().enumerate() {
        if index > 0 && words[index - 1].span.end < word.span.start {
            sentence.text.push(' ');
        }
        let start = sentence.text.len();
        sentence.text.push_str(&word.text);
        if word.quoted {
            sentence.quoted.push(Span::new(start, sentence.text.len()));
        }
    }
    sentence
}

/// The text that is tried in the sentence's place, if spaces are left out from among characters.
pub(crate) fn without_ignored_spaces(
    document: &Document,
    tokeniser: &Tokeniser,
    sentence: &Sentence,
) -> Option<String> {
    let ignored = match document.pattern() {
        Some(pattern) => pattern.ignored_spaces(sentence),
        None => tokeniser.read(sentence).ignored_spaces,
    };
    if ignored.is_empty() {
        return None;
    }
    let kept = sentence.text.char_indices().filter(|(at, _)| ignored.binary_search(at).is_err());
    Some(kept.map(|(_, c)| c).collect())
}
