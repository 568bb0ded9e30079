//! A language apart from the file that defines it. Files of every kind meet here, to be listed,
//! compared, combined and converted.

use indexmap::IndexSet;
use sentential_theory::finite::Dfa;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::{
    Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, body, regularity, rewrite, useful,
};

use crate::model::alphabet::{Alphabet, Letter};
use crate::model::refusal::Refusal;

/// The steps for turning one kind of file into another, at effort 1.
pub(crate) const CONVERSION_STEPS: u64 = 100_000_000;
pub(crate) const NOT_REGULAR: &str = "this needs a regular language, but a nonterminal here \
                                      derives itself with terminals on both sides, and no \
                                      automaton was proved to have the same sentences";

/// Whether a sentence, as its terminals' texts, is in a language.
pub(crate) type Test =
    std::sync::Arc<dyn Fn(&[&str], &mut Budget) -> Result<bool, Exhausted> + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Language {
    pub letters: Vec<Letter>,
    pub characters: bool,
    pub glued: bool,
    /// Of the nonterminals.
    pub names: Vec<String>,
    pub start: Nonterminal,
    pub productions: Vec<Rewriting>,
    /// Where there is one, the language is those sentences of the productions that pass it.
    pub test: Option<Test>,
}

impl Language {
    pub fn alphabet(&self) -> Alphabet<'_> {
        Alphabet {
            letters: &self.letters,
            characters: self.characters,
            glued: self.glued,
            quote: '"',
        }
    }

    pub fn grammar(&self) -> Option<Grammar> {
        self.test.is_none().then(|| self.productions_as_grammar())?
    }

    pub(crate) fn productions_as_grammar(&self) -> Option<Grammar> {
        let narrow = |p: &Rewriting| {
            if let [Symbol::N(head)] = p.head[..] {
                Some(Production { head, body: p.body.clone() })
            } else {
                None
            }
        };
        Some(Grammar::new(
            self.names.len(),
            self.letters.len(),
            self.start,
            self.productions
                .iter()
                .map(narrow)
                .collect::<Option<IndexSet<_>>>()?
                .into_iter()
                .collect(),
        ))
    }

    pub fn context_free(&self) -> Result<Grammar, Refusal> {
        self.grammar().ok_or_else(|| {
            Refusal::Unsuitable(
                "this needs a context-free language, and this one is not given as such".to_owned(),
            )
        })
    }

    /// Another grammar over the same letters.
    pub fn with(&self, grammar: &Grammar, names: Vec<String>) -> Language {
        let productions = grammar
            .productions()
            .map(|(_, p)| Rewriting { head: body![Symbol::N(p.head)], body: p.body.clone() })
            .collect();
        Language {
            letters: self.letters.clone(),
            names,
            start: grammar.start(),
            productions,
            test: None,
            ..*self
        }
    }

    /// If it is context-free, the same with no empty body but that of a start which no body uses.
    pub fn without_epsilon(self, budget: &mut Budget) -> Result<Language, Exhausted> {
        let has_empty = self.productions.iter().any(|production| production.body.is_empty());
        let Some(grammar) = self.grammar().filter(|_| has_empty) else { return Ok(self) };
        let result = rewrite::without_cycles(&grammar, budget)?;
        let mut names = self.names.clone();
        names.resize(result.nonterminal_count(), format!("{}'", self.names[self.start.index()]));
        Ok(self.with(&result, names))
    }

    pub fn read_by_characters(self) -> Language {
        Language { characters: true, ..self }
    }
}

impl Language {
    /// The minimal automaton, over letters that are disjoint.
    pub fn dfa(&self, budget: &mut sentential_theory::Budget) -> Result<Dfa, Refusal> {
        regularity::automaton(&useful::reduced(&self.context_free()?), budget)?
            .ok_or_else(|| Refusal::Unsuitable(NOT_REGULAR.to_owned()))
    }

    /// The right-linear grammar of an automaton over these letters.
    pub fn of_dfa(&self, dfa: &Dfa) -> Language {
        self.with(
            &useful::reduced(&dfa.to_nfa().grammar(self.letters.len())),
            (0..dfa.len()).map(|state| format!("Q{state}")).collect(),
        )
    }
}
