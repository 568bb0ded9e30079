//! Each kind of block as LaTeX.

use super::characters::{code, escape};
use super::tikz;
use crate::drawing::Drawing;
use crate::page::{Block, Table};
use crate::spans::Spans;

const MAX_ROWS_ON_A_PAGE: usize = 20;

/// Each package, with what shows that it is needed.
const PACKAGES: [(&str, &[&str]); 6] = [
    ("array", &["\\arraybackslash"]),
    ("amssymb", &["$\\square$", "$\\lozenge$"]),
    ("longtable", &["\\begin{longtable}"]),
    ("forest", &["\\begin{forest}"]),
    ("tikz", &["\\begin{tikzpicture}"]),
    ("adjustbox", &["\\begin{adjustbox}"]),
];

/// Where the table is wider than a page, its wide columns share what the narrow ones leave.
fn columns(table: &Table) -> String {
    /// In characters: a line, the widest column that is never wrapped, and the space between two.
    const LINE: usize = 64;
    const NARROW: usize = 18;
    const BETWEEN: usize = 3;
    let rows = || [&table.header].into_iter().chain(&table.rows);
    let width = |column: usize| rows().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..table.header.len()).map(width).collect();
    let wide: usize = widths.iter().filter(|&&width| width > NARROW).sum();
    let left = (LINE + wide).saturating_sub(widths.iter().map(|width| width + BETWEEN).sum());
    let column = |&width: &usize| match width > NARROW && left < wide {
        true => format!(
            ">{{\\raggedright\\arraybackslash}}p{{{}pt}}",
            (width * left / wide).max(NARROW) * 21 / 4
        ),
        false => "l".to_owned(),
    };
    widths.iter().map(column).collect()
}

fn table(table: &Table) -> String {
    let cell = |(text, marked): (&str, bool)| {
        if marked {
            format!("\\fbox{{{}}}", code(text))
        } else {
            code(text).replace("~~", "\\ \\ ")
        }
    };
    let row = |cells: Vec<(&str, bool)>| {
        cells.into_iter().map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let header = row(table.header.iter().map(|text| (text.as_str(), false)).collect());
    let (columns, rows) = (columns(table), table.cells().map(row).collect::<String>());
    // A long table needs a second run of LaTeX to align its header, so a short one is not made one.
    if table.rows.len() > MAX_ROWS_ON_A_PAGE {
        format!(
            "\\begin{{longtable}}[l]{{{columns}}}\n{header}\\hline\n\\endhead\n{rows}\\end{{longtable}}\n"
        )
    } else {
        format!("\\begin{{tabular}}{{{columns}}}\n{header}\\hline\n{rows}\\end{{tabular}}\n")
    }
}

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
    format!("\\begin{{forest}}\n{text}\n\\end{{forest}}\n")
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
