//! What a comparison can come to.

use crate::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// The same rules, perhaps in normal form, but for their names.
    Renaming,
    /// Both are regular, with one minimal automaton.
    Regular,
    Bisimulation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal(Proof),
    /// A sentence of only the grammar with this index, and whether it is known to be a shortest one.
    Different {
        sentence: Vec<Terminal>,
        only_in: usize,
        is_shortest: bool,
    },
    Unknown {
        checked_length: Option<usize>,
    },
}
