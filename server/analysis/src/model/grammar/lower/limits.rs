//! The limits on the size of a grammar.

use sentential_render::prose::number;
use sentential_syntax::ast::{File, ItemKind, Notation};
use sentential_syntax::{Problem, Span};

use crate::model::grammar::model::Model;

/// The most cells, nonterminals times terminals, in the tables of FIRST and FOLLOW.
const MAX_SET_CELLS: u64 = 4_000_000_000;

/// Each alternative has such a set too, and a rule may have one alternative for each terminal.
const MAX_TERMINALS: u64 = 250_000;

/// A count makes that many helpers or symbols.
const MAX_COUNTS: u64 = 500_000;

/// Each makes a helper or two, and thousands of bytes of facts. The largest real grammars have a few thousand.
const MAX_OPERATORS: u64 = 100_000;

fn within(amount: u64, limit: u64, what: &str) -> Result<(), Problem> {
    if amount <= limit {
        Ok(())
    } else {
        Err(Problem::limit(Span::at(0), format!("{what} the limit of {}", number(limit))))
    }
}

pub(crate) fn within_limits(model: Model) -> Result<Model, Problem> {
    let nonterminals = model.nonterminals.0.len() as u64;
    let terminals = model.terminals.len() as u64;
    within(
        nonterminals * terminals,
        MAX_SET_CELLS,
        "the number of nonterminals times that of terminals is above",
    )?;
    within(terminals, MAX_TERMINALS, "there are more different terminals than")?;
    Ok(model)
}

pub(crate) fn check_operators(file: &File) -> Result<(), Problem> {
    if file.notation == Notation::Bnf {
        return Ok(());
    }
    let mut counts = 0;
    let mut operators = 0;
    for item in file.items() {
        let most = match &item.kind {
            ItemKind::Repeat { min, max, .. } => max.unwrap_or(*min),
            ItemKind::List(list) => list.max.unwrap_or(list.min),
            _ => 0,
        };
        counts += u64::from(most).saturating_sub(1);
        operators += u64::from(match &item.kind {
            ItemKind::Group(alternatives) => alternatives.len() > 1,
            ItemKind::Repeat { .. } | ItemKind::List(_) | ItemKind::Exception(_) => true,
            _ => false,
        });
    }
    within(
        operators,
        MAX_OPERATORS,
        "there are more repetitions, options and choices in brackets than",
    )?;
    within(counts, MAX_COUNTS, "the counts in this file add up to more than")
}
