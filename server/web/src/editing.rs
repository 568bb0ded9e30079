//! What the editor shows in the text and offers to do there.

use std::collections::HashSet;

use sentential_analysis as analysis;
use sentential_analysis::{Change, Colour, Diagnostic, Document, Inline, Span, Spans};
use serde_json::{Value, json};

use crate::offsets::Offsets;

pub fn colours(document: &Document, offsets: &Offsets) -> Value {
    let one = |(span, colour): (Span, Colour)| {
        let name = match colour {
            Colour::Definition => "definition",
            Colour::Nonterminal => "nonterminal",
            Colour::Terminal => "terminal",
            Colour::Class => "class",
            Colour::Empty => "empty",
            Colour::Operator => "operator",
            Colour::Directive => "directive",
            Colour::Comment => "comment",
        };
        json!([offsets.units(span.start), offsets.units(span.end), name])
    };
    analysis::colours_of(document).into_iter().map(one).collect()
}

pub fn spans(message: &str) -> Value {
    let one = |span| match span {
        Inline::Words(words) => json!({ "words": words }),
        Inline::Code(code) => json!({ "code": code }),
    };
    Spans::from(message).0.into_iter().map(one).collect()
}

pub fn findings(diagnostics: &[Diagnostic], offsets: &Offsets) -> Value {
    let note = |note: &String| match note.contains('\n') {
        true => json!({ "drawing": note }),
        false => json!({ "line": spans(note) }),
    };
    let one = |diagnostic: &Diagnostic| {
        json!({
            "range": offsets.range(diagnostic.span),
            "code": diagnostic.code,
            "severity": diagnostic.severity.name(),
            "message": diagnostic.headline,
            "headline": spans(&diagnostic.headline),
            "notes": diagnostic.notes.iter().map(note).collect::<Value>(),
            "help": diagnostic.help.as_deref().map(spans),
        })
    };
    diagnostics.iter().map(one).collect()
}

pub fn hover(document: &Document, offset: usize, offsets: &Offsets) -> Value {
    let Some(hover) = analysis::hover_at(document, offset) else { return Value::Null };
    json!({
        "range": offsets.range(hover.span),
        "subject": hover.subject,
        "summary": hover.summary,
        "facts": hover.facts,
    })
}

pub fn completions(document: &Document, offset: usize, offsets: &Offsets) -> Value {
    let (span, found) = analysis::completions_at(document, offset);
    let options = found.iter().map(|one| json!({ "label": one.text, "detail": one.detail }));
    json!({ "range": offsets.range(span), "options": options.collect::<Value>() })
}

pub fn actions(document: &Document, span: Span, found: &[Diagnostic], offsets: &Offsets) -> Value {
    let mut titles = HashSet::new();
    let mut offered = Vec::new();
    for action in analysis::list_actions(document, span, found) {
        // A rewrite that is a fix too comes first as that.
        if !titles.insert(action.title.clone()) && action.diagnostic.is_none() {
            continue;
        }
        let change = match action.change {
            Change::Verified(verified) => json!({ "changes": offsets.changes(verified.edits()) }),
            Change::Correction(edits) => json!({ "changes": offsets.changes(&edits) }),
            Change::Deferred(id) => json!({ "id": id.to_string() }),
        };
        let answers = action.diagnostic.map(|diagnostic| diagnostic.headline);
        offered
            .push(json!({ "title": spans(&action.title), "answers": answers, "change": change }));
    }
    offered.into()
}
