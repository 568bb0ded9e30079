//! Equality of grammars that are the same but for their names, and for rules that repeat others.
//!
//! # Why it is sound
//!
//! The nonterminals of both are put into classes, so that those of a class have the same bodies
//! once each nonterminal in them stands for its class. A tree of one member can then be copied for
//! any other, from the root down, so all members have one language. The grammars are equal if their
//! start symbols share a class.

use crate::{Budget, Exhausted, Grammar, Nonterminal, operations, rewrite};

pub(super) fn holds([a, b]: [&Grammar; 2], budget: &mut Budget) -> Result<bool, Exhausted> {
    let class = rewrite::equivalent_nonterminals(&operations::union(&[a, b]), budget)?;
    let start_of_b = Nonterminal::new(a.nonterminal_count() + b.start().index());
    Ok(class[a.start()] == class[start_of_b])
}
