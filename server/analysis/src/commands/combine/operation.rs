//! The closure operations by name.

use sentential_theory::joining::Joint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Concat,
    Star,
    Plus,
    Reverse,
    Intersection,
    Complement,
}

impl Operation {
    pub const ALL: [(Operation, &'static str); 7] = [
        (Self::Union, "union"),
        (Self::Concat, "concat"),
        (Self::Star, "star"),
        (Self::Plus, "plus"),
        (Self::Reverse, "reverse"),
        (Self::Intersection, "intersection"),
        (Self::Complement, "complement"),
    ];

    pub fn is_unary(self) -> bool {
        !matches!(self, Self::Union | Self::Concat | Self::Intersection)
    }

    /// Those that put their operands' productions side by side.
    pub(super) fn joint(self) -> Option<Joint> {
        match self {
            Self::Union => Some(Joint::Union),
            Self::Concat => Some(Joint::Concatenation),
            Self::Star => Some(Joint::Star),
            Self::Plus => Some(Joint::Plus),
            Self::Reverse | Self::Intersection | Self::Complement => None,
        }
    }
}
