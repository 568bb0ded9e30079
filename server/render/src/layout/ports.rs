//! The heights at which edges meet a node, so that no two share a point.

use std::collections::BTreeMap;

use super::columns::Lanes;
use super::geometry::{Outline, point};

const SPACING: f64 = 10.0;
/// Between the outermost port and the top or bottom of the node.
const MARGIN: f64 = 3.0;

/// The height that an end of an edge would like.
struct Wish {
    height: f64,
    edge: usize,
    end: usize,
}

/// For each end of each edge, a point within its node. On each side they are in the order of the lanes.
pub(super) fn assign(nodes: &[Outline], edges: &mut [Lanes]) {
    let mut sides: BTreeMap<(usize, bool), Vec<Wish>> = BTreeMap::new();
    for (index, edge) in edges.iter().enumerate() {
        for (end, next) in [edge.points.first(), edge.points.last()].into_iter().enumerate() {
            let rect = nodes[edge.ends[end]].rect;
            let way = *next.unwrap_or(&nodes[edge.ends[1 - end]].rect.centre) - rect.centre;
            let height = way.y * (rect.half.y - 5.0) / (way.y.abs() + rect.half.y);
            sides.entry((edge.ends[end], way.x > 0.0)).or_default().push(Wish {
                height,
                edge: index,
                end,
            });
        }
    }
    for ((node, is_right), mut wishes) in sides {
        let Outline { rect, is_round } = nodes[node];
        let inset = if is_round { 0.0 } else { rect.half.x - 1.0 };
        wishes.sort_by(|a, b| a.height.total_cmp(&b.height));
        let heights = spread(wishes.iter().map(|wish| wish.height).collect(), rect.half.y - MARGIN);
        for (Wish { edge, end, .. }, height) in wishes.into_iter().zip(heights) {
            edges[edge].ports[end] =
                rect.centre + point(if is_right { inset } else { -inset }, height);
        }
    }
}

/// Moves sorted heights apart, within `reach` of the middle.
fn spread(mut heights: Vec<f64>, reach: f64) -> Vec<f64> {
    let spacing = SPACING.min(2.0 * reach / heights.len().saturating_sub(1).max(1) as f64);
    let mut least = -reach;
    for height in &mut heights {
        *height = height.max(least);
        least = *height + spacing;
    }
    let mut most = reach;
    for height in heights.iter_mut().rev() {
        *height = height.min(most);
        most = *height - spacing;
    }
    heights
}
