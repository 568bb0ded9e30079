//! The witnesses of one version of a file, checked against the next.

use sentential_theory::ambiguity::{self, Verdict, Witness};
use sentential_theory::precedence::Filtered;
use sentential_theory::{Budget, Nonterminal, Terminal};

use crate::diagnostics::checks::ambiguous;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::focus::Focus;
use crate::diagnostics::registry::Stage;
use crate::model::document::Document;
use crate::model::grammar::facts::ContextFree;

/// The steps for checking the last version's witnesses against this one.
const RECHECK_STEPS: u64 = 500_000;

/// A witness by the names in it, which outlive an edit.
#[derive(Clone, Debug)]
pub struct Lead {
    fork: String,
    core: Vec<String>,
}

impl ContextFree<'_> {
    fn recheck(&self, leads: &[Lead]) -> Vec<Witness> {
        let budget = &mut Budget::new(RECHECK_STEPS, &self.document.cancel);
        let terminal = |text: &String| {
            self.model.terminals.iter().rposition(|info| info.text == *text).map(Terminal::new)
        };
        ambiguity::distinct(self.search(|subject, filtered| {
            let recheck = |lead: &Lead| {
                let fork =
                    self.model.all().find(|&n| self.model.nonterminals[n].name == lead.fork)?;
                let core: Vec<Terminal> = lead.core.iter().map(terminal).collect::<Option<_>>()?;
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
            leads.iter().filter_map(recheck).collect()
        }))
    }
}

impl Document {
    /// The witnesses of this version, for the next to start from. It waits for the search.
    pub fn leads(&self) -> Vec<Lead> {
        let Some(cf) = self.context_free().filter(|_| self.is_on("ambiguous")) else {
            return Vec::new();
        };
        let Verdict::Ambiguous(witnesses) = cf.verdict() else { return Vec::new() };
        let lead = |witness: &Witness| Lead {
            fork: cf.model.nonterminals[witness.fork].name.clone(),
            core: witness
                .core(cf.grammar)
                .iter()
                .map(|&t| cf.model.terminal(t).text.clone())
                .collect(),
        };
        witnesses.iter().map(lead).collect()
    }

    /// The quick diagnostics, with those of an earlier version's witnesses that still hold, so that
    /// they do not flicker while the search runs. The search itself knows nothing of them.
    pub fn quick_diagnostics_after(&self, leads: &[Lead], focus: Option<Focus>) -> Vec<Diagnostic> {
        let report = |cf: ContextFree| match cf.known_verdict() {
            Some(Verdict::Ambiguous(witnesses)) => ambiguous::report(cf, witnesses),
            Some(_) => Vec::new(),
            None => ambiguous::report(cf, &cf.recheck(leads)),
        };
        let cf = self.context_free().filter(|_| !leads.is_empty());
        self.diagnostics_with(Stage::Quick, focus, || cf.map_or(Vec::new(), report))
    }
}
