//! The names that a file defines, and where.

use sentential_render::prose::{code, counted, shortened};
use sentential_syntax::{Span, nearest};

use crate::model::document::Document;
use crate::model::refusal::Refusal;

/// A named thing and one place that defines it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    pub detail: String,
    pub name_span: Span,
    pub span: Span,
}

/// Those in the file itself.
pub fn outline_of(document: &Document) -> Vec<Definition> {
    let mut own = definitions(document);
    own.retain(|definition| document.owns(definition.span));
    own
}

/// One for each run of rules with the same head.
fn definitions(document: &Document) -> Vec<Definition> {
    let text = document.text();
    let runs =
        document.file.rules.chunk_by(|a, b| a.head_span().of(text) == b.head_span().of(text));
    runs.map(|run| Definition {
        name: Some(shortened(run[0].head_span().of(text), 200))
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| "expression".to_owned()),
        detail: counted(run.iter().map(|rule| rule.alternatives.len()).sum(), "alternative"),
        name_span: run[0].head_span(),
        span: run[0].span.to(run[run.len() - 1].span),
    })
    .collect()
}

/// Where a name is defined.
pub fn locate(document: &Document, name: &str) -> Result<usize, Refusal> {
    let found = definitions(document).into_iter().find(|definition| {
        let [defined, name] = [&definition.name, name]
            .map(|name| name.trim_matches(['<', '>', '⟨', '⟩', '〈', '〉', '[', ']']));
        defined == name
            || (document.file.style.spelling.ignores_case && defined.eq_ignore_ascii_case(name))
    });
    found
        .map(|definition| definition.name_span.start)
        .ok_or_else(|| Refusal::Unsuitable(format!("{} is not defined", code(name))))
}

/// Fails if the start that the settings name is not defined.
pub fn check_start(document: &Document) -> Result<(), Refusal> {
    let Some(start) = document
        .settings
        .start
        .as_ref()
        .filter(|start| document.has_rules() && locate(document, start).is_err())
    else {
        return Ok(());
    };
    let definitions = definitions(document);
    let meant = nearest(start, definitions.iter().map(|definition| definition.name.as_str()));
    Err(Refusal::Unsuitable(format!(
        "the start symbol `{start}` has no rule{}",
        meant.map_or(String::new(), |name| format!("; did you mean `{name}`?"))
    )))
}
