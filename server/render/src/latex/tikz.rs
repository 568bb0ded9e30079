//! A graph's figure as TikZ.

use super::characters::code;
use crate::graph::{Graph, Shape};
use crate::layout::geometry::{Point, Rect};
use crate::layout::{Figure, LINE_HEIGHT};

/// The points for a pixel, at which a character of the typewriter font is as wide as in the figure.
const SCALE: f64 = 0.665;
/// TeX has no length above 16,383 points, and a smaller font cannot be read anyway.
const MAX_PIXELS: f64 = 20_000.0;

/// `None` if there is no figure that TeX can hold.
pub(super) fn picture(graph: &Graph) -> Option<String> {
    let figure = graph.figure()?;
    let bounds = figure.bounds();
    if 2.0 * bounds.half.x.max(bounds.half.y) > MAX_PIXELS {
        return None;
    }
    let lines: String =
        commands(graph, &figure, bounds.centre).iter().map(|line| format!("  {line};\n")).collect();
    Some(format!(
        "\\begin{{center}}\n\\begin{{adjustbox}}{{max width=\\linewidth, max totalheight=.9\\textheight}}\n\
         \\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, inner sep=0pt, font=\\fontsize{{10}}{{10}}\\selectfont]\n\
         {lines}\\end{{tikzpicture}}\n\\end{{adjustbox}}\n\\end{{center}}\n"
    ))
}

fn commands(graph: &Graph, figure: &Figure, origin: Point) -> Vec<String> {
    let place = |p: Point| format!("({:.1}, {:.1})", p.x - origin.x, p.y - origin.y);
    let ellipse = |Rect { centre, half }: Rect| {
        format!("\\draw {} ellipse[x radius={:.1}, y radius={:.1}]", place(centre), half.x, half.y)
    };
    let text = |rect: Rect, label: &str, is_flush: bool| -> Vec<String> {
        let top = rect.centre.y + 4.5
            - label.lines().count().saturating_sub(1) as f64 * LINE_HEIGHT / 2.0;
        let (anchor, x) = if is_flush {
            ("base west", rect.corners()[0].x + 10.0)
        } else {
            ("base", rect.centre.x)
        };
        let line = |(index, line): (usize, &str)| {
            format!(
                "\\node[anchor={anchor}] at {} {{{}}}",
                place(Point { x, y: top + index as f64 * LINE_HEIGHT }),
                code(line)
            )
        };
        label.lines().enumerate().map(line).collect()
    };
    let mut commands = Vec::new();
    for (outline, (label, shape)) in figure.nodes.iter().zip(&graph.nodes) {
        let rect = outline.rect;
        let [low, high] = rect.corners().map(place);
        commands.push(match shape {
            Shape::State | Shape::Accepting => ellipse(rect),
            Shape::Box => format!("\\draw[rounded corners=2pt] {low} rectangle {high}"),
            Shape::Marked => {
                format!("\\draw[rounded corners=2pt, very thick, dashed] {low} rectangle {high}")
            }
        });
        commands.extend((*shape == Shape::Accepting).then(|| ellipse(rect.grown(-4.0))));
        commands.extend(text(rect, label, label.contains('\n')));
    }
    for arrow in &figure.arrows {
        let (line, head) = arrow.parts();
        let piece = |&[_, b, c, d]: &[Point; 4]| {
            format!(" .. controls {} and {} .. {}", place(b), place(c), place(d))
        };
        commands.push(format!(
            "\\draw {}{}",
            place(line.0[0][0]),
            line.0.iter().map(piece).collect::<String>()
        ));
        commands.push(format!("\\fill {} -- cycle", head.map(place).join(" -- ")));
        commands.extend(arrow.label.iter().flat_map(|(rect, label)| text(*rect, label, false)));
    }
    commands
}
