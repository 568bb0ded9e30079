//! Source snippets in the manner of rustc.

use crate::cli::output::printable;
use std::collections::BTreeMap;

use annotate_snippets::{Annotation, AnnotationKind, Level, Origin, Renderer, Snippet};
use sentential_analysis::{Diagnostic, Severity, Span, counted};

use super::Findings;

/// A longer line is not quoted.
const MAX_LINE: usize = 4000;

/// How many findings of one kind a file shows, unless all are asked for.
fn most_shown(severity: Severity) -> usize {
    match severity {
        Severity::Error => 30,
        Severity::Warning => 10,
        Severity::Info => 5,
    }
}

pub fn all(files: &[Findings], show_all: bool) -> String {
    let count = |severity| {
        files
            .iter()
            .flat_map(|file| &file.diagnostics)
            .filter(|diagnostic| diagnostic.severity == severity)
            .count()
    };
    let summary = match files.len() {
        0 => "no grammar files found".to_owned(),
        files => format!(
            "checked {}: {}, {}, {}",
            counted(files, "file"),
            counted(count(Severity::Error), "error"),
            counted(count(Severity::Warning), "warning"),
            counted(count(Severity::Info), "info finding"),
        ),
    };
    files.iter().map(|findings| file(findings, show_all)).chain([summary + "\n"]).collect()
}

/// The gravest come last, where a terminal leaves them in view.
pub fn file(findings: &Findings, show_all: bool) -> String {
    let mut sorted: Vec<&Diagnostic> = findings.diagnostics.iter().collect();
    sorted.sort_by_key(|diagnostic| {
        (std::cmp::Reverse(diagnostic.severity), diagnostic.code != "hierarchy-level")
    });
    let mut counts: BTreeMap<(&str, Severity), usize> = BTreeMap::new();
    let mut report = String::new();
    for diagnostic in sorted {
        let count = counts.entry((diagnostic.code, diagnostic.severity)).or_default();
        *count += 1;
        if show_all || *count <= most_shown(diagnostic.severity) {
            report.push_str(&render(findings, diagnostic));
            report.push_str("\n\n");
        }
    }
    for ((code, severity), count) in counts
        .into_iter()
        .filter(|((_, severity), count)| !show_all && *count > most_shown(*severity))
    {
        report.push_str(&format!(
            "{}: {} more of `{code}`; `check --all` shows them\n\n",
            printable(&findings.name),
            count - most_shown(severity)
        ));
    }
    report
}

fn render(findings: &Findings, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
    };
    let text = &findings.text;
    let name = printable(&findings.name);
    let mut marks: Vec<(Span, Option<&str>)> =
        diagnostic.related.iter().map(|(span, label)| (*span, Some(label.as_str()))).collect();
    if marks.iter().all(|(span, _)| *span != diagnostic.span) {
        marks.push((diagnostic.span, None));
    }
    marks.sort();
    // Only the marked lines are handed over, so that the cost does not grow with the file.
    let line_of = |mark: &(Span, _)| text.byte_to_line(mark.0.start);
    let mut groups: Vec<_> = marks.chunk_by(|a, b| line_of(b) - line_of(a) <= 8).collect();
    groups.sort_by_key(|group| group.iter().all(|(span, _)| *span != diagnostic.span));
    let mut report = annotate_snippets::Group::with_title(
        level.primary_title(&diagnostic.headline).id(diagnostic.code),
    );
    for group in groups {
        report = match snippet(findings, diagnostic, group) {
            Some(snippet) => report.element(snippet.path(name.clone())),
            None => {
                let (line, column) = findings.position(group[0].0.start);
                report.element(Origin::path(name.clone()).line(line).char_column(column))
            }
        };
    }
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note)));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(printable(help)));
    Renderer::styled().render(&[report.elements(notes.chain(help))])
}

/// The lines of some neighbouring marks, unless they cannot be quoted.
fn snippet<'a>(
    findings: &Findings,
    diagnostic: &Diagnostic,
    marks: &[(Span, Option<&str>)],
) -> Option<Snippet<'a, Annotation<'a>>> {
    let text = &findings.text;
    let lines =
        text.byte_to_line(marks[0].0.start)..text.byte_to_line(marks[marks.len() - 1].0.start) + 1;
    let is_unquotable = |line| {
        text.line(line).len_bytes() > MAX_LINE || text.line(line).bytes().any(|byte| byte == 0)
    };
    if text.len_bytes() == 0 || lines.clone().any(is_unquotable) {
        return None;
    }
    let start = text.line_to_byte(lines.start);
    let source = text.byte_slice(start..text.line_to_byte(lines.end)).to_string();
    let source = source.replace("\r\n", " \n").replace('\r', "\n");
    let mut annotations = Vec::new();
    for &(span, label) in marks {
        let from = span.start - start;
        let line_end = source[from..].find('\n').map_or(source.len(), |i| from + i);
        let kind =
            if span == diagnostic.span { AnnotationKind::Primary } else { AnnotationKind::Context };
        annotations
            .push(kind.span(from..line_end.min(span.end - start)).label(label.map(printable)));
    }
    Some(Snippet::source(source).line_start(lines.start + 1).annotations(annotations))
}
