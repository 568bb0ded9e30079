//! Trying sentences on a file of any kind.

use sentential_theory::{Budget, Exhausted};

use super::claims::sentence_in;
use super::outcome::{Detail, Outcome, quoted_word};
use super::parse::{GrammarParser, derive};
use crate::model::document::{Content, Document};
use crate::model::grammar::view::Rules;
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
}

impl<'a> Trial<'a> {
    pub fn new(document: &'a Document) -> Result<Trial<'a>, Refusal> {
        document.ensure_whole()?;
        let parser = document.context_free().map(GrammarParser::new).transpose()?;
        document.rules().and_then(Rules::lexing).transpose()?;
        let lexing = document.rules().filter(|_| document.file.has_lexer());
        Ok(Trial { document, lexing, tokeniser: document.alphabet().tokeniser(), parser })
    }
    pub fn run(&mut self, text: &str, detail: Detail) -> Outcome {
        self.run_within(&sentence_in(self.document, text), detail, STEPS)
    }

    /// For a file's whole text, exactly as it stands.
    pub fn run_text(&mut self, text: &str, detail: Detail) -> Outcome {
        let spaces = sentence_in(self.document, "").spaces;
        self.run_within(&Sentence::exact(text, spaces), detail, STEPS)
    }

    /// The outcome of the first reading that is accepted, or else of the likeliest.
    pub(crate) fn run_within(
        &mut self,
        sentence: &Sentence,
        detail: Detail,
        steps: u64,
    ) -> Outcome {
        let likeliest = match self.lexing.map(|rules| rules.read(sentence)) {
            Some(Ok(tokens)) => tokens,
            Some(Err(Exhausted)) => return Outcome::out_of_budget(self.document.settings.controls),
            None => self.tokeniser.read(sentence),
        };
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
                    document.rules().map_or(Err(Exhausted), |rules| derive(rules, tokens, budget))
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
