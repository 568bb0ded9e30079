//! A graph with a place for everything.

use unicode_width::UnicodeWidthStr;

use super::geometry::{Curve, Outline, Point, Rect, cross, point};
use crate::canvas::CHAR_WIDTH;

pub(crate) const LINE_HEIGHT: f64 = 16.0;
const HEAD_LENGTH: f64 = 9.0;
/// Between the ends of two arrows. Nearer than this, a head covers the other.
pub(super) const APART: f64 = 7.0;

/// Half of the width and of the height.
pub(super) fn half_of(text: &str) -> Point {
    let width = text.lines().map(UnicodeWidthStr::width).max().unwrap_or(0);
    point(width as f64 * CHAR_WIDTH, text.lines().count() as f64 * LINE_HEIGHT) * 0.5
}

#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    /// It ends at the tip.
    pub curve: Curve,
    pub label: Option<(Rect, String)>,
}

impl Arrow {
    /// The line without its head, and the three corners of that.
    pub fn parts(&self) -> (Curve, [Point; 3]) {
        let tip = self.curve.end();
        let near = Outline {
            rect: Rect { centre: tip, half: Point::default() }.grown(HEAD_LENGTH),
            is_round: true,
        };
        let line = self.curve.clone().reversed().outside(near).reversed();
        let base = line.end();
        let wing = (tip - base).unit().turned() * 3.5;
        (line, [tip, base + wing, base - wing])
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Figure {
    /// One for each node of the graph.
    pub nodes: Vec<Outline>,
    pub arrows: Vec<Arrow>,
    /// How many edges have had to go in steps.
    pub stepped: usize,
}

impl Figure {
    pub fn bounds(&self) -> Rect {
        let labels = self.arrows.iter().filter_map(|arrow| Some(arrow.label.as_ref()?.0));
        let boxes = self.nodes.iter().map(|node| node.rect).chain(labels).flat_map(Rect::corners);
        Rect::around(boxes.chain(self.arrows.iter().flat_map(|arrow| arrow.curve.samples(12.0))))
    }

    pub fn crossings(&self) -> usize {
        let mut segments = Vec::new();
        for (index, arrow) in self.arrows.iter().enumerate() {
            for [a, b] in arrow.curve.segments() {
                segments.push(if a.x < b.x { (a, b, index) } else { (b, a, index) });
            }
        }
        segments.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let mut count = 0;
        for (at, &(a, b, own)) in segments.iter().enumerate() {
            let near = segments[at + 1..].iter().take_while(|other| other.0.x <= b.x);
            count += near.filter(|&&(c, d, other)| own != other && cross([a, b], [c, d])).count();
        }
        count
    }

    /// The pairs of ends that run together.
    pub fn crowded(&self) -> usize {
        let ends: Vec<Point> = self.arrows.iter().flat_map(|arrow| arrow.curve.ends()).collect();
        let mut count = 0;
        for (at, &end) in ends.iter().enumerate() {
            count += ends[..at].iter().filter(|&&other| (other - end).length() < APART).count();
        }
        count
    }

    pub fn flaws(&self) -> usize {
        self.crossings() + self.stepped + self.crowded()
    }

    /// The first flaw weighs as much as half as much area again.
    pub fn badness(&self) -> f64 {
        let half = self.bounds().half;
        (half.x * half.y) * (2.0 + self.flaws() as f64)
    }
}
