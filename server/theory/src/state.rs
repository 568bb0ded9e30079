//! The states of automata of all kinds.

use std::fmt;
use std::ops::{Deref, DerefMut, Index, IndexMut};

/// A state of one automaton, which has its states numbered from 0 without gaps. It means nothing in
/// another automaton, unless that says that it keeps the numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(u32);

impl StateId {
    /// The start of a DFA, and of an LR automaton.
    pub const FIRST: StateId = StateId(0);

    /// The budgets keep every automaton far below 2^32 states.
    pub const fn new(index: usize) -> StateId {
        StateId(index as u32)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The states of an automaton that has this many.
    pub fn all(
        count: usize,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone {
        (0..count).map(StateId::new)
    }
}

impl fmt::Display for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A value for each state of an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PerState<T>(pub Vec<T>);

impl<T> PerState<T> {
    pub fn filled(value: T, count: usize) -> Self
    where
        T: Clone,
    {
        PerState(vec![value; count])
    }

    /// Adds a state with this value.
    pub fn add(&mut self, value: T) -> StateId {
        self.0.push(value);
        StateId::new(self.0.len() - 1)
    }

    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<T> {
        StateId::all(self.0.len())
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (StateId, &T)> + Clone {
        self.ids().zip(&self.0)
    }
}

impl<T> Default for PerState<T> {
    fn default() -> Self {
        PerState(Vec::new())
    }
}

impl<T> FromIterator<T> for PerState<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        PerState(Vec::from_iter(values))
    }
}

impl<T> Index<StateId> for PerState<T> {
    type Output = T;

    fn index(&self, state: StateId) -> &T {
        &self.0[state.index()]
    }
}

impl<T> IndexMut<StateId> for PerState<T> {
    fn index_mut(&mut self, state: StateId) -> &mut T {
        &mut self.0[state.index()]
    }
}

/// For `len`, `iter` and the like. A bare number is still no index.
impl<T> Deref for PerState<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for PerState<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T> IntoIterator for PerState<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
