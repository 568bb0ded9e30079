//! Whole-file rewrites. A result is in the file's own notation, keeps its comments and directives,
//! and is read back and compared before anyone sees it.

mod declarations;
mod forms;
mod names;
mod print;
mod write;

pub use forms::Form;
use sentential_theory::rewrite::Rewritten;
use sentential_theory::{Nonterminal, useful};

use super::{ContextFree, Document};
use crate::Refusal;
use crate::prose::{code, listed, number};

/// The steps that a rewrite may take, at effort 1.
const STEPS: u64 = 60_000_000;
/// The most symbols in a result.
const MAX_SIZE: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub text: String,
    /// What the user should know of it.
    pub notes: Vec<String>,
}

impl Document {
    pub fn rewrite(&self, form: Form) -> Result<Outcome, Refusal> {
        let cf = self.whole_context_free()?;
        if cf.is_empty() {
            return Refusal::because(format!(
                "the language is empty: {} derives no sentence",
                cf.name(cf.grammar.start())
            ));
        }
        if form.holds_for(cf) && self.is_editable() && self.settings.start.is_none() {
            return Ok(Outcome {
                text: self.text().to_owned(),
                notes: vec![format!("nothing to do: the grammar {}", form.achieved)],
            });
        }
        let result = (form.transform)(cf.written, &mut self.budget(STEPS))
            .ok()
            .filter(|result| result.grammar.size() <= MAX_SIZE);
        let Some(result) = result else {
            let limits = format!(
                "{} symbols, or {} steps to build",
                number(MAX_SIZE as u64),
                number(STEPS.saturating_mul(self.settings.effort))
            );
            return Refusal::because(format!(
                "the result would be too large: it takes more than the limit of {limits}"
            ));
        };
        Ok(Outcome {
            text: write::write(cf, &result, form.keeps_operators)?,
            notes: notes(cf, &result),
        })
    }

    /// Performs an action that is named by a verb and a nonterminal's number.
    pub(crate) fn rewrite_locally(&self, name: &str) -> Result<String, Refusal> {
        let cf = self.whole_context_free()?;
        let target = name.split_once(' ').and_then(|(verb, index)| {
            Some((verb, cf.model.defined().find(|n| index.parse() == Ok(n.index()))?))
        });
        match target {
            Some(("stratify", n)) => write::write(
                cf,
                &sentential_theory::rewrite::stratify(cf.written, n, &cf.strata(n)),
                true,
            ),
            _ => Refusal::because(format!("there is no action `{name}`")),
        }
    }

    pub(crate) fn rewrite_title(&self, form: Form) -> String {
        let useless = self.context_free().filter(|_| form.reduces).map(|cf| (cf, useless(cf)));
        match useless.filter(|(_, useless)| !useless.is_empty()) {
            Some((cf, useless)) => {
                format!("{} (drops the useless {})", form.title, cf.names(useless))
            }
            None => form.title.to_owned(),
        }
    }
}

fn useless(cf: ContextFree) -> Vec<Nonterminal> {
    cf.model.defined().filter(|&n| cf.reduced().alternatives(n).is_empty()).collect()
}

fn notes(cf: ContextFree, result: &Rewritten) -> Vec<String> {
    let is_gone = |n: &Nonterminal| result.grammar.alternatives(*n).is_empty();
    let dropped: Vec<_> = useless(cf).into_iter().filter(is_gone).collect();
    let used =
        useful::uses(&result.grammar).into_iter().flatten().collect::<rustc_hash::FxHashSet<_>>();
    let undefined: Vec<_> = cf.model.undefined().filter(|n| !used.contains(&n.index())).collect();
    let obsolete = declarations::obsolete(cf, &result.grammar)
        .into_iter()
        .map(|directive| code(directive.span.of(cf.text)));
    let obsolete = listed(obsolete, 6, "and");
    let mut notes = Vec::from_iter((!obsolete.is_empty()).then(|| format!("dropped {obsolete}: the operator rules are taken apart, so the trees are no longer those of that precedence")));
    notes.extend(
        (!dropped.is_empty()).then(|| format!("dropped the useless {}", cf.names(dropped))),
    );
    notes.extend((!undefined.is_empty()).then(|| {
        format!("dropped the alternatives that use the undefined {}", cf.names(undefined))
    }));
    notes
}
