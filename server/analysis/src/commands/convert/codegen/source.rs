//! A parser's source code, if the grammar allows one.

use super::program::program;
use super::{python, rust};
use crate::diagnostics::checks::ll1_conflict;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

impl Document {
    pub(crate) fn parser_source(&self, in_rust: bool) -> Result<String, Refusal> {
        let cf = self.whole_context_free()?;
        if cf.is_empty() {
            return Refusal::because("the language is empty");
        }
        if cf.ll1_conflicts().is_empty() && cf.narrowed()?.is_some() {
            return Refusal::because(
                "the precedence declarations may reject sentences that a top-down parser would accept",
            );
        }
        match ll1_conflict::check(self).unwrap_or_default().first() {
            Some(conflict) => Refusal::because(format!(
                "a recursive-descent parser needs an LL(1) grammar\n{}",
                conflict.message()
            )),
            None if in_rust => Ok(rust::print(&program(cf))),
            None => Ok(python::print(&program(cf))),
        }
    }
}
