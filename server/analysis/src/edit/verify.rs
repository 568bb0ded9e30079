//! Reads the edited text back, and compares it with what was meant.

use sentential_syntax::ast::DirectiveKind;
use sentential_syntax::{Edit, Editing, HeldTo, ProblemKind, apply_edits};
use sentential_theory::both;

use super::effect::{self, Effect};
use super::intent::{Goal, Intent};
use super::pins::{self, Pin};
use super::structure::Structure;
use crate::language::compare::is_proved_equal;
use crate::model::document::Document;
use crate::model::grammar::view::Rules;
use crate::model::refusal::Refusal;

/// The directives that make claims. An edit must not turn one into a comment or a rule.
const CLAIMS: [DirectiveKind; 6] = [
    DirectiveKind::Accept,
    DirectiveKind::Reject,
    DirectiveKind::Equal,
    DirectiveKind::Require,
    DirectiveKind::Expect,
    DirectiveKind::ExpectRr,
];

/// Edits whose result has been read back, and is what they were meant to make.
///
/// That speaks of the productions. Precedence declarations may still treat the new ones otherwise, so
/// whoever offers the edits must show their [`effect`](Self::effect), or ask for them
/// [`without_effect`](Self::without_effect).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verified {
    edits: Vec<Edit>,
    text: String,
    effect: Effect,
}

/// Whether directives and spellings may be added, where the edit tips a guess about the notation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pinning {
    Never,
    IfNeeded,
}

impl Verified {
    pub(crate) fn unchanged(document: &Document) -> Verified {
        Verified { edits: Vec::new(), text: document.text().to_owned(), effect: Effect::Same }
    }

    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The whole text after the edits.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What the file's precedence makes of it.
    pub(crate) fn effect(&self) -> &Effect {
        &self.effect
    }

    /// For a job that has no title in which to warn of an effect.
    pub(crate) fn without_effect(self) -> Result<Verified, Refusal> {
        match self.effect.refusal() {
            Some(refusal) => Err(refusal),
            None => Ok(self),
        }
    }

    /// This edit of `original`, and then one of its result. The first effect stands for both, since
    /// one warning is enough to keep the edits from passing as safe.
    pub(crate) fn then(self, next: Verified, original: &Document) -> Verified {
        let effect = if self.effect == Effect::Same { next.effect } else { self.effect };
        Verified {
            edits: vec![Edit::between(original.text(), &next.text)],
            text: next.text,
            effect,
        }
    }
}

/// The edits, if the file then reads as the goal says.
pub(crate) fn verify(
    document: &Document,
    edits: Vec<Edit>,
    goal: Goal,
    pinning: Pinning,
) -> Result<Verified, Refusal> {
    // An edit leaves the file's own start alone; only a rewrite writes the one from the settings.
    let is_sparing = document.format.editing == Editing::Sparingly && matches!(goal, Goal::Edit(_));
    let pinning = if is_sparing { Pinning::Never } else { pinning };
    let with_own_start = match (goal, &document.settings.start) {
        (Goal::Edit(_), Some(_)) if !is_sparing => Some(document.sibling(document.text())),
        _ => None,
    };
    let before = with_own_start.as_ref().unwrap_or(document);
    let read = |edits: &[Edit]| {
        if is_sparing {
            before.revised(edits)
        } else {
            before.sibling(&apply_edits(before.text(), edits))
        }
    };
    let (expected, after) = both(|| goal.checked_structure(before), || read(&edits));
    let check = Check { before, goal, expected: expected? };
    let (edits, after) = if check.reading_of(&after) == Reading::AsMeant {
        (edits, after)
    } else {
        let quoted = || read(&[&edits[..], &pins::quotes(before, &edits)].concat());
        let pinned = match pinning {
            Pinning::Never => None,
            Pinning::IfNeeded => check.pinned(after).or_else(|| check.pinned(quoted())),
        };
        let Some(after) = pinned else {
            return Err(Refusal::Unverified(
                "the result would not read back as it is meant; pin the file's notation with \
                 `%notation`, and quote its terminals"
                    .to_owned(),
            ));
        };
        (vec![Edit::between(before.text(), after.text())], after)
    };
    keeps_probabilities(before, &after, goal)?;
    keeps_tokens(before, &after, goal)?;
    adds_no_left_recursion(before, &after)?;
    let effect = match goal {
        Goal::Rewrite(rewrite) if rewrite.is_narrowed => effect::of_narrowing(before, &after)?,
        _ if goal.keeps_language() => effect::of_precedence(before, &after),
        _ => Effect::Same,
    };
    Ok(Verified { edits, text: after.own_text().to_owned(), effect })
}

/// Each probability must stay with its alternative.
fn keeps_probabilities(before: &Document, after: &Document, goal: Goal) -> Result<(), Refusal> {
    let all = |document: &Document| {
        let kept = document.file.weights.iter().filter(|weight| {
            !matches!(goal, Goal::Edit(Intent::Delete(name)) if document.file.rule_name(weight.rule) == name)
        });
        kept.map(|weight| (weight.alternative, weight.value)).collect::<Vec<_>>()
    };
    if all(before) == all(after) { Ok(()) } else { Err(Refusal::loses_probabilities()) }
}

fn adds_no_left_recursion(before: &Document, after: &Document) -> Result<(), Refusal> {
    let HeldTo::NoLeftRecursion(tool) = before.format.held_to else { return Ok(()) };
    let recurs = |document: &Document| {
        document.context_free().is_some_and(|cf| !cf.plain_left_recursion().groups().is_empty())
    };
    if recurs(after) && !recurs(before) {
        return Err(Refusal::Unsuitable(format!(
            "the result would have left recursion, which {tool} refuses"
        )));
    }
    Ok(())
}

/// A token that comes or goes can change how any text is cut.
fn keeps_tokens(before: &Document, after: &Document, goal: Goal) -> Result<(), Refusal> {
    let may_change = !goal.keeps_language() || matches!(goal, Goal::Edit(Intent::Rename { .. }));
    if may_change
        || before.rules().and_then(Rules::token_list) == after.rules().and_then(Rules::token_list)
    {
        return Ok(());
    }
    Err(Refusal::Unsuitable(
        "the result would lack a token, and so the lexer might cut a text differently".to_owned(),
    ))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    AsMeant,
    /// As meant, but with a new warning that it could be read otherwise.
    Doubtful,
    Wrong,
}

struct Check<'a> {
    before: &'a Document,
    goal: Goal<'a>,
    expected: Structure<'a>,
}

impl Check<'_> {
    fn reading_of(&self, after: &Document) -> Reading {
        let before = self.before;
        let doubts = |document: &Document| {
            let problems = document.file.problems.iter();
            problems.filter(|problem| problem.kind == ProblemKind::Unclear).count()
        };
        let errors = |document: &Document| document.file.problems.len() - doubts(document);
        let keeps = |kind| {
            before.file.directives_of(kind).count() == after.file.directives_of(kind).count()
        };
        // The rewrite of a file that is never edited is a new file, which has only the grammar.
        let keeps_claims = !before.is_editable() || CLAIMS.into_iter().all(keeps);
        let is_whole = errors(after) <= errors(before) && keeps_claims;
        if !is_whole || !is_as_meant(before, after, self.goal, &self.expected) {
            Reading::Wrong
        } else if doubts(after) > doubts(before) {
            Reading::Doubtful
        } else {
            Reading::AsMeant
        }
    }

    /// The text with the pins that it takes to be read as meant.
    fn pinned(&self, mut after: Document) -> Option<Document> {
        let mut reading = self.reading_of(&after);
        // One pin can bring out what an earlier one has to mend, so each gets a second turn.
        for pin in Pin::ALL.into_iter().chain(Pin::ALL) {
            if reading == Reading::AsMeant {
                break;
            }
            let edits =
                pin.edits(self.before, &after, &self.expected, reading == Reading::Doubtful);
            if !edits.is_empty() {
                after = self.before.sibling(&apply_edits(after.text(), &edits));
                reading = self.reading_of(&after);
            }
        }
        // A doubt that no pin removes gets its warning, and so is not silent.
        (reading != Reading::Wrong).then_some(after)
    }
}

fn is_as_meant<'a>(
    before: &Document,
    after: &'a Document,
    goal: Goal<'a>,
    expected: &Structure<'a>,
) -> bool {
    if before.automaton().is_some() {
        return is_same_machine(before, after, goal);
    }
    let mut found = Structure::of(after);
    match goal {
        Goal::Edit(Intent::Extract(name)) => {
            let [only] = &found.remove(name)[..] else { return false };
            found.substitute(name, &only.body);
            found == *expected
        }
        Goal::Edit(Intent::SameLanguages) => {
            // A definition that reads the same uses only ones that are equal, and so is equal too.
            let is_new = |name| !expected.productions().any(|production| production.defines(name));
            let is_equal =
                |name| is_proved_equal(&before.starting_from(name), &after.starting_from(name));
            (found.start, found.alphabet) == (expected.start, expected.alphabet)
                && expected
                    .changed_rules(&found)
                    .into_iter()
                    .all(|name| is_new(name) || is_equal(name))
        }
        _ => found == *expected,
    }
}

/// States and symbols are numbered by their first use, so two texts of one machine compare equal.
fn is_same_machine(before: &Document, after: &Document, goal: Goal) -> bool {
    let (Some(before), Some(after)) = (before.automaton(), after.automaton()) else { return false };
    let mut states = before.states.clone();
    if let Goal::Edit(Intent::Rename { old, new }) = goal {
        for state in states.iter_mut().filter(|state| *state == old) {
            state.clone_from(new);
        }
    }
    states == after.states
        && before.machine == after.machine
        && before.letters == after.letters
        && before.input == after.input
}
