//! Rewrites that keep the language, ε included. But for the textbook's methods, each is polynomial
//! in the grammar's size.

mod cnf;
mod corners;
mod draft;
mod epsilon;
mod expose;
mod factor;
mod gnf;
mod inline;
mod left_recursion;
mod merge;
mod misfits;
mod plan;
mod regular;
mod simplify;
mod stratify;
mod subsets;
mod unit;

pub use cnf::{is_cnf, is_cnf_body, is_cnf_with_new_start, to_cnf, to_cnf_with_new_start};
pub use factor::{is_left_factored, left_factor, left_factor_one, toward_ll1};
pub use gnf::{is_gnf, is_gnf_body, to_gnf};
pub use inline::inline;
pub use left_recursion::{is_left_recursive, remove_left_recursion, remove_left_recursion_at};
pub use merge::equivalent_nonterminals;
pub use misfits::misfits;
pub use plan::{Origin, Plan, Rewritten, Stage};
pub use regular::{is_regular_body, is_strictly_regular, to_automaton, to_regular};
pub use simplify::{
    is_epsilon_free, is_reduced, is_unit_free, remove_epsilon, remove_units, remove_useless,
    without_cycles,
};
pub use stratify::{Stratum, open_ends, stratify};
