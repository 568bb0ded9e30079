//! LaTeX, to be put into a document. Only trees need a package, `forest`.

use crate::drawing::Drawing;
use crate::page::{Block, Table};

const MATHS: [(char, &str); 14] = [
    ('ε', "varepsilon"),
    ('λ', "lambda"),
    ('→', "rightarrow"),
    ('⇒', "Rightarrow"),
    ('•', "bullet"),
    ('∅', "emptyset"),
    ('δ', "delta"),
    ('⊢', "vdash"),
    ('×', "times"),
    ('…', "ldots"),
    ('␣', "sqcup"),
    ('∪', "cup"),
    ('∩', "cap"),
    ('ϵ', "epsilon"),
];

fn escape(text: &str) -> String {
    let one = |c: char| match MATHS.iter().find(|entry| entry.0 == c) {
        Some((_, name)) => format!("$\\{name}$"),
        None if "\\{}$&#^_%~[]*\"`<>|".contains(c) => format!("\\symbol{{{}}}", u32::from(c)),
        None if c.is_control() => " ".to_owned(),
        None => c.to_string(),
    };
    text.chars().map(one).collect()
}

/// In the typewriter font, every ASCII character is in its ASCII place.
fn code(text: &str) -> String {
    format!("\\texttt{{{}}}", escape(text).replace("  ", "~~"))
}

fn table(table: &Table) -> String {
    let cell = |(text, marked): (&str, bool)| {
        if marked { format!("\\fbox{{{}}}", code(text)) } else { code(text) }
    };
    let row = |cells: Vec<(&str, bool)>| {
        cells.into_iter().map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let header = row(table.header.iter().map(|text| (text.as_str(), false)).collect());
    format!(
        "\\begin{{tabular}}{{{}}}\n{header}\\hline\n{}\\end{{tabular}}\n",
        "l".repeat(table.header.len()),
        table.cells().map(row).collect::<String>()
    )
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
    let prose = |text: &str| {
        text.split('`')
            .enumerate()
            .map(|(i, part)| {
                if i % 2 == 1 || part.contains(|c| "\\{}_<>|\"".contains(c)) {
                    code(part)
                } else {
                    escape(part)
                }
            })
            .collect::<String>()
    };
    let one = |block: &Block| match block {
        Block::Heading(text) => format!("\\subsubsection*{{{}}}\n", prose(text)),
        Block::Text(text) => format!("{}\n", prose(text)),
        Block::Code(text) => lines(text),
        Block::Equations { rules, .. } => flush_left(rules.iter().map(rule)),
        Block::Table(cells) => table(cells),
        Block::Trees(trees) => trees.iter().map(tree).collect(),
        Block::Graph(graph) => lines(&graph.listing()),
        Block::Railroad(_) => "A railroad diagram needs the format svg or html.\n".to_owned(),
    };
    blocks.iter().map(one).collect::<Vec<_>>().join("\n")
}
