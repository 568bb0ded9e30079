//! What automata say of a file's definitions.

use sentential_render::prose::number;
use sentential_syntax::Dialect;
use sentential_syntax::ast::{DirectiveKind, ItemKind};
use sentential_theory::ambiguity::{Proof, Verdict};
use sentential_theory::finite::Dfa;
use sentential_theory::regex::{Id, Positions};
use sentential_theory::words::Speller;
use sentential_theory::{Budget, Exhausted, useful};

use super::document::Document;
use super::grammar::facts::ContextFree;
use super::regular::expressions::{AUTOMATON_STEPS, Regular};
use crate::diagnostics::diagnostic::Diagnostic;
use crate::ide::hover::Hover;

/// The most definitions of a file that are analysed as start symbols of their own.
pub(crate) const MAX_ROOTS: usize = 200;

impl Document {
    pub(crate) fn is_regular_definition(&self) -> bool {
        self.dialect == Dialect::Regular
    }

    /// Whether these are whole regular definitions, and no pattern with variables.
    pub fn has_plain_definitions(&self) -> bool {
        self.regular.is_some() && self.ensure_whole().is_ok()
    }

    /// The index of the start definition's rule.
    pub(crate) fn start_rule(&self) -> Option<usize> {
        let model = self.rules()?.model;
        model.nonterminals[model.start].rules.first().copied()
    }

    pub(crate) fn rule_name(&self, rule: usize) -> &str {
        if let ItemKind::Nonterminal(name) = self.file.rules[rule].head[0].kind {
            &self.file.names[name]
        } else {
            ""
        }
    }

    /// The minimal DFA of a definition. `None` if something in it is wrong.
    pub(crate) fn dfa_of(&self, rule: usize) -> Option<Result<&Dfa, Exhausted>> {
        let regular = self.regular.as_ref()?;
        let id = regular.definitions[rule]?;
        Some(
            self.dfas[rule]
                .get_or_init(|| {
                    regular.expressions.minimal_dfa(id, &mut self.budget(AUTOMATON_STEPS))
                })
                .as_ref()
                .map_err(|_| Exhausted),
        )
    }

    /// The live states of each definition's minimal DFA. Definitions can build on one another, so
    /// they have a budget together too; once that is spent, only the small ones are still built.
    pub(crate) fn dfa_sizes(&self) -> impl Iterator<Item = Option<usize>> {
        let (mut together, most) =
            (self.budget(5 * AUTOMATON_STEPS), self.budget(AUTOMATON_STEPS).left());
        (0..self.file.rules.len()).map(move |rule| {
            let regular = self.regular.as_ref()?;
            let size = |budget: &mut Budget| {
                let dfa = regular.expressions.minimal_dfa(regular.definitions[rule]?, budget);
                Some(dfa.ok()?.live_states())
            };
            if Some(rule) == self.start_rule() {
                return Some(self.dfa_of(rule)?.ok()?.live_states());
            }
            together.lend(most, size).or_else(|| size(&mut self.budget(AUTOMATON_STEPS / 10_000)))
        })
    }

    /// Without `%start`, each definition that no other uses is a language of its own. These are
    /// the rules of all of them but the last.
    pub(crate) fn other_root_rules(&self) -> impl Iterator<Item = usize> {
        let is_free = self.settings.start.is_none()
            && self.file.directives_of(DirectiveKind::Start).next().is_none();
        let used: rustc_hash::FxHashSet<usize> = self
            .regular
            .iter()
            .flat_map(|regular| regular.uses.iter().flatten().copied())
            .collect();
        (0..self.file.rules.len().saturating_sub(1))
            .filter(move |rule| is_free && self.regular.is_some() && !used.contains(rule))
    }

    fn other_roots(&self) -> impl Iterator<Item = Document> {
        self.other_root_rules().take(MAX_ROOTS).map(|rule| self.starting_from(self.rule_name(rule)))
    }

    /// The findings of a check for every root, each once.
    pub(crate) fn for_each_root(
        &self,
        check: fn(&Document) -> Option<Vec<Diagnostic>>,
    ) -> Option<Vec<Diagnostic>> {
        let mut found = check(self).unwrap_or_default();
        for root in self.other_roots() {
            let mut more = check(&root).unwrap_or_default();
            more.retain(|diagnostic| found.iter().all(|known| known.span != diagnostic.span));
            found.extend(more);
        }
        Some(found)
    }

    pub(crate) fn regular_hover(&self, regular: &Regular, offset: usize) -> Option<Hover> {
        let (rule, own) = self.rule_at(offset)?;
        let reaches = |document: &Document| {
            document.context_free().is_some_and(|cf| {
                cf.model.defined().nth(rule).is_some_and(|n| useful::reachable(cf.grammar)[n])
            })
        };
        let root = (!reaches(self)).then(|| self.other_roots().find(reaches)).flatten();
        let mut hover = root.as_ref().unwrap_or(self).grammar_hover(offset)?;
        let id = if hover.span == own.head_span() {
            regular.definitions[rule]
        } else {
            regular.parts.get(&hover.span).copied()
        };
        hover.summary = hover
            .summary
            .replace("EBNF ", "")
            .replace("nonterminal", "definition")
            .replace("start symbol", "start definition");
        if let Some(Ok(facts)) =
            id.map(|id| regular.describe(id, &mut self.budget(AUTOMATON_STEPS / 10)))
        {
            hover.facts.retain(|fact| fact.0 != "Shortest sentence");
            hover.facts.extend(facts);
        }
        Some(hover)
    }
}

impl Regular {
    fn describe(
        &self,
        id: Id,
        budget: &mut Budget,
    ) -> Result<Vec<(&'static str, String)>, Exhausted> {
        let dfa = self.expressions.minimal_dfa(id, budget)?;
        let (mut speller, mut matches) =
            (Speller::of_language(&dfa.to_nfa().grammar(dfa.width), budget)?, Vec::new());
        let longest = dfa.shortest(true).map_or(0, |word| word.len() + 4);
        for _ in 0..longest {
            let Ok(more) = (if matches.len() < 3 { speller.next_length(budget) } else { break })
            else {
                break;
            };
            matches.extend(
                more.iter().take(3 - matches.len()).map(|word| self.alphabet().sentence(word)),
            );
        }
        Ok(vec![
            (
                "Shortest matches",
                if matches.is_empty() { "none".to_owned() } else { matches.join("  ") },
            ),
            (
                "Shortest non-match",
                dfa.shortest(false)
                    .map_or("none".to_owned(), |word| self.alphabet().sentence(&word)),
            ),
            ("States of the minimal DFA", number(dfa.live_states() as u64)),
            ("A pumping length", number(dfa.live_states().max(1) as u64)),
        ])
    }
}

impl ContextFree<'_> {
    /// The exact verdict on a regular definition, if its automaton can be built.
    pub fn exact_verdict(&self) -> Option<Verdict> {
        let (document, budget) = (self.document, &mut self.document.budget(AUTOMATON_STEPS));
        let regular = document.regular.as_ref()?;
        let nfa = regular
            .expressions
            .thompson(regular.definitions[document.start_rule()?]?, budget)
            .ok()?;
        let Some(word) = Positions::new(&nfa, true, budget).ok()?.ambiguous_word(budget).ok()?
        else {
            return Some(Verdict::Unambiguous(Proof::Regular));
        };
        let input = self
            .tokeniser()
            .read_letters(word.iter().map(|&t| regular.letters[t.index()].text.as_str()))?;
        let witnesses =
            self.search(|subject, _| Vec::from_iter(subject.witness_of_sentence(&input, budget)));
        (!witnesses.is_empty()).then_some(Verdict::Ambiguous(witnesses))
    }
}
