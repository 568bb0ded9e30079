//! Grades for a spreadsheet.

use anyhow::Result;
use sentential_analysis::Graded;

use crate::cli::output::printable;

pub fn render(all: &[Graded]) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(Graded::COLUMNS)?;
    for graded in all {
        writer.write_record(graded.cells().iter().map(|cell| as_text(cell)))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// An apostrophe keeps a spreadsheet from running a formula, and from changing a string of digits.
fn as_text(cell: &str) -> String {
    let cell = printable(cell).replace('\n', "\\n");
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']);
    let loses_digits = cell.bytes().all(|byte| byte.is_ascii_digit())
        && (cell.len() > 11 || (cell.len() > 1 && cell.starts_with('0')));
    // `1e5` and `1/2` would become a number and a date.
    let is_other_number = cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.contains(|c: char| !c.is_ascii_digit())
        && cell.chars().all(|c| c.is_ascii_digit() || "eE/-.,:%".contains(c));
    if is_formula || loses_digits || is_other_number { format!("'{cell}") } else { cell }
}
