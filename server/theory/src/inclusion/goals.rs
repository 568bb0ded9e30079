//! The claims that the search has thought of, and the ways in which each might be proved.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::certificate::Reason;
use super::check::Step;
use crate::Body;

pub(super) struct Way {
    pub reason: Reason,
    /// Indexes of goals.
    pub premises: Vec<(usize, Step)>,
    /// How far down the search's list it puts its premises.
    pub penalty: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Progress {
    #[default]
    New,
    /// It has the ways that only cut it into parts.
    Cut,
    /// It has all its ways.
    Explored,
    False,
    /// By the way with this index.
    Proved(usize),
}

#[derive(Default)]
pub(super) struct Goal {
    pub ways: Vec<Way>,
    pub progress: Progress,
}

impl Goal {
    pub fn is_open(&self) -> bool {
        !matches!(self.progress, Progress::False | Progress::Proved(_))
    }

    pub fn proof(&self) -> Option<&Way> {
        if let Progress::Proved(way) = self.progress { Some(&self.ways[way]) } else { None }
    }
}

/// By the left side, and the number of the target. The first is the one to prove.
pub(super) type Goals = IndexMap<(Body, usize), Goal, FxBuildHasher>;
