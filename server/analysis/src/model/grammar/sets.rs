//! The facts that take about linear time: FIRST, FOLLOW, useless rules and recursion.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use sentential_syntax::HeldTo;
use sentential_syntax::ast::{DirectiveKind, Item, Name};
use sentential_theory::finite::{Approximation, Recurrence};
use sentential_theory::graph::Components;
use sentential_theory::recursion::Recursion;
use sentential_theory::shortest::Shortest;
use sentential_theory::{Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol, useful};

use super::facts::Sets;
use super::model::Role;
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

    /// The left recursion that llama.cpp finds. To it, a rule can be empty only by an empty alternative
    /// of its own, and brackets are a rule.
    pub fn plain_left_recursion(&self) -> Recursion {
        let grammar = self.grammar;
        let is_empty = grammar.nonterminals().map(|n| grammar.bodies(n).any(<[Symbol]>::is_empty));
        let is_bracketed = |id: &ProductionId| {
            let place = self.model.places.get(id.index());
            let opens = |n: Nonterminal| {
                place.is_some_and(|place| {
                    self.model.nonterminals[n].span.start == place.span.start + 1
                })
            };
            let role = |n: Nonterminal| self.model.nonterminals[n].role;
            role(grammar[*id].head) == Role::Repeat
                && grammar[*id]
                    .nonterminals()
                    .next()
                    .is_some_and(|n| role(n) == Role::Repeat && opens(n))
        };
        let bracketed = grammar.productions().map(|(id, _)| id).filter(is_bracketed).collect();
        Recursion::left(&grammar.without(&bracketed), &PerNonterminal(is_empty.collect()))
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
            Approximation::new(self.reduced().clone()).recurrence() > Recurrence::OneSided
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
            names.extend(self.unused_names());
        }
        let defined = names
            .iter()
            .filter_map(|name| model.by_name.get(name))
            .filter(|&&n| !model.nonterminals[n].rules.is_empty());
        defined.copied().filter(|&n| n != model.start).collect()
    }

    /// The first of each group of rules that use one another, and that no other rule uses.
    fn unused_names(&self) -> Vec<Name> {
        let file = self.file;
        let heads: IndexSet<Name> =
            file.rules.iter().filter_map(|rule| rule.head[0].nonterminal()).collect();
        let index = |item: &Item| heads.get_index_of(&item.nonterminal()?);
        let mut uses = vec![Vec::new(); heads.len()];
        for rule in &file.rules {
            if let Some(head) = index(&rule.head[0]) {
                uses[head].extend(rule.items().filter_map(index));
            }
        }
        let groups = Components::new(&uses);
        let start = file.names.get(&self.model.nonterminals[self.model.start].name);
        let named = file.unread.iter().map(|&(name, _)| name).chain(start);
        let mut used: FxHashSet<usize> =
            named.filter_map(|name| Some(groups.of[heads.get_index_of(&name)?])).collect();
        for (user, all) in uses.iter().enumerate() {
            used.extend(
                all.iter().map(|&n| groups.of[n]).filter(|&group| group != groups.of[user]),
            );
        }
        let mut found = Vec::new();
        for (index, &name) in heads.iter().enumerate() {
            if used.insert(groups.of[index]) {
                found.push(name);
            }
        }
        found
    }
}
