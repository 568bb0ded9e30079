//! Graphs as SVG, laid out by `layout-rs` and drawn in the style of the other pictures.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use unicode_width::UnicodeWidthStr;

use crate::canvas::{CHAR_WIDTH, Canvas, escape};
use crate::graph::{Graph, Shape};
use crate::guard::unless_it_panics;

const LINE_HEIGHT: f64 = 16.0;

impl Graph {
    /// The library panics where it has put two points of an edge in one place. With a little more
    /// room for each node, they fall elsewhere.
    pub(crate) fn draw(&self, canvas: &mut Canvas) {
        for padding in [0.0, 3.0, 7.0, 13.0] {
            if let Some(drawn) = unless_it_panics(|| self.drawn(padding)) {
                *canvas = drawn;
                return;
            }
        }
        canvas.label(220.0, 12.0, "no layout was found; the DOT format has this graph");
    }

    fn drawn(&self, padding: f64) -> Canvas {
        let mut canvas = Canvas::default();
        let mut graph = VisualGraph::new(Orientation::LeftToRight);
        let mut add = |shape, size, marked: bool| {
            graph.add_node(Element::create(
                shape,
                StyleAttr { rounded: usize::from(marked), ..StyleAttr::simple() },
                Orientation::LeftToRight,
                size,
            ))
        };
        let mut handles = Vec::new();
        for (label, shape) in &self.nodes {
            let width = label.lines().map(UnicodeWidthStr::width).max().unwrap_or(0) as f64
                * CHAR_WIDTH
                + 20.0;
            let round = Point::new(width.max(40.0) + padding, 40.0 + padding);
            let square =
                Point::new(width, label.lines().count() as f64 * LINE_HEIGHT + 14.0 + padding);
            handles.push(match shape {
                Shape::State => add(ShapeKind::new_circle(label), round, false),
                Shape::Accepting => add(ShapeKind::new_double_circle(label), round, false),
                _ => add(ShapeKind::new_box(label), square, *shape == Shape::Marked),
            });
        }
        let entries: Vec<_> = self
            .starts
            .iter()
            .map(|&start| {
                (
                    add(ShapeKind::new_circle(""), Point::new(2.0, 2.0), false),
                    handles[start],
                    String::new(),
                )
            })
            .collect();
        for (from, to, label) in entries.into_iter().chain(
            self.edges
                .iter()
                .map(|(&(from, to), labels)| (handles[from], handles[to], Graph::label(labels))),
        ) {
            graph.add_edge(
                Arrow {
                    look: StyleAttr { font_size: EDGE_FONT, ..StyleAttr::simple() },
                    ..Arrow::simple(&label)
                },
                from,
                to,
            );
        }
        if !self.nodes.is_empty() {
            graph.do_it(false, false, false, &mut canvas);
        }
        canvas.content += &std::mem::take(&mut canvas.on_top);
        canvas
    }
}

/// The layout passes it back, which tells the label of an edge from that of a node.
const EDGE_FONT: usize = 12;

impl RenderBackend for Canvas {
    fn draw_rect(
        &mut self,
        at: Point,
        size: Point,
        look: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
        self.cover(at.x + size.x, at.y + size.y);
        let class = if look.rounded > 0 { "marked" } else { "node" };
        self.content.push_str(&format!(
            "<rect class=\"{class}\" x=\"{:.0}\" y=\"{:.0}\" width=\"{:.0}\" height=\"{:.0}\" \
             rx=\"4\"/>",
            at.x, at.y, size.x, size.y
        ));
    }

    fn draw_line(&mut self, from: Point, to: Point, _: &StyleAttr, _: Option<String>) {
        self.content.push_str(&format!(
            "<path d=\"M{:.0} {:.0}L{:.0} {:.0}\"/>",
            from.x, from.y, to.x, to.y
        ));
    }

    fn draw_circle(&mut self, at: Point, size: Point, _: &StyleAttr, _: Option<String>) {
        self.cover(at.x + size.x / 2.0, at.y + size.y / 2.0);
        self.content.push_str(&format!(
            "<ellipse cx=\"{:.0}\" cy=\"{:.0}\" rx=\"{:.0}\" ry=\"{:.0}\"/>",
            at.x,
            at.y,
            size.x / 2.0,
            size.y / 2.0
        ));
    }

    fn draw_text(&mut self, at: Point, text: &str, look: &StyleAttr) {
        let count = text.lines().count();
        let width = text.lines().map(UnicodeWidthStr::width).max().unwrap_or(0) as f64 * CHAR_WIDTH;
        for (i, line) in text.lines().enumerate() {
            let y = at.y + (i as f64 - (count - 1) as f64 / 2.0) * LINE_HEIGHT;
            self.cover(at.x + width / 2.0, y + 8.0);
            if look.font_size == EDGE_FONT {
                self.on_top.push_str(&format!(
                    "<rect class=\"gap\" x=\"{:.0}\" y=\"{:.0}\" width=\"{:.0}\" height=\"15\"/>",
                    at.x - width / 2.0 - 2.0,
                    y - 8.0,
                    width + 4.0
                ));
            }
            self.on_top.push_str(&format!(
                "<text class=\"left\" x=\"{:.0}\" y=\"{:.0}\">{}</text>",
                at.x - width / 2.0,
                y + 4.0,
                escape(line)
            ));
        }
    }

    /// The path is a start and its control point, and then pairs of a control point and an end.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (at_start, at_end): (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let [(start, leaving), rest @ ..] = path else { return };
        let point = |p: &Point| format!("{:.0} {:.0}", p.x, p.y);
        let curves = rest.iter().enumerate().map(|(i, (control, end))| {
            format!(
                "{} {} {}",
                if i == 0 { format!("C{}", point(leaving)) } else { "S".to_owned() },
                point(control),
                point(end)
            )
        });
        self.content.push_str(&format!(
            "<path d=\"M{}{}\"/>",
            point(start),
            curves.collect::<String>()
        ));
        for at in rest.iter().flat_map(|(control, end)| [control, end]) {
            self.cover(at.x + 12.0, at.y);
        }
        let heads =
            [at_start.then_some((*leaving, *start)), rest.last().copied().filter(|_| at_end)];
        for (from, tip) in heads.into_iter().flatten() {
            let length = (tip.x - from.x).hypot(tip.y - from.y).max(0.01);
            let x = (tip.x - from.x) / length;
            let y = (tip.y - from.y) / length;
            let wing = |side: f64| {
                point(&Point::new(tip.x - 9.0 * x + side * y, tip.y - 9.0 * y - side * x))
            };
            self.content.push_str(&format!(
                "<path class=\"head\" d=\"M{}L{}L{}Z\"/>",
                point(&tip),
                wing(3.5),
                wing(-3.5)
            ));
        }
    }

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

#[test]
fn a_graph_whose_first_layout_fails_is_drawn() {
    let mut graph = Graph { starts: vec![0], ..Graph::default() };
    for state in 0..9 {
        let shape = if [1, 3, 7].contains(&state) { Shape::Accepting } else { Shape::State };
        graph.nodes.push((format!("q{state}"), shape));
    }
    let targets: [&[usize]; 9] =
        [&[1, 2, 5, 6, 3, 4], &[], &[1, 2], &[], &[3, 4], &[7, 8], &[5, 6], &[], &[7, 8]];
    for (from, targets) in targets.into_iter().enumerate() {
        for &to in targets {
            graph.connect(from, to, Some("word".to_owned()));
        }
    }
    assert!(unless_it_panics(|| graph.drawn(0.0)).is_none());
    let mut canvas = Canvas::default();
    graph.draw(&mut canvas);
    assert_eq!(canvas.content.matches(">word<").count(), 16);
}
