//! SARIF 2.1.0, as code scanning services take it.

use std::collections::HashMap;
use std::path::Path;

use sentential_analysis::{Block, Diagnostic, Edit, Medium, Page, ReadyFix, Severity, Span};
use sentential_analysis::{RULES, Rule};
use serde_json::{Value, json};

use super::Findings;
use super::identity::fingerprint;
use super::paths::in_repository;
use crate::discover::Obstacle;

pub fn render(files: &[Findings], obstacles: &[Obstacle]) -> String {
    let driver = json!({
        "name": "sentential",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": RULES.iter().map(rule).collect::<Value>(),
    });
    let invocation = json!({
        "executionSuccessful": obstacles.iter().all(|obstacle| !obstacle.is_failure),
        "toolExecutionNotifications": obstacles.iter().map(notification).collect::<Value>(),
    });
    let run = json!({
        "tool": { "driver": driver },
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": files.iter().flat_map(results).collect::<Value>(),
    });
    let log = json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [run],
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
        "fullDescription": { "text": rule.description() },
        "help": { "text": rule.page, "markdown": rule.page },
        "defaultConfiguration": { "enabled": rule.default.is_some(), "level": level(rule.default.unwrap_or(Severity::Warning)) },
    })
}

/// In a message, braces mark placeholders.
fn without_placeholders(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// Even in plain text, `[text](target)` is a link.
fn message(text: &str) -> Value {
    json!({ "text": without_placeholders(text).replace("](", "\\](") })
}

/// A viewer sets plain text in any font and on one line, so only the Markdown has the drawings.
fn finding_message(diagnostic: &Diagnostic) -> Value {
    let mut lines = vec![diagnostic.headline.clone()];
    let mut page = Page::of_messages([&diagnostic.headline]);
    for note in &diagnostic.notes {
        if note.contains('\n') {
            page.add(Block::Code(note.clone()));
        } else {
            page.text(note);
            lines.push(note.clone());
        }
    }
    if let Some(help) = &diagnostic.help {
        page.text(format!("help: {help}"));
        lines.push(format!("help: {help}"));
    }
    let mut both = message(&lines.join("\n"));
    both["markdown"] =
        without_placeholders(&page.render(Medium::Markdown).unwrap_or_default()).into();
    both
}

fn artifact(path: &str) -> Value {
    let escape = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    let escaped: String = path.bytes().map(escape).collect();
    match Path::new(path).is_absolute() {
        true => json!({ "uri": format!("file:///{}", escaped.trim_start_matches('/')) }),
        false => json!({ "uri": escaped }),
    }
}

fn notification(obstacle: &Obstacle) -> Value {
    let place = json!({ "artifactLocation": artifact(&in_repository(&obstacle.path)) });
    json!({
        "level": if obstacle.is_failure { "error" } else { "warning" },
        "message": message(format!("{:#}", obstacle.cause).trim_end()),
        "locations": [{ "physicalLocation": place }],
    })
}

fn region(file: &Findings, span: Span) -> Value {
    let (line, column) = file.position(span.start);
    let (end_line, end_column) = file.position(span.end);
    json!({ "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column })
}

fn results(file: &Findings) -> Vec<Value> {
    let path = in_repository(Path::new(&file.name));
    let artifact = artifact(&path);
    let mut counts: HashMap<u64, usize> = HashMap::new();
    let mut all = Vec::new();
    for diagnostic in &file.diagnostics {
        let mut result = result(file, &artifact, diagnostic);
        let hash = fingerprint(&path, diagnostic);
        let count = counts.entry(hash).or_default();
        *count += 1;
        result["partialFingerprints"] =
            json!({ "sententialFinding/v1": format!("{hash:016x}:{count}") });
        let fixes = file.fixes_of(diagnostic);
        if !fixes.is_empty() {
            result["fixes"] = fixes.iter().map(|one| fix(file, &artifact, one)).collect();
        }
        all.push(result);
    }
    all
}

fn result(file: &Findings, artifact: &Value, diagnostic: &Diagnostic) -> Value {
    let place = |span: Span| json!({ "artifactLocation": artifact, "region": region(file, span) });
    let related = |(id, (span, label)): (usize, &(Span, String))| json!({ "id": id, "physicalLocation": place(*span), "message": message(label) });
    json!({
        "ruleId": diagnostic.code,
        "ruleIndex": RULES.iter().position(|rule| rule.code == diagnostic.code),
        "level": level(diagnostic.severity),
        "message": finding_message(diagnostic),
        "locations": [{ "physicalLocation": place(diagnostic.span) }],
        "relatedLocations": diagnostic.related.iter().enumerate().map(related).collect::<Value>(),
    })
}

fn fix(file: &Findings, artifact: &Value, fix: &ReadyFix) -> Value {
    // Consumers differ on the order of insertions at one place, so those become one.
    let mut edits: Vec<Edit> = Vec::new();
    for edit in &fix.edits {
        match edits.last_mut() {
            Some(last) if last.span == edit.span => last.text += &edit.text,
            _ => edits.push(edit.clone()),
        }
    }
    let replacement = |edit: &Edit| json!({ "deletedRegion": region(file, edit.span), "insertedContent": { "text": edit.text } });
    let replacements: Value = edits.iter().map(replacement).collect();
    json!({
        "description": message(&fix.title),
        "artifactChanges": [{ "artifactLocation": artifact, "replacements": replacements }],
    })
}
