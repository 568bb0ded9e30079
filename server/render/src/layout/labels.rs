//! Finds each label a place beside its edge.

use rustc_hash::FxHashMap;

use super::columns::GAP;
use super::figure::Arrow;
use super::geometry::{Outline, Point, Rect, point};

const CELL: f64 = 32.0;
/// The places along an edge, in the order tried.
const SHARES: [f64; 9] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];

/// What is taken so far.
pub(super) struct Room {
    boxes: Vec<Rect>,
    samples: Vec<Vec<Point>>,
    /// The samples in each cell of a grid, with their arrows.
    cells: FxHashMap<[i64; 2], Vec<(usize, Point)>>,
}

fn cell(p: Point) -> [i64; 2] {
    [p.x, p.y].map(|value| (value / CELL).floor() as i64)
}

impl Room {
    pub fn new(nodes: &[Outline], arrows: &[Arrow]) -> Room {
        let labels = arrows.iter().filter_map(|arrow| Some(arrow.label.as_ref()?.0));
        let heads = arrows.iter().map(|arrow| Rect::around(arrow.parts().1).grown(-1.0));
        let boxes = nodes.iter().map(|node| node.rect).chain(labels).chain(heads).collect();
        let samples: Vec<Vec<Point>> =
            arrows.iter().map(|arrow| arrow.curve.samples(3.0)).collect();
        let mut cells: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (arrow, points) in samples.iter().enumerate() {
            for &p in points {
                cells.entry(cell(p)).or_default().push((arrow, p));
            }
        }
        Room { boxes, samples, cells }
    }

    /// A place to which its own arrow is clearly the nearest.
    pub fn take(&mut self, arrow: usize, half: Point) -> Option<Rect> {
        let points = &self.samples[arrow];
        let mut places = Vec::new();
        for share in SHARES {
            let at = ((points.len() - 1) as f64 * share) as usize;
            let normal = (points[at + 1] - points[at]).unit().turned();
            let normal = if normal.y > 0.0 { normal * -1.0 } else { normal };
            let reach =
                normal.x.abs() * (half.x + GAP - 1.0) + normal.y.abs() * (half.y + GAP - 1.0);
            places.extend(
                [reach, -reach].map(|reach| Rect { centre: points[at] + normal * reach, half }),
            );
        }
        // At a bend, a wide label can end up far from the line.
        places.retain(|place| points.iter().any(|&p| place.grown(GAP + 1.5).holds(p)));
        // Two long labels side by side would read as one line.
        let aloof = point((half.x / 2.0).min(24.0), 0.0);
        let is_aloof = |place: &Rect| {
            let wider = Rect { half: place.half + aloof, ..*place };
            !self.boxes.iter().any(|other| other.meets(wider))
        };
        places.sort_by_cached_key(|place| !is_aloof(place));
        let found = [10.0, GAP + 2.0].into_iter().find_map(|margin| {
            places.iter().copied().find(|&place| self.is_free(place, arrow, margin))
        })?;
        self.boxes.push(found);
        Some(found)
    }

    fn is_free(&self, place: Rect, own: usize, margin: f64) -> bool {
        let [low, high] = place.grown(margin).corners().map(cell);
        let cells = (low[0]..=high[0]).flat_map(|x| (low[1]..=high[1]).map(move |y| [x, y]));
        let mut near = cells.filter_map(|cell| self.cells.get(&cell)).flatten();
        !self.boxes.iter().any(|other| other.meets(place.grown(margin / 2.0 - 2.0)))
            && near
                .all(|&(arrow, p)| !place.grown(if arrow == own { 1.5 } else { margin }).holds(p))
    }
}
