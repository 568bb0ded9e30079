//! SVG: the frame that all pictures share, and the layout of trees.

use unicode_width::UnicodeWidthStr;

use crate::canvas::{CHAR_WIDTH, Canvas};
use crate::drawing::Drawing;
use crate::page::Block;
use crate::{rails, svg_graph};

/// Only what librsvg and browsers both know: no `:is`, no variables, and no alpha in a colour.
pub(crate) const STYLE: &str = "\
.sentential text{font-family:monospace;font-size:13px;fill:currentColor;text-anchor:middle;white-space:pre}\
.sentential text.left{text-anchor:start}\
.sentential path,.sentential rect,.sentential ellipse,.sentential circle{fill:none;stroke:currentColor;stroke-width:1.2}\
.sentential rect.paper{fill:white;stroke:none}\
.sentential rect.leaf,.sentential .terminal rect{fill:#3b82f6;fill-opacity:.13}\
.sentential rect.marked{fill:#f59e0b;fill-opacity:.27;stroke:#d97706;stroke-width:2;stroke-dasharray:5 2}\
.sentential path.head{fill:currentColor;stroke:none}";

const LEVEL_HEIGHT: f64 = 44.0;

/// Each subtree gets a strip as wide as its leaves need, and its root stands above its children.
fn tree(canvas: &mut Canvas, Drawing(vertices): &Drawing) {
    let label_width = |index: usize| vertices[index].label.width() as f64 * CHAR_WIDTH + 20.0;
    let mut widths = vec![0.0; vertices.len()];
    let mut lefts = vec![canvas.width + 8.0; vertices.len()];
    let mut depths = vec![20.0; vertices.len()];
    let below = |widths: &[f64], index: usize| {
        vertices[index].children.iter().map(|&child| widths[child]).sum::<f64>()
    };
    for index in (0..vertices.len()).rev() {
        widths[index] = label_width(index).max(below(&widths, index));
    }
    for (index, vertex) in vertices.iter().enumerate() {
        let x = lefts[index] + widths[index] / 2.0;
        let y = depths[index];
        let mut left = x - below(&widths, index) / 2.0;
        for &child in &vertex.children {
            lefts[child] = left;
            depths[child] = y + LEVEL_HEIGHT;
            canvas.content.push_str(&format!(
                "<path d=\"M{x:.0} {:.0}L{:.0} {:.0}\"/>",
                y + 11.0,
                left + widths[child] / 2.0,
                y + LEVEL_HEIGHT - 11.0
            ));
            left += widths[child];
        }
        if let Some(class) =
            vertex.marked.then_some("marked").or(vertex.children.is_empty().then_some("leaf"))
        {
            let width = label_width(index) - 8.0;
            canvas.content.push_str(&format!("<rect class=\"{class}\" x=\"{:.0}\" y=\"{:.0}\" width=\"{width:.0}\" height=\"22\" rx=\"5\"/>", x - width / 2.0, y - 11.0));
        }
        canvas.label(x, y, &vertex.label);
    }
    canvas.width += 24.0;
}

/// A picture that stands alone has its own style, and is black on white in any theme.
pub(crate) fn picture(block: &Block, alone: bool) -> Option<String> {
    let mut canvas = Canvas::default();
    match block {
        Block::Trees(trees) => {
            for one in trees.iter() {
                tree(&mut canvas, one);
            }
        }
        Block::Graph(graph) => svg_graph::draw(&mut canvas, graph),
        Block::Railroad(rules) => rails::draw(&mut canvas, rules),
        _ => return None,
    }
    let Canvas { content, width, height } = canvas;
    let backdrop = if alone {
        format!("<style>{STYLE}</style><rect class=\"paper\" width=\"100%\" height=\"100%\"/>")
    } else {
        String::new()
    };
    let ink = if alone { " color=\"black\"" } else { "" };
    let size = format!(
        "width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\""
    );
    Some(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"sentential\" xml:space=\"preserve\"{ink} {size}>{backdrop}{content}</svg>\n"
    ))
}
