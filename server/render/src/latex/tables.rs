//! Tables as LaTeX, fitted to a page. Widths are in characters of the typewriter font.

use super::characters::code;
use crate::page::Table;

const MAX_ROWS_ON_A_PAGE: usize = 20;
/// A line of an `article`, and that with as much of the margin as can be spared.
const LINE: usize = 64;
pub(super) const PAPER: usize = 76;
/// The widest column that is never wrapped.
const NARROW: usize = 18;
const BETWEEN: usize = 3;
/// With no more columns than this, as in a trace, a row must be read as a whole.
const FEW_COLUMNS: usize = 5;

/// Each text, and whether it is marked.
type Row<'a> = Vec<(&'a str, bool)>;

pub(super) fn table(table: &Table) -> String {
    let header: Row = table.header.iter().map(|text| (text.as_str(), false)).collect();
    let rows: Vec<Row> = [header].into_iter().chain(table.cells()).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].0.chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..table.header.len()).map(width).collect();
    let parts: Vec<String> =
        parts(&widths).iter().map(|columns| part(&rows, columns, &widths)).collect();
    parts.join("\n\\medskip\n")
}

/// The columns of each part of a table that is too wide. The first column is in every part.
fn parts(widths: &[usize]) -> Vec<Vec<usize>> {
    let least = |column: usize| widths[column].min(NARROW) + BETWEEN;
    let all = 0..widths.len();
    if widths.len() <= FEW_COLUMNS || all.clone().map(least).sum::<usize>() <= PAPER {
        return vec![all.collect()];
    }
    let mut parts = Vec::new();
    let mut part = vec![0];
    for column in 1..widths.len() {
        if part.iter().copied().chain([column]).map(least).sum::<usize>() > LINE {
            parts.push(std::mem::replace(&mut part, vec![0]));
        }
        part.push(column);
    }
    parts.push(part);
    parts
}

/// The points at which each column wraps, if it does: the wide ones share what the narrow ones leave.
fn wrapping(widths: &[usize]) -> Vec<Option<usize>> {
    let wide: usize = widths.iter().filter(|&&width| width > NARROW).sum();
    let left = (LINE + wide).saturating_sub(widths.iter().map(|width| width + BETWEEN).sum());
    let points = |&width: &usize| {
        (width > NARROW && left < wide).then(|| (width * left / wide).max(NARROW) * 21 / 4)
    };
    widths.iter().map(points).collect()
}

fn cell(text: &str, is_marked: bool, points: Option<usize>) -> String {
    let breakable = code(text).replace("~~", "\\ \\ ");
    match (is_marked, points) {
        (false, _) => breakable,
        (true, None) => format!("\\fbox{{{}}}", code(text)),
        // The frame takes seven points.
        (true, Some(points)) => {
            format!("\\fbox{{\\parbox[t]{{{}pt}}{{\\raggedright{breakable}}}}}", points - 7)
        }
    }
}

/// The first row is the header.
fn part(rows: &[Row], columns: &[usize], widths: &[usize]) -> String {
    let wrapping = wrapping(&columns.iter().map(|&column| widths[column]).collect::<Vec<_>>());
    let row = |cells: &Row| {
        let own = columns.iter().map(|&column| cells[column]).zip(&wrapping);
        let texts: Vec<String> =
            own.map(|((text, is_marked), &points)| cell(text, is_marked, points)).collect();
        texts.join(" & ") + " \\\\\n"
    };
    let kind = |points: &Option<usize>| match points {
        Some(points) => format!(">{{\\raggedright\\arraybackslash}}p{{{points}pt}}"),
        None => "l".to_owned(),
    };
    let kinds: String = wrapping.iter().map(kind).collect();
    let header = row(&rows[0]);
    let body: String = rows[1..].iter().map(row).collect();
    // A long table needs a second run of LaTeX to align its header, so a short one is not made one.
    if rows[1..].len() > MAX_ROWS_ON_A_PAGE {
        format!(
            "\\begin{{longtable}}[l]{{{kinds}}}\n{header}\\hline\n\\endhead\n{body}\\end{{longtable}}\n"
        )
    } else {
        format!("\\begin{{tabular}}{{{kinds}}}\n{header}\\hline\n{body}\\end{{tabular}}\n")
    }
}

#[test]
fn a_wide_table_comes_in_parts_that_fit_and_lose_no_column() {
    let widths = [5, 3, 40, 7, 7, 12, 18, 2, 9, 30, 4, 6];
    let parts = parts(&widths);
    assert!(parts.iter().flat_map(|part| &part[1..]).copied().eq(1..widths.len()));
    for part in parts {
        let own: Vec<usize> = part.iter().map(|&column| widths[column]).collect();
        let drawn = wrapping(&own)
            .into_iter()
            .zip(&own)
            .map(|(points, width)| points.unwrap_or(width * 21 / 4) + 12);
        assert!(part[0] == 0 && drawn.sum::<usize>() <= LINE * 21 / 4, "{part:?}");
    }
}

#[test]
fn a_conflict_in_a_wrapped_column_wraps_too() {
    let mut wide = Table::new(["", "a"], [["S".to_owned(), "a S | ".repeat(20)]]);
    wide.marked.push((0, 1));
    assert!(table(&wide).contains("\\fbox{\\parbox"));
}
