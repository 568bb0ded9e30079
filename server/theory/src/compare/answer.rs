//! What a comparison can come to.

use crate::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// The same rules, perhaps in normal form, but for their names.
    Renaming,
    /// Both are regular, with one minimal automaton.
    Regular,
    Bisimulation,
    /// Both are bounded, with the same counts.
    Bounded,
    /// Each lies within the other, by a checked certificate.
    Induction,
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
        /// The index of a grammar whose sentences are proved to be the other's too.
        included: Option<usize>,
    },
}
