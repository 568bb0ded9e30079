//! Trying sentences on a file of any kind.

use sentential_render::Json;
use sentential_theory::{Budget, Exhausted, Symbol};

use super::claims::sentence_in;
use super::outcome::{Detail, Outcome, quoted_word};
use super::parse::GrammarParser;
use super::readings::{OtherReading, other_readings};
use super::unrestricted::derive;
use crate::model::document::{Content, Document};
use crate::model::grammar::view::Rules;
use crate::model::look_alikes::respelled;
use crate::model::refusal::Refusal;
use crate::model::tokeniser::{Sentence, Tokeniser, Tokens};

/// The steps for one sentence, at effort 1, and those that each of its terminals adds.
const STEPS: u64 = 60_000_000;
const STEPS_PER_TERMINAL: u64 = 200;
/// A lexer's token adds more, since the grammars of real languages have long chains of rules.
const STEPS_PER_TOKEN: u64 = 3_000;

/// Tries sentences on one document, and keeps what it builds for the next.
pub struct Trial<'a> {
    document: &'a Document,
    tokeniser: Tokeniser<'a>,
    /// Of a file with a lexer.
    lexing: Option<Rules<'a>>,
    parser: Option<GrammarParser<'a>>,
    /// Made at the first rejection.
    other_readings: Option<Vec<OtherReading>>,
}

impl<'a> Trial<'a> {
    pub fn new(document: &'a Document) -> Result<Trial<'a>, Refusal> {
        document.ensure_whole()?;
        let parser = document.context_free().map(GrammarParser::new).transpose()?;
        document.rules().and_then(Rules::lexing).transpose()?;
        let lexing = document.rules().filter(|_| document.file.has_lexer());
        let tokeniser = document.alphabet().tokeniser();
        Ok(Trial { document, lexing, tokeniser, parser, other_readings: None })
    }

    pub fn run(&mut self, text: &str, detail: Detail) -> Outcome {
        let mut outcome = self.run_within(&sentence_in(self.document, text), detail, STEPS);
        if outcome.accepted == Some(false)
            && let Some(way) = self.reading_that_accepts(text)
        {
            outcome.summary +=
                &format!("; but how to read the file was a guess, and with {way} it is accepted");
            outcome.fields.push(("other_reading", Json::of(way)));
        }
        outcome
    }

    fn reading_that_accepts(&mut self, text: &str) -> Option<&str> {
        let accepts = |OtherReading { document, .. }: &&OtherReading| {
            Trial::new(document).is_ok_and(|mut trial| {
                let sentence = sentence_in(document, text);
                trial.run_within(&sentence, Detail::default(), STEPS / 100).accepted == Some(true)
            })
        };
        let readings = self.other_readings.get_or_insert_with(|| other_readings(self.document));
        readings.iter().find(accepts).map(|reading| reading.way.as_str())
    }

    /// For a file's whole text, exactly as it stands.
    pub fn run_text(&mut self, text: &str, detail: Detail) -> Outcome {
        let spaces = sentence_in(self.document, "").spaces;
        self.run_within(&Sentence::exact(text, spaces), detail, STEPS)
    }

    /// In the likeliest reading, and on the caller's budget.
    pub(crate) fn accepts(&mut self, sentence: &Sentence, budget: &mut Budget) -> Option<bool> {
        let tokens = self.likeliest(sentence).ok()?;
        self.run_reading(sentence, &tokens, Detail::default(), budget).accepted
    }

    fn likeliest(&self, sentence: &Sentence) -> Result<Tokens, Exhausted> {
        match self.lexing {
            Some(rules) => rules.read(sentence),
            None => Ok(self.tokeniser.read(sentence)),
        }
    }

    /// The outcome of the first reading that is accepted, or else of the likeliest.
    pub(crate) fn run_within(
        &mut self,
        sentence: &Sentence,
        detail: Detail,
        steps: u64,
    ) -> Outcome {
        let Ok(likeliest) = self.likeliest(sentence) else {
            return Outcome::out_of_budget(self.document.settings.controls);
        };
        if likeliest.unknown.is_some()
            && let Some(outcome) = self.run_respelled(sentence, detail, steps)
        {
            return outcome;
        }
        let each = if self.lexing.is_some() { STEPS_PER_TOKEN } else { STEPS_PER_TERMINAL };
        let steps = steps + each * likeliest.terminals.len() as u64;
        let budget = &mut self.document.budget(steps);
        let outcome = self.run_reading(sentence, &likeliest, detail, budget);
        if outcome.accepted == Some(false) && self.lexing.is_none() {
            for tokens in self.tokeniser.other_readings(sentence, &likeliest) {
                let other = self.run_reading(sentence, &tokens, detail, budget);
                if other.accepted != Some(false) {
                    return other;
                }
            }
        }
        outcome
    }

    /// Tries a sentence with `-` on a grammar that was pasted with `−`, and the other way round.
    fn run_respelled(
        &mut self,
        sentence: &Sentence,
        detail: Detail,
        steps: u64,
    ) -> Option<Outcome> {
        let alphabet = self.document.alphabet();
        let is_lenient = self.document.format.guesses() && !alphabet.characters;
        if !is_lenient || self.lexing.is_some() || sentence.is_exact || !sentence.quoted.is_empty()
        {
            return None;
        }
        let (text, [typed, meant]) = respelled(&sentence.text, alphabet.letters)?;
        let mut outcome = self.run_within(&Sentence::new(&text, sentence.spaces), detail, steps);
        outcome.summary += &format!("; `{typed}` was read as the grammar's `{meant}`");
        Some(outcome)
    }

    fn run_reading(
        &mut self,
        sentence: &Sentence,
        tokens: &Tokens,
        detail: Detail,
        budget: &mut Budget,
    ) -> Outcome {
        let document = self.document;
        let controls = document.settings.controls;
        let outcome = match (&mut self.parser, &document.content) {
            (Some(parser), _) => parser.outcome(sentence, tokens, detail, budget),
            (None, Content::Machine(automaton)) => automaton.outcome(tokens, controls, budget),
            (None, Content::Pattern(pattern)) => pattern.outcome(sentence, budget),
            (None, _) => match &tokens.unknown {
                Some(word) => Ok(Outcome::new(
                    Some(false),
                    &format!(": {} is not a terminal", quoted_word(word)),
                )),
                None => {
                    let goal: Vec<Symbol> =
                        tokens.terminals.iter().map(|&t| Symbol::T(t)).collect();
                    document
                        .rules()
                        .map_or(Err(Exhausted), |rules| derive(rules, &goal, detail, budget))
                }
            },
        };
        let mut outcome = outcome.unwrap_or_else(|Exhausted| Outcome::out_of_budget(controls));
        match document.pattern() {
            Some(pattern) => outcome.note_ignored_spaces(&pattern.ignored_spaces(sentence)),
            None => outcome.note_ignored_spaces(&tokens.ignored_spaces),
        }
        outcome
    }
}
