//! Graphviz's DOT.

use crate::graph::{Graph, Shape};
use crate::page::Block;

const MARKED: &str = ", style=filled, fillcolor=orange";

/// Graphviz reads escapes and entities even inside quotes.
fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    if text.contains('\n') {
        format!("\"{}\\l\"", escaped.replace('\n', "\\l"))
    } else {
        format!("\"{escaped}\"")
    }
}

pub(crate) fn picture(block: &Block) -> Option<String> {
    let mut lines = Vec::new();
    match block {
        Block::Trees(trees) => {
            lines.push("ordering=out; node [shape=plaintext]; edge [arrowhead=none]".to_owned());
            for (t, tree) in trees.iter().enumerate() {
                for (i, vertex) in tree.0.iter().enumerate() {
                    lines.push(format!(
                        "t{t}_{i} [label={}{}]",
                        quoted(&vertex.label),
                        if vertex.marked { MARKED } else { "" }
                    ));
                    lines.extend(
                        vertex.children.iter().map(|child| format!("t{t}_{i} -> t{t}_{child}")),
                    );
                }
            }
        }
        Block::Graph(graph) => {
            lines.push("rankdir=LR".to_owned());
            for (i, (label, shape)) in graph.nodes.iter().enumerate() {
                let name = match shape {
                    Shape::State => "circle",
                    Shape::Accepting => "doublecircle",
                    Shape::Box | Shape::Marked => "box",
                };
                lines.push(format!(
                    "n{i} [label={}, shape={name}{}]",
                    quoted(label),
                    if *shape == Shape::Marked { MARKED } else { "" }
                ));
            }
            lines.extend(
                graph.starts.iter().map(|i| format!("start{i} [shape=point]; start{i} -> n{i}")),
            );
            lines.extend(graph.edges.iter().map(|((from, to), labels)| {
                format!("n{from} -> n{to} [label={}]", quoted(&Graph::label(labels)))
            }));
        }
        _ => return None,
    }
    Some(format!(
        "digraph {{\n{}}}\n",
        lines.iter().map(|line| format!("  {line};\n")).collect::<String>()
    ))
}
