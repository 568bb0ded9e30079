//! Rewrites. A result is in the file's own notation and keeps its comments and directives. Before
//! anyone sees it, its form and its short sentences are checked, and its text is read back.

mod declarations;
mod forms;
mod local;
mod names;
mod print;
mod steps;
mod write;

pub use forms::Form;
pub(crate) use print::Printer;
use sentential_theory::compare::{Comparison, by_length};
use sentential_theory::rewrite::{Plan, Rewritten};
use sentential_theory::{Budget, Grammar, Nonterminal, both, useful};

use super::{ContextFree, Document};
use crate::Refusal;
use crate::prose::{code, counted, listed, number};

/// The steps that a rewrite may take, at effort 1.
const STEPS: u64 = 90_000_000;
/// The steps for finding out what an action's title should say.
const TITLE_STEPS: u64 = 1_500_000;
/// The steps for comparing the sentences of a result with the grammar's.
const CHECK_STEPS: u64 = 500_000;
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
        self.rewrite_by(form, false)
    }

    /// With `textbook`, by the method that courses teach.
    pub fn rewrite_by(&self, form: Form, textbook: bool) -> Result<Outcome, Refusal> {
        let cf = self.rewritable()?;
        if form.holds_for(cf) && self.is_editable() && self.settings.start.is_none() {
            return Ok(Outcome {
                text: self.text().to_owned(),
                notes: vec![format!("nothing to do: the grammar {}", form.achieved)],
            });
        }
        let result = transform(cf, form, Plan { textbook, keeps_stages: false })?;
        let (notes, text) = both(
            || check_language(cf, &result.grammar).map(|()| notes(cf, &result)),
            || write::write(cf, &result, form.keeps_operators),
        );
        Ok(Outcome { notes: notes?, text: text? })
    }

    fn rewritable(&self) -> Result<ContextFree<'_>, Refusal> {
        let cf = self.whole_context_free()?;
        match cf.is_empty() {
            _ if self.is_regular_definition() => Refusal::because(
                "this rewrites grammars; `convert --to cfg` makes one of a regular definition",
            ),
            true => Refusal::because(format!(
                "the language is empty: {} derives no sentence",
                cf.name(cf.grammar.start())
            )),
            false => Ok(cf),
        }
    }

    /// The title of the action, with what the user might not expect of it.
    pub(crate) fn rewrite_title(&self, form: Form) -> String {
        let Some(cf) = self.context_free() else { return form.title.to_owned() };
        let before = cf.written.size();
        let small = (before < 20_000)
            .then(|| {
                (form.transform)(
                    cf.written,
                    Plan::default(),
                    &mut Budget::new(TITLE_STEPS, &self.cancel),
                )
                .ok()
            })
            .flatten();
        let mut useless = useless(cf);
        useless.retain(|&n| {
            small.as_ref().is_none_or(|result| result.grammar.alternatives(n).is_empty())
        });
        let useless = Some(useless)
            .filter(|useless| form.reduces && !useless.is_empty())
            .map(|useless| format!("drops the useless {}", cf.names(useless)));
        let growth = match small.as_ref().map(|result| result.grammar.size()) {
            Some(after) => (after > 3 * before && after > 200).then(|| {
                format!("grows from {} to {}", number(before as u64), counted(after, "symbol"))
            }),
            None => form.reduces.then(|| "the result may be very large".to_owned()),
        };
        let precedence = small
            .is_some_and(|result| !declarations::obsolete(cf, &result.grammar).is_empty())
            .then(|| "drops precedence".to_owned());
        let remarks: Vec<String> = [useless, growth, precedence].into_iter().flatten().collect();
        if remarks.is_empty() {
            form.title.to_owned()
        } else {
            format!("{} ({})", form.title, remarks.join("; "))
        }
    }
}

fn transform(cf: ContextFree, form: Form, plan: Plan) -> Result<Rewritten, Refusal> {
    let result = (form.transform)(cf.written, plan, &mut cf.document.budget(STEPS))
        .ok()
        .filter(|result| result.grammar.size() <= MAX_SIZE);
    let Some(result) = result else {
        let limits = format!(
            "{} symbols, or {} steps to build",
            number(MAX_SIZE as u64),
            number(STEPS.saturating_mul(cf.document.settings.effort))
        );
        return Refusal::because(format!(
            "the result would be too large: it takes more than the limit of {limits}"
        ));
    };
    if !(form.holds)(&result.grammar) {
        return Refusal::because("the result is not in the form, which is a bug in Sentential");
    }
    Ok(result)
}

/// Compares the short sentences, as far as a small budget goes.
fn check_language(cf: ContextFree, result: &Grammar) -> Result<(), Refusal> {
    let steps = CHECK_STEPS.min(2_000 * cf.written.size() as u64) + 8 * result.size() as u64;
    match by_length([cf.written, result], &mut Budget::new(steps, &cf.document.cancel)) {
        Comparison::Different { sentence, .. } => Refusal::because(format!(
            "the result would differ on {}, which is a bug in Sentential",
            code(cf.sentence(&sentence))
        )),
        _ => Ok(()),
    }
}

fn useless(cf: ContextFree) -> Vec<Nonterminal> {
    cf.model.defined().filter(|&n| cf.reduced().alternatives(n).is_empty()).collect()
}

fn notes(cf: ContextFree, result: &Rewritten) -> Vec<String> {
    let dropped: Vec<_> =
        useless(cf).into_iter().filter(|&n| result.grammar.alternatives(n).is_empty()).collect();
    let used =
        useful::uses(&result.grammar).into_iter().flatten().collect::<rustc_hash::FxHashSet<_>>();
    let undefined: Vec<_> = cf.model.undefined().filter(|n| !used.contains(&n.index())).collect();
    let obsolete = listed(
        declarations::obsolete(cf, &result.grammar)
            .into_iter()
            .map(|directive| code(directive.span.of(cf.text))),
        6,
        "and",
    );
    let notes = [
        (!obsolete.is_empty()).then(|| {
            format!(
                "dropped {obsolete}: the operator rules are taken apart, so the trees are no \
                 longer those of that precedence"
            )
        }),
        (!dropped.is_empty()).then(|| format!("dropped the useless {}", cf.names(dropped))),
        (!undefined.is_empty()).then(|| {
            format!("dropped the alternatives that use the undefined {}", cf.names(undefined))
        }),
    ];
    notes.into_iter().flatten().collect()
}
