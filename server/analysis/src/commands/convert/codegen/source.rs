//! A parser's source code, if the grammar allows one.

use super::program::program;
use super::{python, rust};
use crate::diagnostics::checks::ll1_conflict;
use crate::diagnostics::registry::Check;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

pub(crate) fn parser_source(document: &Document, in_rust: bool) -> Result<String, Refusal> {
    let cf = document.whole_context_free()?;
    if cf.is_empty() {
        return Err(Refusal::Unsuitable("the language is empty".to_owned()));
    }
    if cf.ll1_conflicts().is_empty() && cf.narrowed()?.is_some() {
        return Err(Refusal::Unsuitable(
            "the precedence declarations may reject sentences that a top-down parser would accept"
                .to_owned(),
        ));
    }
    match Check::EachRoot(ll1_conflict::check).findings(document).first() {
        Some(conflict) => Err(Refusal::Unsuitable(format!(
            "a recursive-descent parser needs an LL(1) grammar\n{}",
            conflict.message()
        ))),
        None if in_rust => Ok(rust::print(&program(cf))),
        None => Ok(python::print(&program(cf))),
    }
}
