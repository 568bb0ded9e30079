use sentential_analysis::{Diagnostic, Json, Span};
use serde_json::{Value, json};

use super::Findings;

pub fn render(files: &[Findings]) -> String {
    let entry = |file: &Findings| {
        let diagnostics =
            file.diagnostics.iter().map(|diagnostic| Json::of(finding(file, diagnostic)));
        Json::object([("path", Json::of(&file.name)), ("diagnostics", Json::array(diagnostics))])
    };
    format!("{}\n", Json::document([("files", Json::array(files.iter().map(entry)))]))
}

fn finding(file: &Findings, diagnostic: &Diagnostic) -> Value {
    let point = |offset| {
        let (line, column) = file.position(offset);
        json!({ "line": line, "column": column })
    };
    let range = |span: Span| json!({ "start": point(span.start), "end": point(span.end) });
    let mut value = json!({
        "code": diagnostic.code,
        "severity": diagnostic.severity.name(),
        "message": diagnostic.message(),
        "symbol": diagnostic.symbols.first(),
        "range": range(diagnostic.span),
        "related": diagnostic.related.iter().map(|(span, label)| json!({ "message": label, "range": range(*span) })).collect::<Value>(),
    });
    if diagnostic.is_conditional {
        value["conditional"] = json!(true);
    }
    value
}
