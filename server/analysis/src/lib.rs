//! A document's diagnostics, hovers and edits, as plain data. Internal to Sentential.
//!
//! The command line and the editor share this one path. It knows neither LSP nor files, and its
//! positions are byte offsets. Each fact about a document is computed when first asked for, once.
//!
//! Each module imports only those before it: `model`, `language`, `edit`, `diagnostics`, `actions`,
//! `commands`, `ide`.

mod actions;
mod commands;
mod diagnostics;
mod edit;
mod ide;
mod language;
mod model;

pub use actions::action::{Action, ActionKind, Change};
pub use actions::list::{ReadyFix, list_actions, ready_fixes};
pub use actions::resolve::resolve_action;
pub use commands::combine::files::combine_files;
pub use commands::combine::operation::Operation;
pub use commands::convert::kinds::{Approach, Target};
pub use commands::convert::target::convert_to;
pub use commands::fix::safe_fixes;
pub use commands::format::format_file;
pub use commands::grade::fingerprint::Fingerprint;
pub use commands::grade::judge::{Answer, Grader, Judgement};
pub use commands::grade::sheet::{Graded, sheet_json, sheet_page};
pub use commands::info::{Section, info_text};
pub use commands::info_json::info_json;
pub use commands::outline::{Definition, check_start, locate, outline_of};
pub use commands::show::refutation::Lemma;
pub use commands::show::report::{Preview, overview_of, preview_of, show_view};
pub use commands::show::views::{Request, View};
pub use commands::steps::rewrite_steps;
pub use commands::trace::{Method, trace_parser};
pub use diagnostics::by_file::{by_file, own_findings};
pub use diagnostics::diagnostic::{Diagnostic, QuickFix};
pub use diagnostics::focus::Focus;
pub use diagnostics::registry::{RULES, Rule, Stage, rule_for};
pub use diagnostics::run::{find_diagnostics, reading_problems};
pub use edit::action_id::{ActionId, Refactoring};
pub use edit::rewrite::apply::{RewriteResult, rewrite_by, rewrite_to};
pub use edit::rewrite::forms::Form;
pub use edit::verify::Verified;
pub use ide::colours::{Colour, colours_of};
pub use ide::completion::{Completion, CompletionKind, completions_at};
pub use ide::hover::{Hover, hover_at};
pub use ide::navigation::{
    Occurrence, Status, comment_blocks, hints_in, occurrences_at, status_of,
};
pub use ide::rename::{rename_at, renameable};
pub use ide::witnesses::{RememberedWitness, quick_diagnostics_after, witnesses_of};
pub use language::compare::{Compared, compare_files};
pub use language::derivation::{CheckedDerivation, check_derivation};
pub use language::forms::try_form;
pub use language::outcome::{Detail, Outcome};
pub use language::trial::Trial;
pub use language::words::{Listing, Wanted, list_words};
pub use model::document::Document;
pub use model::grammar::lr_kind::LrKind;
pub use model::refusal::{Controls, Refusal};
pub use model::settings::{Requirement, Settings, Severity};
pub use sentential_render::prose::counted;
pub use sentential_render::{Block, Inline, Json, Medium, Page, Spans};
pub use sentential_syntax::ast::{FileKind, Likelihood, Notation};
pub use sentential_syntax::{Claim, Companions, Editing, Encoding, FORMATS, Folder, Format, Part};
pub use sentential_syntax::{Edit, MAX_FILE_SIZE, Span, apply_edits, did_you_mean};
pub use sentential_theory::Cancel;
