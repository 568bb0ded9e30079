//! Sets of lookaheads.

use smallvec::SmallVec;

use crate::Terminal;

/// A terminal, or `None` for the end of input.
pub type Lookahead = Option<Terminal>;

/// A bit set that grows on demand. Bit 0 is the end of input. An LR table has tens of thousands of
/// these, so up to 127 terminals, which is enough for most programming languages, need no allocation.
#[derive(Debug)]
pub struct TerminalSet(SmallVec<[u64; 2]>);

impl Default for TerminalSet {
    fn default() -> Self {
        Self(SmallVec::from_buf([0; 2]))
    }
}

/// The index of the word, and the bit in it.
fn place(lookahead: Lookahead) -> (usize, u64) {
    let bit = lookahead.map_or(0, |t| t.index() + 1);
    (bit / 64, 1 << (bit % 64))
}

impl TerminalSet {
    #[inline]
    fn grow(&mut self, words: usize) {
        if self.0.len() < words {
            self.0.reserve_exact(words - self.0.len());
            self.0.resize(words, 0);
        }
    }

    pub fn insert(&mut self, lookahead: Lookahead) {
        let (word, bit) = place(lookahead);
        self.grow(word + 1);
        self.0[word] |= bit;
    }

    pub fn contains(&self, lookahead: Lookahead) -> bool {
        let (word, bit) = place(lookahead);
        self.0.get(word).is_some_and(|word| word & bit != 0)
    }

    #[inline]
    pub fn add_all(&mut self, other: &Self) {
        if let ([a, b], [c, d]) = (&mut self.0[..], &other.0[..]) {
            *a |= c;
            *b |= d;
        } else {
            self.grow(other.0.len());
            for (bits, other) in self.0.iter_mut().zip(&other.0) {
                *bits |= other;
            }
        }
    }

    pub fn remove_all(&mut self, other: &Self) {
        for (bits, other) in self.0.iter_mut().zip(&other.0) {
            *bits &= !other;
        }
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(bits, other)| bits & other).collect())
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(bits, other)| bits & other != 0)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        let padded = other.0.iter().chain(std::iter::repeat(&0));
        self.0.iter().zip(padded).all(|(bits, other)| bits & !other == 0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The terminals in order, and then the end of input.
    pub fn iter(&self) -> impl Iterator<Item = Lookahead> + '_ {
        let bits = self.0.iter().enumerate().flat_map(|(i, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * i + rest.trailing_zeros() as usize)
        });
        let terminals = bits.filter_map(|bit| bit.checked_sub(1));
        terminals.map(|i| Some(Terminal::new(i))).chain(self.contains(None).then_some(None))
    }
}

/// The derived one would copy word by word.
impl Clone for TerminalSet {
    fn clone(&self) -> Self {
        match self.0[..] {
            [a, b] => Self(SmallVec::from_buf([a, b])),
            _ => Self(SmallVec::from_slice(&self.0)),
        }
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
        for lookahead in lookaheads {
            set.insert(lookahead);
        }
        set
    }
}

#[cfg(test)]
#[test]
fn agrees_with_an_ordered_set() {
    use std::collections::BTreeSet;
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..500 {
        let [a, b]: [BTreeSet<Lookahead>; 2] = [(); 2].map(|()| {
            let bound = rng.usize(1..300);
            (0..rng.usize(..12))
                .map(|_| rng.usize(..bound).checked_sub(1).map(Terminal::new))
                .collect()
        });
        let [x, y]: [TerminalSet; 2] = [&a, &b].map(|set| set.iter().copied().collect());
        let mut union = x.clone();
        let mut difference = x.clone();
        union.add_all(&y);
        difference.remove_all(&y);
        let listed = [&union, &difference, &x.intersection(&y)]
            .map(|set| set.iter().collect::<BTreeSet<_>>());
        assert_eq!(listed, [&a | &b, &a - &b, &a & &b]);
        assert_eq!((x.len(), x.is_empty(), x == y), (a.len(), a.is_empty(), a == b));
        assert_eq!((x.intersects(&y), x.is_subset(&y)), (!a.is_disjoint(&b), a.is_subset(&b)));
    }
}
