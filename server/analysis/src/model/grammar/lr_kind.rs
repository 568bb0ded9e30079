//! The kinds of LR table.

/// The kinds of LR table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LrKind {
    Lr0,
    Slr1,
    Lalr1,
    /// Knuth's canonical construction.
    Lr1,
    /// LR(1) with its states merged wherever that makes no conflict.
    MinimalLr1,
    /// With its states merged wherever that changes no action of a yacc parser. A file asks for it.
    Ielr1,
}

impl LrKind {
    pub const ALL: [(LrKind, &'static str); 5] = [
        (Self::Lr0, "lr0"),
        (Self::Slr1, "slr1"),
        (Self::Lalr1, "lalr1"),
        (Self::Lr1, "lr1"),
        (Self::MinimalLr1, "minimal-lr1"),
    ];

    pub(crate) const COUNT: usize = Self::Ielr1 as usize + 1;

    /// Of the class of grammars whose tables of this kind have no conflict.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "LR(0)",
            Self::Slr1 => "SLR(1)",
            Self::Lalr1 => "LALR(1)",
            Self::Lr1 | Self::MinimalLr1 => "LR(1)",
            Self::Ielr1 => "IELR(1)",
        }
    }
}
