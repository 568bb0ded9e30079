//! The loops of left recursion or of cycles that are worth a message each.

use sentential_render::prose::listed;
use sentential_theory::Nonterminal;
use sentential_theory::context::Step;
use sentential_theory::recursion::Recursion;

use super::diagnostic::Diagnostic;
use crate::model::grammar::view::ContextFree;

/// The most productions of a loop that a message shows.
const MAX_SHOWN: usize = 6;

pub(crate) struct Loop {
    pub head: Nonterminal,
    pub chain: Vec<Step>,
    /// The named nonterminals that this loop is reported for, its head first.
    pub members: Vec<Nonterminal>,
}

impl ContextFree<'_> {
    /// A loop for each nonterminal that recurs by itself, and one for the rest of each group.
    pub fn loops(&self, recursion: &Recursion) -> Vec<Loop> {
        let mut loops = Vec::new();
        for group in recursion.groups() {
            let mut rest = Vec::new();
            for &n in &group {
                match recursion.steps(n).find(|&(target, _)| target == n) {
                    Some((_, step)) => loops.push(Loop {
                        head: n,
                        chain: vec![step],
                        members: vec![self.model.nonterminals[n].owner],
                    }),
                    None => {
                        if !self.model.is_helper(n) {
                            rest.push(n);
                        }
                    }
                }
            }
            loops.extend(rest.first().map(|&head| Loop {
                head,
                chain: recursion.chain(head),
                members: rest.clone(),
            }));
        }
        loops
    }

    /// A diagnostic on the loop's first production, which points at the others.
    pub fn loop_diagnostic(&self, found: &Loop, headline: String) -> Diagnostic {
        let model = self.model;
        let in_rules = || {
            found
                .chain
                .iter()
                .map(|&(id, _)| id)
                .filter(|&id| !model.is_helper(self.grammar[id].head))
        };
        let span = in_rules()
            .next()
            .map_or(model.nonterminals[found.head].span, |id| model.places[id.index()].span);
        let mut diagnostic = Diagnostic::new(span, headline)
            .about(found.members.iter().map(|&n| &model.nonterminals[n].name));
        for id in in_rules().skip(1).take(MAX_SHOWN - 1) {
            diagnostic =
                diagnostic.related(model.places[id.index()].span, "the chain goes on here");
        }
        let chain = listed(in_rules().map(|id| self.production(id.index())), MAX_SHOWN, "and then");
        let others = &found.members[1..];
        diagnostic.note((in_rules().count() > 1).then(|| format!("the chain is {chain}"))).note(
            (others.len() >= in_rules().count().max(1))
                .then(|| format!("the same holds for {}", self.names(others.iter().copied()))),
        )
    }
}
