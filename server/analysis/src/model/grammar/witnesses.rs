//! Which witnesses are shown: those with a text, and the unconditional before the others.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;
use sentential_render::prose::code;
use sentential_theory::ambiguity::{self, Verdict, Witness};
use sentential_theory::precedence::Filtered;
use sentential_theory::tree::Node;
use sentential_theory::{Grammar, Nonterminal, Production, ProductionId, useful};

use super::modal::Modal;
use super::view::ContextFree;

/// The steps of a survey, at effort 1: for a better witness, for one that can be shown, and for all.
const BETTERING_STEPS: u64 = 1_500_000;
const FALLBACK_STEPS: u64 = 12_000_000;
const SURVEY_STEPS: u64 = 80_000_000;
/// The most ambiguities of one grammar that `--all` reports.
const MAX_SURVEYED: usize = 2_000;

/// The best witness for each pair of productions that two trees part with.
#[derive(Default)]
pub(crate) struct Findings {
    best: IndexMap<(Nonterminal, [Node; 2]), (Merit, Witness)>,
}

/// Lower is better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    lacks_text: bool,
    is_conditional: bool,
    may_go_unreported: bool,
    size: (usize, usize),
}

impl ContextFree<'_> {
    /// With a lexer, a sentence is a witness only if some text is cut into its tokens, or code may make them.
    pub fn has_text(&self, witness: &Witness) -> bool {
        !self.file.has_lexer()
            || self.text_for(&witness.sentence).is_some()
            || self.modal().is_some_and(Modal::is_steered)
    }

    /// The parts of the witness whose meaning is not known, each within a message.
    pub fn conditions_of(&self, witness: &Witness) -> Vec<String> {
        let Some(recogniser) = &self.file.recogniser else {
            let opaque = witness.sentence.iter().filter(|t| self.model.opaque.contains(t));
            let prose: IndexSet<String> = opaque.map(|&t| code(&self.letter(t).text)).collect();
            return prose.into_iter().chain(self.input.conditions()).collect();
        };
        let mut spans = IndexSet::new();
        for node in witness.trees.iter().flat_map(|tree| &tree.0) {
            if let Node::Branch(id) = *node {
                spans.extend(self.model.places[id.index()].condition);
            }
        }
        spans.extend(recogniser.lexer_code);
        let mut lacks_text = false;
        if let Some(modal) = self.modal() {
            match modal.spell(&witness.sentence, None) {
                Some(text) => spans.extend(modal.code_in(&text)),
                None => lacks_text = recogniser.lexer_code.is_none(),
            }
        }
        let parts = spans.into_iter().map(|span| self.input.excerpt(span));
        parts.chain(lacks_text.then(|| "the code that makes these tokens".to_owned())).collect()
    }

    pub fn is_conditional(&self, witness: &Witness) -> bool {
        !self.conditions_of(witness).is_empty()
    }

    /// ANTLR's interpreter, unlike its generated parsers, fails on the `EOF` of `(';' | EOF)`.
    fn is_end_in_set(&self, id: ProductionId) -> bool {
        let Some(recogniser) = &self.file.recogniser else { return false };
        self.grammar[id].body.first().is_some_and(|&first| Some(first) == self.model.choices.end)
            && recogniser.set_members.contains(&self.model.places[id.index()].span)
    }

    /// Whether ANTLR may take one of the trees without a report. Where another rule uses the start, it
    /// cannot look past `EOF`, and settles by order whatever is still open there.
    fn may_go_unreported(&self, witness: &Witness) -> bool {
        if self.file.recogniser.is_none() {
            return false;
        }
        let tree = &witness.trees[0];
        let ends = tree.ends(self.grammar);
        let after = &tree.0[ends[witness.fork_index(&ends)]..];
        let is_last = after.iter().all(|node| matches!(node, Node::Branch(_)));
        let uses_start = |(_, production): (_, &Production)| {
            production.nonterminals().any(|n| n == self.grammar.start())
        };
        let mut nodes = witness.trees.iter().flat_map(|tree| &tree.0);
        nodes.any(|node| matches!(*node, Node::Branch(id) if self.is_end_in_set(id)))
            || (is_last && self.grammar.productions().any(uses_start))
    }

    /// The part of a grammar whose sentences ANTLR is sure to accept, whatever its predicates say.
    pub fn sure_part(&self, grammar: &Grammar, filtered: Option<&Filtered>) -> Grammar {
        let is_unsure = |id: &ProductionId| {
            let original = filtered.map_or(Some(*id), |filtered| filtered.productions[id.index()]);
            original.is_some_and(|id| {
                self.is_end_in_set(id)
                    || self
                        .model
                        .places
                        .get(id.index())
                        .is_some_and(|place| place.condition.is_some())
            })
        };
        useful::reduced(
            &grammar.without(&grammar.productions().map(|(id, _)| id).filter(is_unsure).collect()),
        )
    }

    /// Takes the witnesses that the search of a grammar has found, and looks for better ones and for more.
    pub fn gather(
        &self,
        found: Vec<Witness>,
        grammar: &Grammar,
        filtered: Option<&Filtered>,
        findings: &mut Findings,
    ) {
        for witness in &found {
            self.consider(witness, filtered, findings);
        }
        if self.file.recogniser.is_some()
            && findings
                .best
                .values()
                .any(|(merit, _)| merit.may_go_unreported || merit.is_conditional)
        {
            let sure = self.sure_part(grammar, filtered);
            if sure.size() < grammar.size()
                && let Verdict::Ambiguous(more) =
                    ambiguity::decide(&sure, self.input.settings.effort, &self.input.cancel)
            {
                for witness in &more {
                    self.consider(witness, filtered, findings);
                }
            }
        }
        self.survey(grammar, filtered, findings);
    }

    /// Keeps the witness if it can be shown, and is the best of its kind.
    fn consider(&self, witness: &Witness, filtered: Option<&Filtered>, findings: &mut Findings) {
        let own = match filtered {
            Some(filtered) => filtered.witness(self.reduced(), witness),
            None => Some(witness.clone()),
        };
        let Some(witness) = own else { return };
        let key = (witness.fork, witness.parting());
        let hoped = Merit { size: witness.rank(), ..Merit::default() };
        if findings.best.get(&key).is_some_and(|(known, _)| *known <= hoped)
            || !self.has_text(&witness)
        {
            return;
        }
        // A text that has a tree with `EOF` is never given one without.
        let has_two_endings = self.filtered().ok().flatten().is_some_and(Filtered::has_parts);
        if has_two_endings && self.taken_tree(&witness.sentence).is_none_or(|(count, _)| count < 2)
        {
            return;
        }
        let merit = Merit {
            lacks_text: self.file.has_lexer() && self.text_for(&witness.sentence).is_none(),
            is_conditional: self.is_conditional(&witness),
            may_go_unreported: self.may_go_unreported(&witness),
            ..hoped
        };
        if findings.best.get(&key).is_none_or(|(known, _)| merit < *known) {
            findings.best.insert(key, (merit, self.preferred_first(witness)));
        }
    }

    /// Looks for more in an ambiguous grammar: for all if the settings ask for that, and else until
    /// one is as good as can be.
    fn survey(&self, grammar: &Grammar, filtered: Option<&Filtered>, findings: &mut Findings) {
        let settings = &self.input.settings;
        let is_always_conditional = match &self.file.recogniser {
            Some(recogniser) => recogniser.lexer_code.is_some(),
            None => !self.file.opaque.is_empty() || !self.model.opaque.is_empty(),
        };
        let is_good = |(merit, _): &(Merit, Witness)| {
            !merit.lacks_text
                && !merit.may_go_unreported
                && (!merit.is_conditional || is_always_conditional)
        };
        let is_done = |findings: &Findings| {
            if settings.wants_all_witnesses() {
                findings.best.len() >= MAX_SURVEYED
            } else {
                findings.best.values().any(is_good)
            }
        };
        if is_done(findings) {
            return;
        }
        // On a small grammar the same few samples soon come round again.
        let most = match (settings.wants_all_witnesses(), findings.best.is_empty()) {
            (true, _) => SURVEY_STEPS,
            (false, true) => FALLBACK_STEPS,
            (false, false) => BETTERING_STEPS,
        };
        let budget = &mut self.input.budget(
            most.min(200_000 + 20_000 * grammar.size() as u64) * settings.survey_effort.max(1),
        );
        // A witness with no text may have a sibling that has one, but most siblings are the same.
        let mut tried = FxHashSet::default();
        ambiguity::survey(grammar, budget, |witness| {
            if tried.insert(witness.sentence.clone()) {
                self.consider(witness, filtered, findings);
            }
            !is_done(findings)
        });
    }

    /// The best first, and within the caps unless all are asked for.
    pub fn chosen(&self, findings: Findings) -> Vec<Witness> {
        let mut all: Vec<(Merit, Witness)> = findings.best.into_values().collect();
        all.sort_by_key(|(merit, _)| *merit);
        if !self.input.settings.wants_all_witnesses()
            && all.first().is_some_and(|(best, _)| !best.may_go_unreported)
        {
            all.retain(|(merit, _)| !merit.may_go_unreported);
        }
        let all = all.into_iter().map(|(_, witness)| witness).collect();
        if self.input.settings.wants_all_witnesses() { all } else { ambiguity::capped(all) }
    }
}
