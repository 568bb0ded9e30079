//! Sets of lookaheads.

use fixedbitset::FixedBitSet;

use crate::Terminal;

/// A terminal, or `None` for the end of input.
pub type Lookahead = Option<Terminal>;

/// A bit set that grows on demand, so that an empty one costs nothing. Bit 0 is the end of input.
#[derive(Clone, Debug, Default)]
pub struct TerminalSet(FixedBitSet);

fn bit(lookahead: Lookahead) -> usize {
    lookahead.map_or(0, |t| t.index() + 1)
}

impl TerminalSet {
    pub fn insert(&mut self, lookahead: Lookahead) {
        self.0.grow_and_insert(bit(lookahead));
    }

    pub fn contains(&self, lookahead: Lookahead) -> bool {
        self.0.contains(bit(lookahead))
    }

    pub fn add_all(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    pub fn remove_all(&mut self, other: &Self) {
        self.0.difference_with(&other.0);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.0.intersect_with(&other.0);
        both
    }

    pub fn intersects(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    /// The terminals in order, and then the end of input.
    pub fn iter(&self) -> impl Iterator<Item = Lookahead> + '_ {
        let terminals = self.0.ones().filter_map(|i| i.checked_sub(1));
        terminals.map(|i| Some(Terminal::new(i))).chain(self.contains(None).then_some(None))
    }
}

impl PartialEq for TerminalSet {
    fn eq(&self, other: &Self) -> bool {
        self.is_subset(other) && other.is_subset(self)
    }
}

impl FromIterator<Lookahead> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = Lookahead>>(lookaheads: I) -> Self {
        let mut set = Self::default();
        lookaheads.into_iter().for_each(|lookahead| set.insert(lookahead));
        set
    }
}
