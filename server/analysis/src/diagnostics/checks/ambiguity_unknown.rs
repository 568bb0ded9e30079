use sentential_render::prose::number;
use sentential_theory::Symbol;
use sentential_theory::ambiguity::Verdict;
use sentential_theory::tree::MAX_NODES;

use super::{ambiguous, lr_conflict};
use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::grammar::verdict::how_far;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    document.for_each_root(from_start)
}

fn from_start(document: &Document) -> Option<Vec<Diagnostic>> {
    let cf = document.context_free().filter(|&cf| !lr_conflict::all_are_expected(cf))?;
    let &Verdict::Unknown { checked_length, samples } = cf.verdict() else { return None };
    let diagnostic = Diagnostic::new(
        cf.model.nonterminals[cf.model.start].span,
        "whether the grammar is ambiguous is unknown: there is neither a witness nor a proof",
    )
    .note(ambiguous::partly_read(cf));
    if cf.shortest().of(Symbol::N(cf.model.start)).nodes > MAX_NODES {
        let why = format!(
            "even the shortest sentence has a tree beyond the limit of {} nodes, so no witness \
             could be shown",
            number(MAX_NODES)
        );
        return Some(vec![
            diagnostic.note(why).help("`--start NAME` checks a part of the grammar"),
        ]);
    }
    Some(vec![
        diagnostic
            .note(how_far(checked_length, samples))
            .help("`--effort 10`, or `effort = 10` in sentential.toml, searches ten times as far"),
    ])
}
