//! The formats with one line for each finding.

use std::path::Path;

use crate::cli::output::printable;
use sentential_analysis::{Diagnostic, Severity};

use super::Findings;
use super::paths::in_repository;

fn each(files: &[Findings], line: impl Fn(&Findings, &Diagnostic) -> String) -> String {
    files
        .iter()
        .flat_map(|file| file.diagnostics.iter().map(|diagnostic| line(file, diagnostic) + "\n"))
        .collect()
}

pub fn concise(files: &[Findings]) -> String {
    each(files, |file, diagnostic| {
        let (line, column) = file.position(diagnostic.span.start);
        let text = format!(
            "{}:{line}:{column}: {}[{}]: {}",
            file.name,
            diagnostic.severity.name(),
            diagnostic.code,
            diagnostic.headline
        );
        printable(&text).replace('\n', "\\n")
    })
}

/// Workflow commands of GitHub Actions. Escaping the line ends keeps a user's text from starting one.
pub fn github(files: &[Findings]) -> String {
    let data = |text: &str| printable(text).replace('%', "%25").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let of_file = |file: &Findings| {
        let path = property(&in_repository(Path::new(&file.name)));
        each(std::slice::from_ref(file), |file, diagnostic| {
            let level = if diagnostic.severity == Severity::Info {
                "notice"
            } else {
                diagnostic.severity.name()
            };
            let (line, column) = file.position(diagnostic.span.start);
            let (end_line, end_column) = file.position(diagnostic.span.end);
            // GitHub takes columns only within one line.
            let columns = if line == end_line {
                format!(",col={column},endColumn={end_column}")
            } else {
                String::new()
            };
            format!(
                "::{level} file={path},line={line},endLine={end_line}{columns},title={}::{}",
                diagnostic.code,
                data(&diagnostic.message())
            )
        })
    };
    files.iter().map(of_file).collect()
}
