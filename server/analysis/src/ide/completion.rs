//! Completion of names, directives and their arguments.

use sentential_render::prose::counted;
use sentential_syntax::ast::{DirectiveKind, Notation};
use sentential_syntax::{Span, TokenKind};

use crate::diagnostics::registry::RULES;
use crate::model::document::Document;
use crate::model::settings::Requirement;

fn keyword(text: impl Into<String>, detail: impl Into<String>) -> Completion {
    Completion { text: text.into(), kind: CompletionKind::Keyword, detail: detail.into() }
}

/// What can stand at the offset, and the text that it would replace.
pub fn completions_at(document: &Document, offset: usize) -> (Span, Vec<Completion>) {
    let text = document.text();
    let line = &text[Span::at(offset).lines(text).start..offset];
    let word = |part: fn(char) -> bool| {
        Span::new(offset - (line.len() - line.trim_end_matches(part).len()), offset)
    };
    let in_comment = line.trim_start().strip_prefix("# sentential:").map(str::trim_start);
    if let Some(directive) = in_comment.or_else(|| line.trim_start().strip_prefix('%')) {
        let marker = if in_comment.is_some() { "" } else { "%" };
        return (
            word(|c| !c.is_whitespace() && c != ':'),
            in_directive(document, marker, directive),
        );
    }
    let token = document
        .file
        .tokens
        .get(document.file.tokens.partition_point(|token| token.span.end < offset));
    if token.is_some_and(|token| token.kind == TokenKind::Comment && token.span.start < offset) {
        return (Span::at(offset), Vec::new());
    }
    let glued = document.file.notation == Notation::Textbook && !document.is_regular_definition();
    let replaced = if glued {
        document
            .file
            .item_at(offset)
            .map_or(Span::at(offset), |item| Span::new(item.span.start, offset))
    } else {
        word(|c| c.is_alphanumeric() || "_-<'\"".contains(c))
    };
    let mut completions = symbols(document, replaced, true);
    completions.push(keyword(
        document.file.style.empty.as_deref().filter(|empty| !empty.is_empty()).unwrap_or("ε"),
        "the empty string",
    ));
    (replaced, completions)
}

fn in_directive(document: &Document, marker: &str, typed: &str) -> Vec<Completion> {
    let mut words = typed.split(char::is_whitespace).filter(|word| !word.is_empty());
    let done = words.clone().count()
        - usize::from(!typed.is_empty() && !typed.ends_with(char::is_whitespace));
    let nowhere = Span::at(usize::MAX);
    match (words.next().and_then(DirectiveKind::named), done) {
        (_, 0) => DirectiveKind::ALL
            .iter()
            .filter(|entry| entry.0.suits(document.kind))
            .map(|(_, name, detail)| keyword(format!("{marker}{name}"), *detail))
            .collect(),
        (Some(kind), 1) if !kind.choices(document.kind).is_empty() => {
            kind.choices(document.kind).iter().map(|&word| keyword(word, "")).collect()
        }
        (Some(DirectiveKind::Require), _) => {
            Requirement::ALL.iter().map(|(_, name)| keyword(*name, "property")).collect()
        }
        (Some(DirectiveKind::Allow), 1) => {
            RULES.iter().map(|rule| keyword(rule.code, rule.summary())).collect()
        }
        (Some(DirectiveKind::Allow | DirectiveKind::Final | DirectiveKind::Equal), _)
        | (Some(DirectiveKind::Start), 1) => symbols(document, nowhere, false),
        (Some(kind), _) if kind.declares_tokens() => symbols(document, nowhere, true)
            .into_iter()
            .filter(|c| c.kind == CompletionKind::Terminal)
            .collect(),
        _ => Vec::new(),
    }
}

/// The file's symbols, but for the one that is only being typed.
fn symbols(document: &Document, typing: Span, with_terminals: bool) -> Vec<Completion> {
    let Some(rules) = document.rules() else {
        let states = document.automaton().map_or(&[][..], |automaton| &automaton.states);
        return states
            .iter()
            .map(|name| Completion {
                text: name.clone(),
                kind: CompletionKind::Nonterminal,
                detail: "state".to_owned(),
            })
            .collect();
    };
    let model = rules.model;
    let known = model
        .defined()
        .chain(model.undefined().filter(|&n| !model.nonterminals[n].span.meets(typing)));
    let nonterminals = known.map(|n| {
        let info = &model.nonterminals[n];
        let alternatives =
            info.rules.iter().map(|&rule| document.file.rules[rule].alternatives.len()).sum();
        Completion {
            text: info.label.clone(),
            kind: CompletionKind::Nonterminal,
            detail: counted(alternatives, "alternative"),
        }
    });
    let typed = document.text().get(typing.range());
    let terminals = model.terminals.iter().filter(|info| {
        with_terminals && !document.file.characters && Some(info.label.as_str()) != typed
    });
    nonterminals
        .chain(terminals.map(|info| Completion {
            text: info.label.clone(),
            kind: CompletionKind::Terminal,
            detail: "terminal".to_owned(),
        }))
        .collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Nonterminal,
    Terminal,
    Keyword,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
    pub detail: String,
}
