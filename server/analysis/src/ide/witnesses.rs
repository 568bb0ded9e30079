//! The witnesses of one version of a file, checked against the next.

use sentential_theory::ambiguity::{self, Verdict, Witness};
use sentential_theory::precedence::Filtered;
use sentential_theory::{Budget, Nonterminal, Terminal};

use crate::diagnostics::checks::ambiguous;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::focus::Focus;
use crate::diagnostics::policy::is_on;
use crate::diagnostics::registry::Stage;
use crate::diagnostics::run::diagnostics_with;
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;

/// The steps for checking the last version's witnesses against this one.
const RECHECK_STEPS: u64 = 500_000;

/// A witness by the names in it, which outlive an edit.
#[derive(Clone, Debug)]
pub struct RememberedWitness {
    fork: String,
    core: Vec<String>,
}

impl ContextFree<'_> {
    fn recheck(&self, remembered: &[RememberedWitness]) -> Vec<Witness> {
        let budget = &mut Budget::new(RECHECK_STEPS, &self.input.cancel);
        let terminal = |text: &String| {
            self.model.terminals.iter().rposition(|info| info.text == *text).map(Terminal::new)
        };
        let mut found = self.search(|subject, filtered| {
            let recheck = |known: &RememberedWitness| {
                let fork =
                    self.model.all().find(|&n| self.model.nonterminals[n].name == known.fork)?;
                let core: Vec<Terminal> = known.core.iter().map(terminal).collect::<Option<_>>()?;
                let variants = |filtered: &Filtered| {
                    filtered
                        .grammar
                        .nonterminals()
                        .filter(|n| filtered.nonterminals[n.index()] == fork)
                        .collect()
                };
                let roots: Vec<Nonterminal> = filtered.map_or(vec![fork], variants);
                roots.into_iter().find_map(|root| subject.witness_in(root, &core, budget))
            };
            remembered.iter().filter_map(recheck).collect()
        });
        found.retain(|witness| self.has_text(witness));
        ambiguity::distinct(
            found.into_iter().map(|witness| self.preferred_first(witness)).collect(),
        )
    }
}

/// The witnesses of this version, for the next to start from. It waits for the search.
pub fn witnesses_of(document: &Document) -> Vec<RememberedWitness> {
    let Some(cf) = document.context_free().filter(|_| is_on(document, "ambiguous")) else {
        return Vec::new();
    };
    let Verdict::Ambiguous(witnesses) = cf.verdict() else { return Vec::new() };
    let known = |witness: &Witness| RememberedWitness {
        fork: cf.model.nonterminals[witness.fork].name.clone(),
        core: witness.core(cf.grammar).iter().map(|&t| cf.model.terminal(t).text.clone()).collect(),
    };
    witnesses.iter().map(known).collect()
}

/// The quick diagnostics, with those of an earlier version's witnesses that still hold, so that
/// they do not flicker while the search runs. The search itself knows nothing of them.
pub fn quick_diagnostics_after(
    document: &Document,
    remembered: &[RememberedWitness],
    focus: Option<Focus>,
) -> Vec<Diagnostic> {
    let report = |cf: ContextFree| match cf.known_verdict() {
        Some(Verdict::Ambiguous(witnesses)) => ambiguous::report(cf, witnesses),
        Some(_) => Vec::new(),
        None => ambiguous::report(cf, &cf.recheck(remembered)),
    };
    let cf = document.context_free().filter(|_| !remembered.is_empty());
    diagnostics_with(document, Stage::Quick, focus, || cf.map_or(Vec::new(), report))
}
