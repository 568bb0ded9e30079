//! Reads an answer, and compares it with the reference.

use sentential_render::prose::code;
use sentential_theory::compare::Comparison;
use sentential_theory::parse::Parser;
use sentential_theory::{Budget, Terminal, useful};

use super::fingerprint::Fingerprint;
use crate::diagnostics::run::{reading_problems, unmet};
use crate::language::compare::{compare_shared, ensure_same_lexer, has_opaque};
use crate::language::differences::only_in;
use crate::language::of_file::language_of;
use crate::language::productions::Language;
use crate::model::document::Document;
use crate::model::look_alikes::respelled;
use crate::model::refusal::Refusal;
use crate::model::settings::Requirement;

/// The steps for one answer's verdict, and for each of its two sentences.
const STEPS: u64 = 6_000_000;
/// Most of these are for proofs, whose steps are quick.
const STEPS_IF_CONTEXT_FREE: u64 = 18_000_000;
const SENTENCE_STEPS: u64 = 1_500_000;
/// A length that the user asks for gets the steps of `compare`.
const STEPS_TO_A_LENGTH: u64 = 120_000_000;
const MAX_NOTES: usize = 10;
/// To agree, an answer that cannot be listed in full must be seen to have the reference's first few
/// sentences, of those that are this short.
const FIRST_SENTENCES: usize = 3;
const SHORT: usize = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Verdict {
    Equal,
    /// With the length up to which all sentences were compared.
    Agrees(Option<usize>),
    Different,
    /// It neither agrees on the first sentences, nor is known to differ.
    Unknown,
    #[default]
    Unreadable,
}

/// A sentence as its terminals' texts, and as it would be typed.
pub(super) type Example = (Vec<String>, String);

#[derive(Clone, Debug, Default)]
pub struct Judgement {
    pub(super) verdict: Verdict,
    pub(super) missing: Option<Example>,
    pub(super) extra: Option<Example>,
    pub(super) notes: Vec<String>,
}

/// A file that was handed in.
#[derive(Default)]
pub struct Answer {
    /// `None` if it cannot be compared.
    language: Option<Language>,
    pub fingerprint: Option<Fingerprint>,
    pub(super) text: String,
    pub(super) notes: Vec<String>,
    pub(super) lacks_a_property: bool,
    has_opaque: bool,
}

impl Answer {
    pub fn unreadable(why: String) -> Answer {
        Answer { notes: vec![why], ..Answer::default() }
    }
}

pub struct Grader<'a> {
    reference: &'a Document,
    language: Language,
    longest: Option<usize>,
}

impl<'a> Grader<'a> {
    pub fn new(reference: &'a Document, longest: Option<usize>) -> Result<Self, Refusal> {
        Ok(Grader { reference, language: language_of(reference)?, longest })
    }

    /// Each of `required` must hold. The settings' other requirements are passed over where they mean nothing.
    pub fn read(&self, document: &Document, required: &[Requirement]) -> Answer {
        let text = document.own_text();
        let mut answer = Answer { text: text.to_owned(), ..Answer::default() };
        for problem in reading_problems(document).iter().take(MAX_NOTES) {
            let line = 1 + text.get(..problem.span.start).unwrap_or_default().matches('\n').count();
            answer.notes.push(format!("line {line}: {}", problem.headline));
        }
        let language = language_of(document).and_then(|language| {
            ensure_same_lexer(self.reference, document)?;
            Ok(language)
        });
        let mut language = match language {
            Ok(language) => language,
            Err(refusal) => {
                if answer.notes.is_empty() || refusal != Refusal::HasErrors {
                    answer.notes.push(match document.has_rules() {
                        true => refusal.message(document.settings.controls),
                        false => "it holds no grammar that can be read".to_owned(),
                    });
                }
                return answer;
            }
        };
        for letter in language.letters.iter_mut().filter(|letter| letter.class.is_none()) {
            if language.test.is_none()
                && let Some((text, [typed, meant])) =
                    respelled(&letter.text, &self.language.letters)
            {
                answer.notes.push(format!("`{typed}` was read as the reference's `{meant}`"));
                letter.text = text;
            }
        }
        answer.has_opaque = has_opaque(document);
        if answer.has_opaque {
            answer.notes.push("the verdict depends on parts whose meaning is not known".to_owned());
        }
        let others = document.settings.require.iter().filter(|one| one.applies_to(document.kind));
        for &requirement in required.iter().chain(others.filter(|one| !required.contains(one))) {
            let failure = unmet(document, requirement);
            answer.lacks_a_property |= failure.is_some();
            answer.notes.extend(failure);
        }
        answer.fingerprint = Some(Fingerprint::of(&language, text));
        Answer { language: Some(language), ..answer }
    }

    pub fn judge(&self, answer: &Answer) -> Judgement {
        let Some(language) = &answer.language else { return Judgement::default() };
        let pair = [self.language.clone(), language.clone()];
        let mut judgement = self.compare(pair.clone());
        let budget = &mut self.reference.budget(SENTENCE_STEPS);
        let examples = [(&judgement.missing, &pair[1]), (&judgement.extra, &pair[0])];
        let cut_otherwise = examples.into_iter().find_map(|(example, other)| {
            let text = example.as_ref()?.0.concat();
            (!other.characters && other.spells(&text, budget) == Some(true)).then_some(text)
        });
        if let Some(text) = cut_otherwise.filter(|_| pair.iter().all(|one| !one.characters)) {
            judgement = self.compare(pair.map(Language::read_by_characters));
            judgement.notes.push(format!(
                "compared as text, since it cuts {} into other terminals than the reference",
                code(text)
            ));
        }
        // The sentences would hold only if each opaque part were a terminal.
        if judgement.verdict == Verdict::Different && answer.has_opaque {
            return Judgement { verdict: Verdict::Unknown, ..Judgement::default() };
        }
        judgement
    }

    /// A first sentence of the reference that the answer is not seen to have, as where a machine loops.
    fn never_seen(
        &self,
        pair: &[Language; 2],
        checked_length: Option<usize>,
    ) -> Option<Vec<Terminal>> {
        if checked_length >= Some(SHORT) || pair[1].grammar().is_some() {
            return None;
        }
        let (mut wanted, _) =
            pair[0].sentences(SHORT, FIRST_SENTENCES, &mut self.reference.budget(SENTENCE_STEPS));
        wanted.sort_by_key(Vec::len);
        wanted.truncate(FIRST_SENTENCES);
        let (found, _) =
            pair[1].sentences(wanted.last()?.len(), usize::MAX, &mut self.reference.budget(STEPS));
        wanted.into_iter().find(|sentence| !found.contains(sentence))
    }

    fn compare(&self, mut pair: [Language; 2]) -> Judgement {
        Language::share(&mut pair, true);
        let are_context_free = pair.iter().all(|language| language.grammar().is_some());
        let first_steps = if are_context_free { STEPS_IF_CONTEXT_FREE } else { STEPS };
        let steps = if self.longest.is_some() { STEPS_TO_A_LENGTH } else { STEPS };
        let comparison =
            match compare_shared(&pair, self.longest, &mut self.reference.budget(first_steps)) {
                Comparison::Unknown { checked_length, .. } if checked_length < self.longest => {
                    compare_shared(&pair, self.longest, &mut self.reference.budget(steps))
                }
                comparison => comparison,
            };
        let (sentence, side) = match comparison {
            Comparison::Equal(_) => {
                return Judgement { verdict: Verdict::Equal, ..Judgement::default() };
            }
            Comparison::Unknown { checked_length, .. } => {
                if let Some(sentence) = self.never_seen(&pair, checked_length) {
                    let sentence = code(pair[0].alphabet().sentence(&sentence));
                    let note = format!(
                        "it should accept {sentence}, but the search for a run or a derivation did not end"
                    );
                    return Judgement {
                        verdict: Verdict::Unknown,
                        notes: vec![note],
                        ..Judgement::default()
                    };
                }
                return Judgement {
                    verdict: Verdict::Agrees(checked_length),
                    ..Judgement::default()
                };
            }
            Comparison::Different { sentence, only_in, .. } => (sentence, only_in),
        };
        let [missing, extra] = [0, 1].map(|has| {
            let known = (has == side).then(|| sentence.clone());
            let budget = &mut self.reference.budget(SENTENCE_STEPS);
            let found = match known {
                Some(sentence) if !sentence.is_empty() => Some(sentence),
                _ => {
                    only_in(&pair[has], &pair[1 - has], self.longest.unwrap_or(usize::MAX), budget)
                        .or(known)
                }
            };
            let budget = &mut self.reference.budget(STEPS);
            let sentence = found.filter(|sentence| !is_refuted(&pair, has, sentence, budget))?;
            let alphabet = pair[0].alphabet();
            Some((
                sentence.iter().map(|&t| alphabet.letter(t).text.clone()).collect(),
                alphabet.sentence(&sentence),
            ))
        });
        Judgement { verdict: Verdict::Different, missing, extra, notes: Vec::new() }
    }
}

/// Whether a parser finds that the sentence is not just in the language with this index.
fn is_refuted(
    pair: &[Language; 2],
    has: usize,
    sentence: &[Terminal],
    budget: &mut Budget,
) -> bool {
    pair.iter().enumerate().any(|(side, language)| {
        let parser = language.grammar().map(|grammar| Parser::new(&useful::reduced(&grammar)));
        parser.is_some_and(|mut parser| parser.accepts(sentence, budget) == Ok(side != has))
    })
}
