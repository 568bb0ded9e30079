//! The names in a file, each stored once.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A nonterminal's name without its angle brackets, or a terminal's text without its quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub(crate) u32);

impl Name {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default)]
pub struct Names(IndexSet<Box<str>, FxBuildHasher>);

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        self.get(text).unwrap_or_else(|| Name(self.0.insert_full(text.into()).0 as u32))
    }

    pub fn get(&self, text: &str) -> Option<Name> {
        self.0.get_index_of(text).map(|index| Name(index as u32))
    }

    /// These names alone, numbered in this order.
    pub(crate) fn picked(self, order: &[Name]) -> Names {
        let mut texts = Vec::from_iter(self.0);
        Names(order.iter().map(|name| std::mem::take(&mut texts[name.index()])).collect())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }
}

impl std::ops::Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.0[name.index()]
    }
}
