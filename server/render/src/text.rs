//! Plain text and Markdown.

use unicode_width::UnicodeWidthStr;

use crate::drawing::{Drawing, padded, side_by_side};
use crate::page::{Block, Table};

const MAX_TREE_LINES: usize = 2000;

pub(crate) fn trees(trees: &[Drawing]) -> String {
    match trees {
        [a, b] => side_by_side([a, b].map(|tree| tree.lines(MAX_TREE_LINES))),
        _ => trees
            .iter()
            .map(|tree| tree.lines(MAX_TREE_LINES).join("\n"))
            .collect::<Vec<_>>()
            .join("\n\n"),
    }
}

fn columns(table: &Table) -> String {
    let flagged = |row: Vec<(&str, bool)>| {
        row.iter()
            .map(|(cell, marked)| format!("{}{cell}", if *marked { "! " } else { "" }))
            .collect()
    };
    let mut rows: Vec<Vec<String>> =
        [table.header.clone()].into_iter().chain(table.cells().map(flagged)).collect();
    let widths: Vec<usize> = (0..table.header.len())
        .map(|c| rows.iter().map(|row| row[c].width()).max().unwrap_or(0).min(60))
        .collect();
    rows.insert(1, widths.iter().map(|&width| "─".repeat(width)).collect());
    let line = |row: &Vec<String>| {
        row.iter()
            .zip(&widths)
            .map(|(cell, &width)| padded(cell, width))
            .collect::<Vec<_>>()
            .join("  ")
            .trim_end()
            .to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn drawn(block: &Block) -> String {
    match block {
        Block::Heading(text) | Block::Text(text) => text.to_string().trim_end().to_owned(),
        Block::Code(text) | Block::Equations { text, .. } => text.trim_end().to_owned(),
        Block::Table(table) => columns(table),
        Block::Trees(all) => trees(all),
        Block::Graph(graph) => graph.listing(),
        Block::Railroad(_) => "A railroad diagram needs the format svg or html.".to_owned(),
    }
}

pub(crate) fn plain(blocks: &[Block]) -> String {
    let mut text = String::new();
    let mut previous = None;
    for (index, block) in blocks.iter().enumerate() {
        // A table that follows a graph says the same, and better.
        if matches!((block, blocks.get(index + 1)), (Block::Graph(_), Some(Block::Table(_)))) {
            continue;
        }
        let is_tight = matches!(
            (previous, block),
            (None | Some(&Block::Heading(_)), _) | (Some(&Block::Text(_)), Block::Text(_))
        );
        if !is_tight {
            text.push('\n');
        }
        text += &drawn(block);
        text.push('\n');
        previous = Some(block);
    }
    text
}

/// Prose in which nothing is markup.
fn markdown_prose(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if "\\`*_[]<>|#&~$!".contains(c) {
            escaped.push('\\');
        }
        escaped.push(if c == '\n' { ' ' } else { c });
    }
    escaped
}

pub(crate) fn markdown(blocks: &[Block]) -> String {
    let cell = |(text, marked): (&str, bool)| {
        // In a table, even a code span must escape its bars.
        let code =
            if text.is_empty() { String::new() } else { code_span(text).replace('|', "\\|") };
        if marked { format!("**! {code}**") } else { code }
    };
    let row = |cells: Vec<(&str, bool)>| {
        format!("| {} |", cells.into_iter().map(cell).collect::<Vec<_>>().join(" | "))
    };
    let one = |block: &Block| match block {
        Block::Heading(text) => format!("## {}\n", text.render(markdown_prose, code_span)),
        Block::Text(text) => format!("{}\n", text.render(markdown_prose, code_span)),
        Block::Table(table) => {
            let header = row(table.header.iter().map(|text| (text.as_str(), false)).collect());
            format!(
                "{header}\n|{}\n{}",
                "---|".repeat(table.header.len()),
                table.cells().map(|cells| row(cells) + "\n").collect::<String>()
            )
        }
        _ => {
            let text = drawn(block);
            let fence =
                "`".repeat(3.max(1 + text.split(|c| c != '`').map(str::len).max().unwrap_or(0)));
            format!("{fence}text\n{text}\n{fence}\n")
        }
    };
    blocks.iter().map(one).collect::<Vec<_>>().join("\n")
}

/// A Markdown code span that shows any one-line text as it is.
pub fn code_span(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let pad = if longest_run > 0 || text.is_empty() { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", text.replace(['\r', '\n'], " "))
}
