//! A document's diagnostics, hovers and edits, as plain data. Internal to Sentential.
//!
//! The command line and the editor share this one path. It knows neither LSP nor files, and its
//! positions are byte offsets. Each fact about a document is computed when first asked for, once.

mod action;
mod alphabet;
mod atoms;
pub mod cfg;
mod claims;
mod convert;
mod diagnostic;
pub mod diagnostics;
mod document;
mod drawing;
mod edit;
mod features;
mod hover;
mod json;
mod language;
mod machine;
mod names;
mod outline;
mod page;
mod prose;
mod reading;
mod rx;
mod sentences;
mod settings;
mod views;

pub use action::{Action, ActionKind, Change};
pub use convert::Target;
pub use diagnostic::{Diagnostic, QuickFix, Severity};
pub use document::Document;
pub use edit::Verified;
pub use features::{Lead, Section};
pub use hover::Hover;
pub use json::Json;
pub use language::{Compared, Listing, Operation, Wanted};
pub use outline::{Colour, Completion, CompletionKind, Definition, Occurrence, Status};
pub use page::{Medium, Page};
pub use prose::counted;
pub use sentences::{Detail, Outcome, Trial};
pub use sentential_syntax::cfg::{Dialect, Likelihood, MAX_FILE_SIZE};
pub use sentential_syntax::{Edit, Span, apply_edits, did_you_mean};
pub use sentential_theory::Cancel;
pub use settings::{Requirement, Settings};
pub use views::{Preview, Request, View};

/// Why a job cannot be done, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(pub String);

impl Refusal {
    pub(crate) fn because<T>(reason: impl Into<String>) -> Result<T, Refusal> {
        Err(Refusal(reason.into()))
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

impl From<sentential_theory::Exhausted> for Refusal {
    fn from(_: sentential_theory::Exhausted) -> Refusal {
        Refusal(
            "it is too large: the limit of its step budget was reached, which `--effort` raises"
                .to_owned(),
        )
    }
}
