//! What the declarations say, and which of two actions they prefer.

use std::cmp::Ordering;

use crate::lr::Winner;
use crate::{Lookahead, ProductionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
    /// Only a level is given, so a tie stays a conflict.
    Unstated,
}

/// A higher level binds tighter.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Precedence {
    pub terminals: Vec<Option<(usize, Associativity)>>,
    pub productions: Vec<Option<usize>>,
}

impl Precedence {
    /// What yacc's parser does in a cell that has these reductions, in order, and perhaps a shift.
    /// Where precedence does not decide, it shifts, or else takes the first reduction. But Bison splits
    /// states as if a tie without associativity went to the reduction, and so it does here.
    pub fn winner(
        &self,
        lookahead: Lookahead,
        shifts: bool,
        reductions: &[ProductionId],
    ) -> Option<Winner> {
        if !shifts {
            return reductions.first().map(|&id| Winner::Reduce(id));
        }
        let is_ranked =
            lookahead.is_some_and(|t| self.terminals.get(t.index()).is_some_and(Option::is_some));
        let mut first = None;
        for &id in reductions {
            match self.weigh(id, lookahead) {
                Kept { shift: true, reduction: false } => {}
                Kept { shift: true, reduction: true } if !is_ranked || self.level(id).is_none() => {
                    first = first.or(Some(id))
                }
                Kept { reduction: true, .. } => {
                    return Some(Winner::Reduce(first.unwrap_or(id)));
                }
                Kept { shift: false, reduction: false } => return Some(Winner::Error),
            }
        }
        Some(Winner::Shift)
    }

    fn level(&self, production: ProductionId) -> Option<usize> {
        self.productions.get(production.index()).copied().flatten()
    }

    /// Which of a reduction and the shift of the lookahead stay. Both do if either has no level.
    pub(super) fn weigh(&self, reduce: ProductionId, lookahead: Lookahead) -> Kept {
        let of_terminal = lookahead.and_then(|t| *self.terminals.get(t.index())?);
        let of_production = self.level(reduce);
        let (Some((level, associativity)), Some(of_production)) = (of_terminal, of_production)
        else {
            return Kept { shift: true, reduction: true };
        };
        match (level.cmp(&of_production), associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => {
                Kept { shift: true, reduction: false }
            }
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => {
                Kept { shift: false, reduction: true }
            }
            (_, Associativity::Neither) => Kept { shift: false, reduction: false },
            (_, Associativity::Unstated) => Kept { shift: true, reduction: true },
        }
    }
}

/// The actions of a shift/reduce conflict that stay in the table.
pub(super) struct Kept {
    pub shift: bool,
    pub reduction: bool,
}
