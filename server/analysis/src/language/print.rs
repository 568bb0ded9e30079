//! A language as a new grammar file.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use sentential_syntax::ast::Style;
use sentential_syntax::{Printer, distinct_words, quote, spell_class};
use sentential_theory::hierarchy::{Rewriting, possibly_reachable};
use sentential_theory::{Nonterminal, Symbol, useful};

use super::productions::Language;
use crate::model::alphabet::Letter;
use crate::model::refusal::Refusal;

impl Language {
    /// Fails if the productions have more sentences than the language.
    pub fn ensure_grammar(&self) -> Result<(), Refusal> {
        match self.test {
            Some(_) => Err(Refusal::Unsuitable(
                "no grammar is built for a pattern in which a variable repeats".to_owned(),
            )),
            None => Ok(()),
        }
    }

    /// Without those that can never apply; a head of several symbols would be read as a title then.
    fn useful_productions(&self) -> Vec<Rewriting> {
        if let Some(grammar) = self.grammar() {
            return self.with(&useful::reduced(&grammar), Vec::new()).productions;
        }
        let reachable = possibly_reachable(&self.productions, &[self.start]);
        let can_apply = |production: &&Rewriting| {
            production.head.iter().all(|symbol| reachable.contains(symbol))
        };
        self.productions.iter().filter(can_apply).cloned().collect()
    }

    pub fn as_grammar(&self) -> Result<String, Refusal> {
        self.ensure_grammar()?;
        let productions = &self.useful_productions();
        let start = [Symbol::N(self.start)];
        let mut rules: IndexMap<&[Symbol], Vec<&[Symbol]>> =
            IndexMap::from([(&start[..], Vec::new())]);
        for production in productions {
            rules.entry(&production.head).or_default().push(&production.body);
        }
        // The empty language still needs a rule.
        let is_empty = rules[0].is_empty();
        if is_empty {
            rules[0].push(&start);
        }

        let symbols =
            || productions.iter().flat_map(|p| p.head.iter().chain(&p.body)).chain(&start);
        let tokens: Vec<String> = self
            .letters
            .iter()
            .filter(|letter| letter.opaque)
            .map(|letter| letter.text.clone())
            .collect();
        let used: BTreeSet<Nonterminal> =
            symbols().filter_map(|symbol| symbol.nonterminal()).collect();
        let words = distinct_words(used.iter().map(|n| &self.names[n.index()]), tokens.clone());
        let names: FxHashMap<Nonterminal, String> = used.into_iter().zip(words).collect();
        let letters: Vec<String> = self.letters.iter().map(spelled_letter).collect();
        let label = |symbol: &Symbol| match *symbol {
            Symbol::N(n) => names[&n].as_str(),
            Symbol::T(t) => letters[t.index()].as_str(),
        };

        let has_classes = symbols()
            .filter_map(|symbol| symbol.terminal())
            .any(|t| self.letters[t.index()].class.is_some());
        let mut text = format!("%notation {}\n", if has_classes { "ebnf" } else { "bnf" });
        if self.characters {
            text += "%terminals characters\n";
        }
        if !tokens.is_empty() {
            text += &format!("%token {}\n", tokens.join(" "));
        }
        text += if is_empty { "\n# The language is empty.\n" } else { "\n" };
        let printer = Printer {
            style: Style { empty: Some("ε".to_owned()), ..Style::default() },
            ascii: false,
        };
        let phrase = |symbols: &[Symbol]| {
            printer.alternative(&symbols.iter().map(label).collect::<Vec<_>>())
        };
        for (head, bodies) in rules {
            let alternatives: Vec<String> = bodies.into_iter().map(phrase).collect();
            text += &printer.rule(&phrase(head), &alternatives, "");
            text.push('\n');
        }
        Ok(text)
    }
}

fn spelled_letter(letter: &Letter) -> String {
    match &letter.class {
        Some(class) => spell_class(class),
        None if letter.opaque => letter.text.clone(),
        // What a bare word is would depend on the other rules.
        None => quote(&letter.text, '"'),
    }
}
