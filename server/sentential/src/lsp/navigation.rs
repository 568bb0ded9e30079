//! The answers that only read a document.

use sentential_analysis as analysis;
use sentential_analysis::{CompletionKind, Definition, Span};
use tower_lsp_server::ls_types::*;

use super::abilities::Abilities;
use super::snapshot::Snapshot;

pub fn hover(snapshot: &Snapshot, abilities: Abilities, at: Position) -> Option<Hover> {
    let hover = analysis::hover_at(snapshot.document(), snapshot.text.offset(at))?;
    let (kind, value) = if abilities.markdown {
        (MarkupKind::Markdown, hover.markdown())
    } else {
        (MarkupKind::PlainText, hover.plain())
    };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(snapshot.text.range(hover.span)),
    })
}

/// The occurrences of the symbol at a position, picked by whether they define it.
pub fn locations(
    snapshot: &Snapshot,
    at: Position,
    wanted: impl Fn(bool) -> bool,
) -> Vec<Location> {
    let occurrences = analysis::occurrences_at(snapshot.document(), snapshot.text.offset(at))
        .into_iter()
        .filter(|occurrence| wanted(occurrence.defines));
    let mut locations = Vec::new();
    for (file, found) in snapshot.by_file(occurrences.map(|occurrence| (occurrence.span, ()))) {
        locations
            .extend(found.into_iter().map(|(range, ())| Location::new(file.uri.clone(), range)));
    }
    locations
}

pub fn highlights(snapshot: &Snapshot, at: Position) -> Vec<DocumentHighlight> {
    let occurrences = analysis::occurrences_at(snapshot.document(), snapshot.text.offset(at));
    let kind = |defines| {
        Some(if defines { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ })
    };
    occurrences
        .iter()
        .filter(|occurrence| snapshot.document().owns(occurrence.span))
        .map(|occurrence| DocumentHighlight {
            range: snapshot.text.range(occurrence.span),
            kind: kind(occurrence.defines),
        })
        .collect()
}

#[expect(deprecated, reason = "the field must be filled in")]
pub fn information(uri: &Uri, name: String, range: Range) -> SymbolInformation {
    let location = Location::new(uri.clone(), range);
    SymbolInformation {
        name,
        kind: SymbolKind::FUNCTION,
        tags: None,
        deprecated: None,
        location,
        container_name: None,
    }
}

#[expect(deprecated, reason = "the field must be filled in")]
pub fn symbols(snapshot: &Snapshot, abilities: Abilities) -> DocumentSymbolResponse {
    let text = &snapshot.text;
    let definitions = analysis::outline_of(snapshot.document()).into_iter();
    let nested = |definition: Definition| DocumentSymbol {
        name: definition.name,
        detail: Some(definition.detail),
        kind: SymbolKind::FUNCTION,
        tags: None,
        deprecated: None,
        range: text.range(definition.span),
        selection_range: text.range(definition.name_span),
        children: None,
    };
    if abilities.nested_symbols {
        DocumentSymbolResponse::Nested(definitions.map(nested).collect())
    } else {
        DocumentSymbolResponse::Flat(
            definitions
                .map(|definition| {
                    information(&snapshot.uri, definition.name, text.range(definition.span))
                })
                .collect(),
        )
    }
}

pub fn completions(snapshot: &Snapshot, at: Position) -> CompletionResponse {
    let (span, completions) =
        analysis::completions_at(snapshot.document(), snapshot.text.offset(at));
    let range = snapshot.text.range(span);
    let items = completions.into_iter().map(|completion| CompletionItem {
        text_edit: Some(TextEdit::new(range, completion.text.clone()).into()),
        label: completion.text,
        detail: Some(completion.detail),
        kind: Some(match completion.kind {
            CompletionKind::Nonterminal => CompletionItemKind::FUNCTION,
            CompletionKind::Terminal => CompletionItemKind::VALUE,
            CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        }),
        ..Default::default()
    });
    CompletionResponse::Array(items.collect())
}

pub fn folds(snapshot: &Snapshot) -> Vec<FoldingRange> {
    let document = snapshot.document();
    let fold = |span: Span, kind| {
        let Range { start, end } = snapshot.text.range(span);
        (start.line < end.line).then(|| FoldingRange {
            start_line: start.line,
            end_line: end.line,
            kind,
            ..Default::default()
        })
    };
    let rules = analysis::outline_of(document)
        .into_iter()
        .filter_map(|definition| fold(definition.span, None));
    rules
        .chain(
            analysis::comment_blocks(document)
                .into_iter()
                .filter_map(|span| fold(span, Some(FoldingRangeKind::Comment))),
        )
        .collect()
}

pub fn hints(snapshot: &Snapshot, range: Range) -> Vec<InlayHint> {
    let hint = |(offset, label): (usize, String)| InlayHint {
        position: snapshot.text.position(offset),
        label: label.into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    analysis::hints_in(snapshot.document(), snapshot.text.span(range))
        .into_iter()
        .map(hint)
        .collect()
}
