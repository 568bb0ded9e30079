//! A graph's figure as SVG.

use crate::canvas::{Canvas, escape};
use crate::graph::{Graph, Shape};
use crate::layout::LINE_HEIGHT;
use crate::layout::geometry::{Point, Rect, point};

pub(crate) fn draw(canvas: &mut Canvas, graph: &Graph) {
    let Some(figure) = graph.figure() else {
        return canvas.label(220.0, 12.0, "no layout was found; the DOT format has this graph");
    };
    let bounds = figure.bounds();
    let shift = point(8.0, 8.0) - bounds.corners()[0];
    canvas.cover(2.0 * bounds.half.x + 8.0, 2.0 * bounds.half.y + 8.0);
    let place = |p: &Point| format!("{:.1} {:.1}", p.x + shift.x, p.y + shift.y);
    for arrow in &figure.arrows {
        let (line, head) = arrow.parts();
        let pieces: String = line
            .0
            .iter()
            .map(|[_, b, c, d]| format!("C{} {} {}", place(b), place(c), place(d)))
            .collect();
        let [tip, left, right] = head.each_ref().map(place);
        canvas.content += &format!(
            "<path d=\"M{}{pieces}\"/><path class=\"head\" d=\"M{tip}L{left}L{right}Z\"/>",
            place(&line.0[0][0])
        );
        if let Some((rect, label)) = &arrow.label {
            canvas.content += &text(rect.centre + shift, None, label);
        }
    }
    for (outline, (label, shape)) in figure.nodes.iter().zip(&graph.nodes) {
        let rect = Rect { centre: outline.rect.centre + shift, ..outline.rect };
        canvas.content += &match shape {
            Shape::State => ellipse(rect),
            Shape::Accepting => ellipse(rect) + &ellipse(rect.grown(-4.0)),
            Shape::Box => boxed(rect, "node"),
            Shape::Marked => boxed(rect, "marked"),
        };
        let left = label.contains('\n').then_some(rect.corners()[0].x + 10.0);
        canvas.content += &text(rect.centre, left, label);
    }
}

fn ellipse(Rect { centre, half }: Rect) -> String {
    format!(
        "<ellipse cx=\"{:.1}\" cy=\"{:.1}\" rx=\"{:.1}\" ry=\"{:.1}\"/>",
        centre.x, centre.y, half.x, half.y
    )
}

fn boxed(rect: Rect, class: &str) -> String {
    let (corner, size) = (rect.corners()[0], rect.half * 2.0);
    format!(
        "<rect class=\"{class}\" x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"4\"/>",
        corner.x, corner.y, size.x, size.y
    )
}

/// The lines are centred, unless they have a left margin.
fn text(centre: Point, left: Option<f64>, label: &str) -> String {
    let top = centre.y + 4.5 - label.lines().count().saturating_sub(1) as f64 * LINE_HEIGHT / 2.0;
    let class = if left.is_some() { " class=\"left\"" } else { "" };
    let line = |(index, line): (usize, &str)| {
        format!(
            "<text{class} x=\"{:.1}\" y=\"{:.1}\">{}</text>",
            left.unwrap_or(centre.x),
            top + index as f64 * LINE_HEIGHT,
            escape(line)
        )
    };
    label.lines().enumerate().map(line).collect()
}
