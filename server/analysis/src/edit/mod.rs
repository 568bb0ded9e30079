//! The one way to an edit that claims to keep the language.
//!
//! Rewrites, quick fixes, refactorings, `--fix`, rename and `fmt` all hand their edits to [`verify`],
//! with what they mean by them. Nothing else can make a [`Verified`], and nothing else is written to
//! a file or offered as keeping its language.

mod effect;
mod intent;
mod pins;
mod structure;
mod verify;

pub(crate) use effect::{Effect, lost_example};
pub(crate) use intent::{Goal, Intent, Rewrite, check_sentences};
pub use verify::Verified;
pub(crate) use verify::{Pinning, verify};
