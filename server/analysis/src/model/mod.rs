//! What a file is: its kind, its grammar, expressions or machine, and the facts about them.

pub(crate) mod alphabet;
pub(crate) mod atoms;
pub(crate) mod definitions;
pub(crate) mod document;
pub(crate) mod grammar;
pub(crate) mod input;
pub(crate) mod look_alikes;
pub(crate) mod machine;
pub(crate) mod pattern;
pub(crate) mod refusal;
pub(crate) mod regular;
pub(crate) mod settings;
pub(crate) mod tokeniser;
