//! The ambiguity verdict, under the file's precedence declarations.

use indexmap::IndexSet;
use sentential_render::prose::code;
use sentential_theory::ambiguity::{self, Proof, Subject, Verdict, Witness};
use sentential_theory::first::First;
use sentential_theory::precedence::Filtered;
use sentential_theory::regex::Positions;
use sentential_theory::{Exhausted, Nonterminal};

use super::lr_kind::LrKind;
use super::view::ContextFree;
use super::witnesses::Findings;
use crate::model::regular::expressions::AUTOMATON_STEPS;

impl<'a> ContextFree<'a> {
    /// A table without conflicts has one parse for each sequence of its terminals. Over long operators
    /// that is no proof, since one text may be cut into them in two ways.
    fn is_settled_by_precedence(&self) -> bool {
        let Ok(Some(table)) = self.resolved_table() else { return false };
        matches!(self.operator_table(), Ok(None)) && table.conflicts().next().is_none()
    }

    pub(crate) fn decide(&self) -> Verdict {
        let effort = self.input.settings.effort;
        let cancel = &self.input.cancel;
        let unknown = Verdict::Unknown { checked_length: None, samples: 0 };
        if self.is_settled_by_precedence() {
            let is_lalr = self.generated_kind() == LrKind::Lalr1;
            return Verdict::Unambiguous(if is_lalr { Proof::Lalr1 } else { Proof::Lr1 });
        }
        let Ok(filtered) = self.filtered() else { return unknown };
        let mut findings = Findings::default();
        let mut verdict = None;
        for part in filtered.map_or(vec![self.reduced().clone()], Filtered::parts) {
            let part = self.without_idle_tokens(&part);
            let of_part = match filtered {
                Some(_) => ambiguity::decide(&part, effort, cancel),
                None => {
                    let sets = self.reduced_sets();
                    ambiguity::decide_with(&part, (&sets.first, &sets.follow), effort, cancel)
                }
            };
            match of_part {
                Verdict::Ambiguous(found) => {
                    self.gather(found, &part, filtered, &mut findings);
                    verdict = Some(unknown.clone());
                }
                Verdict::Unambiguous(_) => _ = verdict.get_or_insert(of_part),
                Verdict::Unknown { .. } => verdict = Some(of_part),
            }
        }
        let mut witnesses = self.chosen(findings);
        if witnesses.is_empty() {
            return verdict.unwrap_or(unknown);
        }
        if !self.has_precedence() {
            witnesses = self.with_hidden_witnesses(witnesses);
            witnesses.sort_by_cached_key(|witness| self.is_conditional(witness));
        }
        Verdict::Ambiguous(witnesses)
    }

    /// The exact verdict on a regular definition, if its automaton can be built.
    fn exact_verdict(&self) -> Option<Verdict> {
        let regular = self.regular?;
        let budget = &mut self.input.budget(AUTOMATON_STEPS);
        let nfa =
            regular.expressions.thompson(regular.definitions[self.start_rule()?]?, budget).ok()?;
        let Some(word) = Positions::new(&nfa, true, budget).ok()?.ambiguous_word(budget).ok()?
        else {
            return Some(Verdict::Unambiguous(Proof::Regular));
        };
        let sentence = self
            .tokeniser()
            .read_letters(word.iter().map(|&t| regular.letters[t.index()].text.as_str()))?;
        let witnesses = self
            .search(|subject, _| Vec::from_iter(subject.witness_of_sentence(&sentence, budget)));
        (!witnesses.is_empty()).then_some(Verdict::Ambiguous(witnesses))
    }

    /// Whether the verdict holds only because precedence rules some trees out.
    pub fn relies_on_precedence(&self) -> bool {
        !matches!(self.verdict(), Verdict::Ambiguous(_))
            && (matches!(self.resolved_table(), Ok(Some(_)))
                || !self.model.choices.fixities.is_empty())
    }

    /// The named nonterminals that the classes and the verdict leave out, since no sentence needs them.
    pub fn dropped(&self) -> Vec<Nonterminal> {
        if self.is_empty() {
            return Vec::new();
        }
        let is_useless = |n: &Nonterminal| {
            self.reduced().alternatives(*n).is_empty() && !self.model.in_exceptions.contains(n)
        };
        self.model.defined().chain(self.model.undefined()).filter(is_useless).collect()
    }

    /// The opaque parts that the verdict depends on.
    pub fn conditions(&self) -> Vec<String> {
        let mut terminals = IndexSet::new();
        match self.verdict() {
            Verdict::Ambiguous(witnesses) => return self.conditions_of(&witnesses[0]),
            // A predicate only takes trees away, and a proof over tokens holds for any lexer.
            _ if self.file.recogniser.is_some() => return Vec::new(),
            _ if self.model.opaque.is_empty() => {}
            _ => terminals.extend(
                self.reduced()
                    .productions()
                    .flat_map(|(_, p)| &p.body)
                    .filter_map(|symbol| symbol.terminal()),
            ),
        }
        let prose = terminals
            .into_iter()
            .filter(|t| self.model.opaque.contains(t))
            .map(|t| code(&self.letter(t).text));
        prose.chain(self.input.conditions()).collect()
    }

    /// Runs a search on the trees that precedence allows, and gives its witnesses in our symbols.
    /// The search also gets the grammar of those trees, if precedence rules any out.
    pub fn search(
        &self,
        run: impl FnOnce(&Subject, Option<&Filtered>) -> Vec<Witness>,
    ) -> Vec<Witness> {
        match self.filtered() {
            Ok(None) => run(&Subject::new(self.reduced(), &self.reduced_sets().first), None),
            Ok(Some(filtered)) => {
                let found = run(
                    &Subject::new(&filtered.grammar, &First::new(&filtered.grammar)),
                    Some(filtered),
                );
                found
                    .iter()
                    .filter_map(|witness| filtered.witness(self.reduced(), witness))
                    .collect()
            }
            Err(Exhausted) => Vec::new(),
        }
    }

    /// The verdict, if this version or one with the same grammar has found it.
    pub fn known_verdict(&self) -> Option<&'a Verdict> {
        self.lowered.facts.verdict.kept()
    }

    pub fn verdict(&self) -> &'a Verdict {
        self.lowered.facts.verdict.get_or_search(&self.input.cancel, || {
            self.exact_verdict().unwrap_or_else(|| self.decide())
        })
    }
}
