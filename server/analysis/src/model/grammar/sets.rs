//! The facts that take about linear time: FIRST, FOLLOW, useless rules and recursion.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use sentential_syntax::HeldTo;
use sentential_syntax::ast::{DirectiveKind, Item, Name};
use sentential_theory::finite::{Approximation, Recurrence};
use sentential_theory::recursion::Recursion;
use sentential_theory::shortest::Shortest;
use sentential_theory::{Grammar, Nonterminal, PerNonterminal, useful};

use super::facts::Sets;
use super::view::{ContextFree, Rules};

impl<'a> ContextFree<'a> {
    /// FIRST and FOLLOW of the grammar as it stands.
    pub fn sets(&self) -> &'a Sets {
        self.lowered.facts.quick.sets.get_or_init(|| Sets::new(self.grammar))
    }

    /// The grammar without its useless rules, which every verdict is about.
    pub fn reduced(&self) -> &'a Grammar {
        self.lowered.facts.quick.reduced.get_or_init(|| useful::reduced(self.grammar))
    }

    pub fn reduced_sets(&self) -> &'a Sets {
        self.lowered.facts.quick.reduced_sets.get_or_init(|| Sets::new(self.reduced()))
    }

    pub fn shortest(&self) -> &'a Shortest {
        self.lowered.facts.quick.shortest.get_or_init(|| Shortest::new(self.grammar))
    }

    pub fn is_empty(&self) -> bool {
        self.shortest().length(self.grammar.start()).is_none()
    }

    /// The nonterminals that would be productive once the undefined names and the syntax errors,
    /// which are reported by themselves, were put right.
    pub fn plausibly_productive(&self) -> &'a PerNonterminal<bool> {
        self.lowered.facts.quick.plausible.get_or_init(|| {
            useful::productive(self.grammar, &self.model.excused().collect::<Vec<_>>())
        })
    }

    /// For each nonterminal, those in its bodies.
    pub fn uses(&self) -> &'a [Vec<usize>] {
        self.lowered.facts.quick.uses.get_or_init(|| useful::uses(self.grammar))
    }

    pub fn left_recursion(&self) -> &'a Recursion {
        self.lowered
            .facts
            .quick
            .left_recursion
            .get_or_init(|| Recursion::left(self.grammar, &useful::nullable(self.grammar)))
    }

    pub fn cycles(&self) -> &'a Recursion {
        self.lowered
            .facts
            .quick
            .cycles
            .get_or_init(|| Recursion::cycles(self.grammar, &useful::nullable(self.grammar)))
    }

    pub fn is_self_embedding(&self) -> bool {
        *self.lowered.facts.quick.self_embedding.get_or_init(|| {
            Approximation::new(self.reduced().clone()).recurrence() == Recurrence::SelfEmbedding
        })
    }
}

impl Rules<'_> {
    /// The start symbols after the first; or, in a specification that names no start, the rules
    /// that no other uses.
    pub fn other_entry_points(&self) -> Vec<Nonterminal> {
        let Rules { input, file, model, .. } = self;
        if input.settings.start.is_some() {
            return Vec::new();
        }
        let mut names: IndexSet<Name> =
            file.generator.other_starts.iter().map(|&(name, _)| name).collect();
        if input.format.held_to == HeldTo::Specification
            && !file.has_directive(DirectiveKind::Start)
        {
            let mut used = FxHashSet::from_iter(file.unread.iter().map(|&(name, _)| name));
            for rule in &file.rules {
                used.extend(
                    rule.items()
                        .filter_map(Item::nonterminal)
                        .filter(|&name| Some(name) != rule.head[0].nonterminal()),
                );
            }
            names.extend(
                file.rules
                    .iter()
                    .filter_map(|rule| rule.head[0].nonterminal())
                    .filter(|name| !used.contains(name)),
            );
        }
        let defined = names
            .iter()
            .filter_map(|name| model.by_name.get(name))
            .filter(|&&n| !model.nonterminals[n].rules.is_empty());
        defined.copied().filter(|&n| n != model.start).collect()
    }
}
