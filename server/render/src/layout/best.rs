//! Tries a few layouts, and keeps the best.

use super::figure::Figure;
use super::{columns, ports, routes};
use crate::graph::Graph;

/// The steps of all tries together, counted as the square of the edges for each.
const WORK: usize = 100_000;
const MAX_TRIES: usize = 40;
/// These are enough if one is flawless.
const FEW_TRIES: usize = 4;

impl Graph {
    /// The best of a few orders of the edges, since the columns depend on those. `None` if the
    /// library fails on each.
    pub(crate) fn figure(&self) -> Option<Figure> {
        let tries = (WORK / self.edges.len().max(1).pow(2)).clamp(2, MAX_TRIES);
        let mut best: Option<(f64, Figure)> = None;
        for seed in 0..tries {
            let Some(mut plan) = columns::plan(self, seed as u64) else { continue };
            ports::assign(&plan.nodes, &mut plan.edges);
            let figure = routes::figure(self, &plan);
            let badness = figure.badness();
            if best.as_ref().is_none_or(|best| badness < best.0) {
                best = Some((badness, figure));
            }
            if seed == FEW_TRIES && best.as_ref().is_some_and(|(_, best)| best.flaws() == 0) {
                break;
            }
        }
        best.map(|best| best.1)
    }
}
