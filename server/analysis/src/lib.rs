//! A document's diagnostics, hovers and edits, as plain data. Internal to Sentential.
//!
//! The command line and the editor share this one path. It knows neither LSP nor files, and its
//! positions are byte offsets. Each fact about a document is computed when first asked for, once.

mod actions;
mod commands;
mod diagnostics;
mod edit;
mod ide;
mod language;
mod model;

pub use actions::action::{Action, ActionKind, Change};
pub use commands::combine::Operation;
pub use commands::convert::target::Target;
pub use commands::info::Section;
pub use commands::show::views::{Preview, Request, View};
pub use commands::trace::Method;
pub use diagnostics::diagnostic::{Diagnostic, QuickFix, Severity};
pub use diagnostics::focus::Focus;
pub use diagnostics::registry::{RULES, Rule, Stage, rule_for};
pub use edit::rewrite::apply::RewriteResult;
pub use edit::rewrite::forms::Form;
pub use edit::verify::Verified;
pub use ide::colours::Colour;
pub use ide::completion::{Completion, CompletionKind};
pub use ide::hover::Hover;
pub use ide::navigation::{Definition, Occurrence, Status};
pub use ide::witnesses::Lead;
pub use language::compare::Compared;
pub use language::trial::{Detail, Outcome, Trial};
pub use language::words::{Listing, Wanted};
pub use model::document::Document;
pub use model::grammar::verdict::LrKind;
pub use model::refusal::Refusal;
pub use model::settings::{Requirement, Settings};
pub use sentential_render::prose::counted;
pub use sentential_render::{Json, Medium, Page};
pub use sentential_syntax::ast::Likelihood;
pub use sentential_syntax::{Dialect, Edit, MAX_FILE_SIZE, Span, apply_edits, did_you_mean};
pub use sentential_theory::Cancel;
