//! Regular definitions. They are lowered to a grammar like EBNF, which gives them FIRST, FOLLOW,
//! trees and parsing at any size. Their automata say the rest exactly.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use sentential_syntax::ast::DirectiveKind;
use sentential_theory::finite::Dfa;
use sentential_theory::{Budget, Exhausted};

use super::grammar::view::{Lowered, Rules};
use super::input::Input;
use super::regular::expressions::{AUTOMATON_STEPS, Regular};

/// The most definitions of a file that are analysed as start symbols of their own.
pub(crate) const MAX_ROOTS: usize = 200;

pub(crate) struct LoweredDefinitions {
    /// Shared by the documents that differ only in their start.
    pub regular: Arc<Regular>,
    /// `None` if the file has no definition, or is past a limit.
    grammar: Option<Lowered>,
    dfas: Vec<OnceLock<Result<Dfa, Exhausted>>>,
}

impl LoweredDefinitions {
    pub fn new(input: &mut Input, regular: Arc<Regular>) -> Self {
        LoweredDefinitions {
            grammar: Lowered::new(input, Some(&regular)),
            dfas: regular.definitions.iter().map(|_| OnceLock::new()).collect(),
            regular,
        }
    }
}

/// A document of regular definitions.
#[derive(Clone, Copy)]
pub(crate) struct Definitions<'a> {
    pub input: &'a Input,
    pub regular: &'a Regular,
    lowered: &'a LoweredDefinitions,
}

impl<'a> Definitions<'a> {
    pub fn new(input: &'a Input, lowered: &'a LoweredDefinitions) -> Self {
        Definitions { input, regular: &lowered.regular, lowered }
    }

    pub fn rules(self) -> Option<Rules<'a>> {
        Some(Rules::new(self.input, self.lowered.grammar.as_ref()?, Some(self.regular)))
    }

    /// The index of the start definition's rule.
    pub fn start_rule(self) -> Option<usize> {
        self.rules()?.start_rule()
    }

    /// The minimal DFA of a definition. `None` if something in it is wrong.
    pub fn dfa_of(self, rule: usize) -> Option<Result<&'a Dfa, Exhausted>> {
        let id = self.regular.definitions[rule]?;
        let build =
            || self.regular.expressions.minimal_dfa(id, &mut self.input.budget(AUTOMATON_STEPS));
        Some(self.lowered.dfas[rule].get_or_init(build).as_ref().map_err(|_| Exhausted))
    }

    /// The live states of each definition's minimal DFA. Definitions can build on one another, so
    /// they have a budget together too; once that is spent, only the small ones are still built.
    pub fn dfa_sizes(self) -> Vec<Option<usize>> {
        let mut together = self.input.budget(5 * AUTOMATON_STEPS);
        let most = self.input.budget(AUTOMATON_STEPS).left();
        let mut sizes = Vec::new();
        for (rule, &id) in self.regular.definitions.iter().enumerate() {
            let size = |budget: &mut Budget| {
                Some(self.regular.expressions.minimal_dfa(id?, budget).ok()?.live_states())
            };
            sizes.push(if Some(rule) == self.start_rule() {
                self.dfa_of(rule).and_then(Result::ok).map(Dfa::live_states)
            } else {
                together
                    .lend(most, size)
                    .or_else(|| size(&mut self.input.budget(AUTOMATON_STEPS / 10_000)))
            });
        }
        sizes
    }

    /// Without `%start`, each definition that no other uses is a language of its own. These are
    /// the rules of all of them but the last.
    pub fn other_root_rules(self) -> Vec<usize> {
        let file = &self.input.file;
        if self.input.settings.start.is_some() || file.has_directive(DirectiveKind::Start) {
            return Vec::new();
        }
        let used: FxHashSet<usize> = self.regular.uses.iter().flatten().copied().collect();
        (0..file.rules.len().saturating_sub(1)).filter(|rule| !used.contains(rule)).collect()
    }
}
