//! Semantic tokens. Only LSP's standard types are used, so that every theme colours them.

use sentential_analysis as analysis;
use sentential_analysis::{Colour, Span};
use tower_lsp_server::ls_types::*;

use super::snapshot::Snapshot;

const TYPES: [(Colour, SemanticTokenType); 7] = [
    (Colour::Nonterminal, SemanticTokenType::TYPE),
    (Colour::Terminal, SemanticTokenType::STRING),
    (Colour::Class, SemanticTokenType::REGEXP),
    (Colour::Empty, SemanticTokenType::NUMBER),
    (Colour::Operator, SemanticTokenType::OPERATOR),
    (Colour::Directive, SemanticTokenType::KEYWORD),
    (Colour::Comment, SemanticTokenType::COMMENT),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|entry| entry.1).into(),
        token_modifiers: vec![SemanticTokenModifier::DEFINITION],
    }
}

pub fn tokens(snapshot: &Snapshot, within: Option<Range>) -> SemanticTokens {
    if snapshot.history.has_other_colours {
        return SemanticTokens::default();
    }
    let document = snapshot.document();
    let within = within.map(|range| snapshot.text.span(range));
    let mut data = Vec::new();
    let mut last = Position::default();
    for (span, colour) in analysis::colours_of(document)
        .into_iter()
        .filter(|(span, _)| within.is_none_or(|within| within.meets(*span)))
    {
        let token_type = TYPES.iter().position(|entry| entry.0 == colour).unwrap_or(0) as u32;
        let mut at = span.start;
        // Not every client takes a token of several lines.
        for line in span.of(document.text()).split(['\r', '\n']) {
            if !line.is_empty() {
                let Range { start, end } = snapshot.text.range(Span::new(at, at + line.len()));
                data.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character
                        - if start.line == last.line { last.character } else { 0 },
                    length: end.character - start.character,
                    token_type,
                    token_modifiers_bitset: u32::from(colour == Colour::Definition),
                });
                last = start;
            }
            at += line.len() + 1;
        }
    }
    SemanticTokens { result_id: None, data }
}
