//! Text to syntax. Internal to Sentential: nothing here is a stable interface.
//!
//! Reading never fails: whatever cannot be read becomes a [`Problem`], and the rest is kept. The
//! result depends on the text alone, never on the edits that led to it.

pub mod ast;
mod class;
mod directives;
mod encoding;
mod formats;
mod lexer;
mod limits;
mod literal;
mod names;
pub mod plain;
mod printer;
mod problem;
mod span;
mod suggest;
mod token;

pub use class::CharClass;
pub use encoding::Encoding;
pub use formats::cfg::brackets::spell_class;
pub use formats::cfg::patch::Patch;
pub use formats::companions::{Companions, Folder, Part};
pub use formats::format::{Claim, Editing, Format, HeldTo, Writer};
pub use formats::syntax::Syntax;
pub use formats::table::FORMATS;
pub use lexer::source::Source;
pub use limits::{MAX_FILE_SIZE, MAX_NESTING};
pub use literal::{QUOTES, quote};
pub use names::{distinct_words, word_for};
pub use printer::Printer;
pub use problem::{Fix, Problem, ProblemKind};
pub use span::{Edit, Span, apply_edits, line_end_of};
pub use suggest::{Dictionary, did_you_mean, is_slip, nearest};
pub use token::{Token, TokenKind};
