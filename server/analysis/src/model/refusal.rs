//! Why a job cannot be done.

use sentential_render::NoPicture;
use sentential_theory::Exhausted;

/// A `String` here is a phrase for the user, in their own symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A part of the file could not be read.
    HasErrors,
    NeedsGrammar,
    OnlyGrammarsAreRewritten,
    /// A step budget ended.
    Exhausted,
    /// A limit that no effort raises.
    Limit(String),
    /// The job does not apply to this file or this input.
    Unsuitable(String),
    /// A result was made, but did not pass its check.
    Unverified(String),
    /// A result was wrong in a way that no input explains.
    Bug(String),
    /// Of several files, the one with this index is the cause.
    InOperand(usize, Box<Refusal>),
}

/// What the front end calls the ways out of a refusal. This crate knows no flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Controls {
    /// What raises the budgets.
    pub effort: &'static str,
    /// What turns a file into a grammar.
    pub conversion: &'static str,
}

impl Default for Controls {
    fn default() -> Controls {
        Controls { effort: "more effort", conversion: "a conversion" }
    }
}

impl Refusal {
    pub(crate) fn loses_probabilities() -> Refusal {
        Refusal::Unsuitable("the result would lose the probabilities; remove them first".to_owned())
    }

    pub fn message(&self, controls: Controls) -> String {
        let Controls { effort, conversion } = controls;
        match self {
            Refusal::HasErrors => "the file has an error that must be fixed first".to_owned(),
            Refusal::NeedsGrammar => format!("this needs a grammar; {conversion} makes one"),
            Refusal::OnlyGrammarsAreRewritten => {
                format!("this rewrites grammars; {conversion} makes one of a regular definition")
            }
            Refusal::Exhausted => format!(
                "it is too large: the limit of its step budget was reached, which {effort} raises"
            ),
            Refusal::Limit(what) | Refusal::Unsuitable(what) | Refusal::Unverified(what) => {
                what.clone()
            }
            Refusal::Bug(what) => format!("{what}, which is a bug in Sentential"),
            Refusal::InOperand(index, cause) => {
                format!("in file {}, {}", index + 1, cause.message(controls))
            }
        }
    }
}

impl From<Exhausted> for Refusal {
    fn from(_: Exhausted) -> Refusal {
        Refusal::Exhausted
    }
}

impl From<NoPicture> for Refusal {
    fn from(cause: NoPicture) -> Refusal {
        Refusal::Unsuitable(cause.to_string())
    }
}
