//! Code actions: a file for each, and the list of those that apply at a place.

pub(crate) mod action;
pub(crate) mod disambiguate;
pub(crate) mod extract;
pub(crate) mod inline;
pub(crate) mod left_factor;
pub(crate) mod left_recursion;
pub(crate) mod list;
pub(crate) mod make_ll1;
mod plain_notation;
pub(crate) mod quick_fix;
pub(crate) mod registry;
pub(crate) mod resolve;
pub(crate) mod simplify;
pub(crate) mod site;
pub(crate) mod stratify;
pub(crate) mod switch_notation;
pub(crate) mod whole_grammar;
