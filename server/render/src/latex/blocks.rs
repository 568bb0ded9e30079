//! Each kind of block as LaTeX.

use super::characters::{code, escape};
use super::tables::{PAPER, table};
use super::tikz;
use crate::drawing::Drawing;
use crate::page::Block;
use crate::spans::Spans;

/// Each package, with what shows that it is needed.
const PACKAGES: [(&str, &[&str]); 6] = [
    ("array", &["\\arraybackslash"]),
    ("amssymb", &["$\\square$", "$\\lozenge$"]),
    ("longtable", &["\\begin{longtable}"]),
    ("forest", &["\\begin{forest}"]),
    ("tikz", &["\\begin{tikzpicture}"]),
    ("adjustbox", &["\\begin{adjustbox}"]),
];

fn tree(tree: &Drawing) -> String {
    let mut text = String::new();
    let mut todo = vec![Some(0)];
    while let Some(task) = todo.pop() {
        let Some(vertex) = task.map(|index| &tree.0[index]) else {
            text.push(']');
            continue;
        };
        text.push_str(&format!(
            "[{{{}}}{}",
            code(&vertex.label),
            if vertex.marked { ", draw" } else { "" }
        ));
        todo.push(None);
        todo.extend(vertex.children.iter().rev().map(|&child| Some(child)));
    }
    let forest = format!("\\begin{{forest}}\n{text}\n\\end{{forest}}\n");
    if width_of(tree) <= PAPER {
        return forest;
    }
    format!(
        "\\par\\noindent\\begin{{adjustbox}}{{max width=\\linewidth}}\n{forest}\\end{{adjustbox}}\n"
    )
}

/// In characters, if no subtree reaches under another.
fn width_of(tree: &Drawing) -> usize {
    let mut widths = vec![0; tree.0.len()];
    for (index, vertex) in tree.0.iter().enumerate().rev() {
        let below: usize = vertex.children.iter().map(|&child| widths[child]).sum();
        widths[index] = below.max(vertex.label.chars().count() + 3);
    }
    widths[0]
}

fn flush_left(lines: impl Iterator<Item = String>) -> String {
    format!(
        "\\begin{{flushleft}}\n{}\n\\end{{flushleft}}\n",
        lines.collect::<Vec<_>>().join("\\\\\n")
    )
}

fn lines(text: &str) -> String {
    flush_left(text.lines().map(code))
}

fn rule((head, alternatives): &(String, Vec<String>)) -> String {
    let alternatives: Vec<String> = alternatives.iter().map(|text| code(text)).collect();
    format!("{} $\\to$ {}", code(head), alternatives.join(" $\\mid$ "))
}

pub(crate) fn render(blocks: &[Block]) -> String {
    // Only the typewriter font has these characters in every encoding.
    let words = |text: &str| {
        if text.contains(|c| "\\{}_<>|\"".contains(c)) { code(text) } else { escape(text) }
    };
    let prose = |text: &Spans| text.render(words, code);
    let one = |block: &Block| match block {
        Block::Heading(text) => format!("\\subsubsection*{{{}}}\n", prose(text)),
        Block::Text(text) => format!("{}\n", prose(text)),
        Block::Code(text) => lines(text),
        Block::Equations { rules, .. } => flush_left(rules.iter().map(rule)),
        Block::Table(cells) => table(cells),
        Block::Trees(trees) => trees.iter().map(tree).collect(),
        Block::Graph(graph) => tikz::picture(graph).unwrap_or_else(|| lines(&graph.listing())),
        Block::Railroad(_) => "A railroad diagram needs the format svg or html.\n".to_owned(),
    };
    let body = blocks.iter().map(one).collect::<Vec<_>>().join("\n");
    // No user's text has a backslash left in it.
    let needed = PACKAGES.iter().filter(|(_, signs)| signs.iter().any(|sign| body.contains(sign)));
    needed.map(|(name, _)| format!("% \\usepackage{{{name}}}\n")).collect::<String>() + &body
}
