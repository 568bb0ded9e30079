//! Text to syntax. Internal to Sentential: nothing here is a stable interface.
//!
//! Reading never fails: whatever cannot be read becomes a [`Problem`], and the rest is kept. The
//! result depends on the text alone, never on the edits that led to it.

pub mod automaton;
pub mod cfg;
mod class;
mod problem;
mod rx;
mod shapes;
mod source;
mod span;
mod suggest;
mod token;
mod tree;

pub use class::CharClass;
pub use problem::{Fix, Problem, ProblemKind};
pub use source::Source;
pub use span::{Edit, Span, apply_edits, line_end_of};
pub use suggest::{Dictionary, did_you_mean, is_slip, nearest};
pub use token::{Token, TokenKind};
