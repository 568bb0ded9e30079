//! Each diagnostic has a file of code here and, beside it, its page.

pub(crate) mod ambiguity_unknown;
pub(crate) mod ambiguous;
pub(crate) mod cycle;
pub(crate) mod dead_alternative;
pub(crate) mod dead_state;
pub(crate) mod duplicate_production;
pub(crate) mod empty_language;
pub(crate) mod equivalent_states;
pub(crate) mod exponential_backtracking;
pub(crate) mod failed_claim;
pub(crate) mod hierarchy_level;
pub(crate) mod ignored_space;
pub(crate) mod left_recursion;
pub(crate) mod limit_exceeded;
pub(crate) mod ll1_conflict;
pub(crate) mod lost_sentence;
pub(crate) mod lr_conflict;
pub(crate) mod missing_move;
pub(crate) mod nondeterminism;
pub(crate) mod opaque_part;
pub(crate) mod polynomial_backtracking;
pub(crate) mod recursive_definition;
pub(crate) mod shadowed_token;
pub(crate) mod syntax_error;
pub(crate) mod tool_rejects;
pub(crate) mod unclear_notation;
pub(crate) mod undefined_nonterminal;
pub(crate) mod undefined_state;
pub(crate) mod unproductive_nonterminal;
pub(crate) mod unreachable_nonterminal;
pub(crate) mod unreachable_state;

pub(crate) mod missing_eof;
pub(crate) mod unused_token;
