//! All that can be shown of a file, on one page.

use sentential_render::prose::counted;
use sentential_render::{Block, Page};
use sentential_syntax::Span;

use super::views::{Request, View, single_view};
use crate::commands::convert::kinds::Approach;
use crate::commands::info::classes_page;
use crate::commands::outline::outline_of;
use crate::commands::steps::rewrite_steps;
use crate::diagnostics::registry::Stage;
use crate::diagnostics::run::find_diagnostics;
use crate::edit::rewrite::forms::Form;
use crate::model::document::{Content, Document};
use crate::model::refusal::Refusal;

/// A report for a client to put into a page of its own.
pub struct Preview {
    pub style: String,
    pub html: String,
    /// The names in it that lead somewhere.
    pub targets: Vec<(String, Span)>,
}

/// The most findings that are listed.
const MAX_FINDINGS: usize = 30;
/// The LR tables of a larger grammar are of no use on a page, and would hold up the rest.
const MAX_LR_SIZE: usize = 400;

pub fn show_view(document: &Document, view: View, request: &Request) -> Result<Page, Refusal> {
    match view {
        View::Report => Ok(report(document, request)),
        _ => single_view(document, view, request),
    }
}

/// The report, or else the steps of a rewrite.
pub fn preview_of(document: &Document, request: &Request, form: Option<Form>) -> Preview {
    let page = match form {
        Some(form) => or_reason(
            document,
            rewrite_steps(document, form, request.approach == Approach::Textbook),
        ),
        None => report(document, request),
    };
    // To lay out a page's graphs takes a while, and spends from no budget.
    let (style, html) = page.html_parts_while(|| !document.cancel.is_cancelled());
    let targets =
        outline_of(document).into_iter().map(|definition| (definition.name, definition.name_span));
    Preview { style, html, targets: targets.collect() }
}

fn or_reason(document: &Document, page: Result<Page, Refusal>) -> Page {
    page.unwrap_or_else(|refusal| {
        Page::of_messages([format!("Not shown: {}.", refusal.message(document.settings.controls))])
    })
}

/// What there is to say of a file first: its witness or its diagram, and then its classes.
pub fn overview_of(document: &Document) -> Page {
    /// A witness is a line and a picture.
    const FIRST_WITNESS: usize = 2;
    let mut page = document.context_free().map_or_else(Page::default, |cf| cf.witness_page(4));
    if document.automaton().is_some() {
        page.append(or_reason(document, single_view(document, View::Diagram, &Request::default())));
    }
    let is_ambiguous = page.0.iter().any(|block| matches!(block, Block::Trees(_)));
    let others = if is_ambiguous { page.0.split_off(FIRST_WITNESS) } else { Vec::new() };
    page.append(classes_page(document));
    if !others.is_empty() {
        page.heading("Other ambiguities").append(Page(others));
    }
    page
}

/// The views that a report has, in order.
fn views(document: &Document) -> &'static [View] {
    match &document.content {
        Content::Pattern(_) => &[],
        _ if !document.has_rules() => &[],
        Content::Machine(_) if document.level() == Some(3) => &[View::Diagram, View::MinDfa],
        Content::Machine(_) => &[View::Diagram],
        Content::Regular(_) => &[View::Witness, View::Railroad, View::MinDfa, View::Dfa, View::Nfa],
        _ if document.context_free().is_none() => &[View::Dependencies],
        _ => &[
            View::Witness,
            View::Railroad,
            View::Sets,
            View::Ll1Table,
            View::LrTable,
            View::LrAutomaton,
            View::Dependencies,
        ],
    }
}

fn report(document: &Document, request: &Request) -> Page {
    let mut page = Page::default();
    if request.sentence.is_some() {
        page = single_view(document, View::Tree, request).unwrap_or_else(|refusal| {
            Page::of_messages([refusal.message(document.settings.controls)])
        });
    }
    page.heading("Findings");
    let findings = find_diagnostics(document, Stage::Search);
    for finding in findings.iter().take(MAX_FINDINGS) {
        page.text(format!("{}: {}", finding.severity.name(), finding.headline));
    }
    if findings.len() > MAX_FINDINGS {
        page.text(format!("and {}", counted(findings.len() - MAX_FINDINGS, "more finding")));
    }
    let request = &Request { offset: request.offset.or(Some(0)), ..request.clone() };
    for &view in views(document) {
        page.heading(View::ALL.iter().find(|entry| entry.0 == view).map_or("", |entry| entry.2));
        match (view, document.context_free()) {
            (View::Witness, Some(cf)) => page.append(cf.witness_page(3)),
            (View::LrTable | View::LrAutomaton, Some(cf)) if cf.written.size() > MAX_LR_SIZE => {
                page.text("The grammar is too large for this here; `sentential show` prints it.");
            }
            _ => page.append(or_reason(document, single_view(document, view, request))),
        }
    }
    page
}
