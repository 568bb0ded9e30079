//! SARIF 2.1.0, as code scanning services take it.

use std::path::Path;

use sentential_analysis::{Diagnostic, Severity, Span};
use sentential_analysis::{RULES, Rule};
use serde_json::{Value, json};

use super::Findings;

pub fn render(files: &[Findings]) -> String {
    let results: Value = files
        .iter()
        .flat_map(|file| file.diagnostics.iter().map(move |diagnostic| result(file, diagnostic)))
        .collect();
    let driver = json!({ "name": "sentential", "version": env!("CARGO_PKG_VERSION"), "rules": RULES.iter().map(rule).collect::<Value>() });
    let log = json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints", "results": results }],
    });
    format!("{log:#}\n")
}

fn level(severity: Severity) -> &'static str {
    if severity == Severity::Info { "note" } else { severity.name() }
}

fn rule(rule: &Rule) -> Value {
    json!({
        "id": rule.code,
        "shortDescription": { "text": rule.summary() },
        "help": { "text": rule.page, "markdown": rule.page },
        "defaultConfiguration": { "enabled": rule.default.is_some(), "level": level(rule.default.unwrap_or(Severity::Warning)) },
    })
}

/// In a message, braces mark placeholders and `[text](target)` is a link.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "\\](") })
}

fn uri(name: &str) -> String {
    let escape = |byte: u8| match byte {
        b'\\' if cfg!(windows) => "/".to_owned(),
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    let path: String = name.bytes().map(escape).collect();
    if Path::new(name).is_absolute() {
        format!("file:///{}", path.trim_start_matches('/'))
    } else {
        path
    }
}

fn result(file: &Findings, diagnostic: &Diagnostic) -> Value {
    let place = |span: Span| {
        let (line, column) = file.position(span.start);
        let (end_line, end_column) = file.position(span.end);
        json!({
            "artifactLocation": { "uri": uri(&file.name) },
            "region": { "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column },
        })
    };
    let related = |(id, (span, label)): (usize, &(Span, String))| {
        let place = place(*span);
        let message = message(label);
        json!({ "id": id, "physicalLocation": place, "message": message })
    };
    json!({
        "ruleId": diagnostic.code,
        "ruleIndex": RULES.iter().position(|rule| rule.code == diagnostic.code),
        "level": level(diagnostic.severity),
        "message": message(&diagnostic.message()),
        "locations": [{ "physicalLocation": place(diagnostic.span) }],
        "relatedLocations": diagnostic.related.iter().enumerate().map(related).collect::<Value>(),
    })
}
