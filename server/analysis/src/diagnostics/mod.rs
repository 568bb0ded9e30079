//! Findings: a check for each, their registry, and the policy that decides which are shown.

pub(crate) mod backtracking;
pub(crate) mod checks;
pub(crate) mod diagnostic;
mod essence;
pub(crate) mod focus;
pub(crate) mod idle_precedence;
pub(crate) mod lexer_offer;
pub(crate) mod loops;
pub(crate) mod lr_causes;
pub(crate) mod policy;
pub(crate) mod registry;
pub(crate) mod requirements;
pub(crate) mod run;
pub(crate) mod unused_allow;

pub(crate) mod by_file;
pub(crate) mod idle_tokens;
pub(crate) mod losing_alternatives;
pub(crate) mod refused_loops;
