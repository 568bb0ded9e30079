//! The kinds of proof that a grammar is unambiguous.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    Ll1,
    Lalr1,
    Lr1,
    /// LR(k), for a k above 1.
    Lr(usize),
    /// The grammar of the reversed sentences is LR(1).
    Reversed,
    /// The language is finite, and the overlap test is exact.
    Finite,
    /// No rule embeds itself, so the overlap test is exact.
    Regular,
    Overlap,
    Noncanonical,
}
