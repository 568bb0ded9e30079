//! An edit that keeps the language of the productions can still change what `parse` accepts, because
//! the precedence declarations meet other rules than before.

use sentential_render::prose::{code, counted};
use sentential_theory::precedence::Losses;
use sentential_theory::{Terminal, useful};

use crate::language::compare::{Difference, difference_between};
use crate::language::outcome::Detail;
use crate::language::trial::Trial;
use crate::language::words::{Wanted, words_within};
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

/// The steps for comparing the languages before and after an edit, at effort 1.
const STEPS: u64 = 8_000_000;
/// How many of the first sentences are tried on a text that is meant to say something else.
const EXAMPLES: usize = 20;

/// Each sentence is spelled as in a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Same,
    Loses(String),
    Gains(String),
    /// No sentence of up to this length is lost or gained, but there is no proof for the others.
    Unknown(Option<usize>),
}

impl Effect {
    /// What a title or a note must say of it.
    pub fn warning(&self) -> Option<String> {
        match self {
            Effect::Same => None,
            Effect::Loses(sentence) => Some(format!("loses {sentence}")),
            Effect::Gains(sentence) => Some(format!("gains {sentence}")),
            Effect::Unknown(None) => {
                Some("unknown whether it loses or gains a sentence".to_owned())
            }
            Effect::Unknown(Some(length)) => Some(format!(
                "unknown whether it loses or gains a sentence of more than {}",
                counted(*length, "terminal")
            )),
        }
    }

    pub fn refusal(&self) -> Option<Refusal> {
        let warning = self.warning()?;
        Some(Refusal::Unverified(format!(
            "under the precedence declarations, the result is not safe: {warning}"
        )))
    }
}

/// For two files whose productions have one language.
pub(crate) fn of_precedence(before: &Document, after: &Document) -> Effect {
    let (Ok(old), Ok(new)) = (before.whole_context_free(), after.whole_context_free()) else {
        return Effect::Same;
    };
    if !(old.has_precedence() || new.has_precedence()) || old.is_weighed_like(new) {
        return Effect::Same;
    }
    if let Losses::Sentence { sentence, .. } = new.losses()
        && accepts(old, new, sentence)
    {
        return Effect::Loses(code(new.sentence(sentence)));
    }
    let gained = match old.losses() {
        Losses::Sentence { sentence, .. } if accepts(new, old, sentence) => {
            Some(Effect::Gains(code(old.sentence(sentence))))
        }
        _ => None,
    };
    match (old.losses(), new.losses(), gained) {
        (_, _, Some(gained)) => gained,
        (Losses::None, Losses::None, _) => Effect::Same,
        (Losses::None, &Losses::Unknown { checked_length }, _)
        | (&Losses::Unknown { checked_length }, Losses::None, _) => Effect::Unknown(checked_length),
        _ => by_comparing(before, after),
    }
}

/// For a grammar that has the precedence written into its rules. That is exact by its construction,
/// so a difference would be a fault of ours.
pub(crate) fn of_narrowing(before: &Document, after: &Document) -> Result<Effect, Refusal> {
    match by_comparing(before, after) {
        Effect::Same | Effect::Unknown(_) => Ok(Effect::Same),
        Effect::Loses(sentence) | Effect::Gains(sentence) => {
            Err(Refusal::Bug(format!("the result would differ on {sentence}")))
        }
    }
}

fn by_comparing(before: &Document, after: &Document) -> Effect {
    match difference_between(before, after, STEPS) {
        Difference::None => Effect::Same,
        Difference::OnlyInFirst(sentence) => Effect::Loses(code(sentence)),
        Difference::OnlyInSecond(sentence) => Effect::Gains(code(sentence)),
        Difference::Unknown(checked_length) => Effect::Unknown(checked_length),
    }
}

/// Whether `parse` accepts a sentence that is given in the terminals of another version of the file.
fn accepts(cf: ContextFree, source: ContextFree, sentence: &[Terminal]) -> bool {
    let same_letter = |&t: &Terminal| cf.model.terminal_like(source.model.terminal(t));
    let Some(sentence) = sentence.iter().map(same_letter).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let Ok(filtered) = cf.filtered() else { return false };
    let grammar = useful::reduced(filtered.map_or(cf.grammar, |filtered| &filtered.grammar));
    let budget = &mut cf.input.budget(STEPS);
    sentential_theory::parse::Parser::new(&grammar).accepts(&sentence, budget) == Ok(true)
}

/// One of the file's first sentences that the text does not accept, for an edit that is meant to
/// change what the file says.
pub(crate) fn lost_example(before: &Document, text: &str) -> Option<Effect> {
    let listing =
        words_within(before, Wanted::First { most: Some(EXAMPLES), longest: None }, STEPS / 8);
    let after = before.sibling(text);
    let mut trial = Trial::new(&after).ok()?;
    for sentence in listing.ok()?.text().lines() {
        if trial.run(sentence, Detail::default()).accepted == Some(false) && !sentence.contains('"')
        {
            return Some(Effect::Loses(code(sentence)));
        }
    }
    None
}
