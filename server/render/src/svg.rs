//! SVG: the frame that all pictures share, and the layout of trees.

use unicode_width::UnicodeWidthStr;

use crate::canvas::{CHAR_WIDTH, Canvas};
use crate::drawing::Drawing;
use crate::page::Block;
use crate::rails;

pub(crate) const STYLE: &str = "\
.sentential text{font:13px monospace;fill:currentColor;text-anchor:middle;white-space:pre}\
.sentential text.left{text-anchor:start}\
.sentential :is(path,rect,ellipse){fill:none;stroke:currentColor;stroke-width:1.2}\
.sentential rect.paper{fill:white;stroke:none}\
.sentential rect.gap{fill:var(--vscode-editor-background,Canvas);stroke:none}\
.sentential :is(rect.leaf,.terminal rect){fill:#3b82f622}\
.sentential rect.marked{fill:#f59e0b44;stroke:#d97706}\
.sentential path.head{fill:currentColor}";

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

/// A picture that stands alone has its own style and a white ground.
pub(crate) fn picture(block: &Block, alone: bool) -> Option<String> {
    let mut canvas = Canvas::default();
    match block {
        Block::Trees(trees) => {
            for one in trees.iter() {
                tree(&mut canvas, one);
            }
        }
        Block::Graph(graph) => graph.draw(&mut canvas),
        Block::Railroad(rules) => rails::draw(&mut canvas, rules),
        _ => return None,
    }
    let Canvas { content, width, height, .. } = canvas;
    let backdrop = if alone {
        format!("<style>{STYLE}</style><rect class=\"paper\" width=\"100%\" height=\"100%\"/>")
    } else {
        String::new()
    };
    let size = format!(
        "width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\""
    );
    Some(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"sentential\" {size}>{backdrop}{content}</svg>\n"
    ))
}
