use sentential_render::prose::{counted, number};
use sentential_theory::Symbol;
use sentential_theory::ambiguity::Verdict;
use sentential_theory::tree::MAX_NODES;

use super::ambiguous::partly_read;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::requirements::all_are_expected;
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;

pub(crate) fn check(cf: ContextFree) -> Vec<Diagnostic> {
    if all_are_expected(cf) {
        return Vec::new();
    }
    let &Verdict::Unknown { checked_length, samples } = cf.verdict() else { return Vec::new() };
    let headline =
        "whether the grammar is ambiguous is unknown: there is neither a witness nor a proof";
    let diagnostic =
        Diagnostic::new(cf.model.nonterminals[cf.model.start].span, headline).note(partly_read(cf));
    if cf.shortest().of(Symbol::N(cf.model.start)).nodes > MAX_NODES {
        let why = format!(
            "even the shortest sentence has a tree beyond the limit of {} nodes, so no witness \
             could be shown",
            number(MAX_NODES)
        );
        return vec![diagnostic.note(why).help("`--start NAME` checks a part of the grammar")];
    }
    let help = "`--effort 10`, or `effort = 10` in sentential.toml, searches ten times as far";
    vec![diagnostic.note(how_far(cf, checked_length, samples)).help(help)]
}

pub(crate) fn how_far(cf: ContextFree, checked_length: Option<usize>, samples: u64) -> String {
    let sampled = counted(samples as usize, "sampled phrase");
    match checked_length {
        Some(length) => format!(
            "no sentence of up to {} has two trees, nor had any of {sampled}",
            counted(length, "terminal")
        ),
        None if samples == 0 && cf.lowered.tokens.is_some() => {
            "some tokens have two trees, but no text was found that the lexer cuts into them"
                .to_owned()
        }
        None if samples == 0 => {
            "the LR table that precedence needs is too large to build within the budget".to_owned()
        }
        None => format!("{sampled} gave no witness that is small enough to show"),
    }
}

/// The finding for the entry points that the search did not get to.
pub(crate) fn unsearched(document: &Document) -> Option<Diagnostic> {
    let rules = document.rules()?;
    let left = rules.other_entry_points().split_off(document.searched_entry_points().len());
    let span = rules.model.nonterminals[*left.first()?].span;
    let headline = format!(
        "whether {} has an ambiguity is unknown: the search of the entry points stopped before",
        rules.name(left[0])
    );
    let others = rules.names(left[1..].iter().copied());
    let diagnostic = Diagnostic::new(span, headline)
        .note((!others.is_empty()).then(|| format!("nor did it get to {others}")));
    Some(diagnostic.help("`--start NAME` searches one"))
}
