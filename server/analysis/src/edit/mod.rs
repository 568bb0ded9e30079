//! The one way to an edit that claims to keep the language.
//!
//! Rewrites, quick fixes, refactorings, `--fix`, rename and `fmt` all hand their edits to [`verify`],
//! with what they mean by them. Nothing else can make a [`Verified`], and nothing else is written to
//! a file or offered as keeping its language.

pub(crate) mod action_id;
pub(crate) mod effect;
pub(crate) mod intent;
pub(crate) mod operators;
pub(crate) mod pins;
pub(crate) mod plain;
pub(crate) mod rewrite;
pub(crate) mod structure;
pub(crate) mod text;
pub(crate) mod verify;
