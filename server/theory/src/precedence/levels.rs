//! What the declarations say, and which of two actions they prefer.

use std::cmp::Ordering;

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
    /// Which of a reduction and the shift of the lookahead stay. Both do if either has no level.
    pub(super) fn weigh(&self, reduce: ProductionId, lookahead: Lookahead) -> Kept {
        let of_terminal = lookahead.and_then(|t| *self.terminals.get(t.index())?);
        let of_production = self.productions.get(reduce.index()).copied().flatten();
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
