//! A language as a new grammar file.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use sentential_syntax::ast::Style;
use sentential_syntax::{quote, spell_class};
use sentential_theory::hierarchy::{Rewriting, possibly_reachable};
use sentential_theory::{Symbol, useful};

use super::definition::Language;
use crate::edit::rewrite::print::Printer;
use crate::model::names::distinct_words;
use crate::model::refusal::Refusal;

impl Language {
    /// Fails if the productions have more sentences than the language.
    pub fn ensure_grammar(&self) -> Result<(), Refusal> {
        match self.test {
            Some(_) => {
                Refusal::because("no grammar is built for a pattern in which a variable repeats")
            }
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
        let tokens: Vec<String> = self
            .letters
            .iter()
            .filter(|letter| letter.opaque)
            .map(|letter| letter.text.clone())
            .collect();
        let mut rules: IndexMap<&[Symbol], Vec<&[Symbol]>> = IndexMap::new();
        let start = [Symbol::N(self.start)];
        rules.insert(&start, Vec::new());
        productions.iter().for_each(|production| {
            rules.entry(&production.head).or_default().push(&production.body)
        });
        // The empty language still needs a rule.
        let is_empty = rules[0].is_empty();
        is_empty.then(|| rules[0].push(&start));

        let used: indexmap::IndexSet<usize> = rules
            .iter()
            .flat_map(|(head, bodies)| bodies.iter().chain([head]).copied().flatten())
            .filter_map(|s| Some(s.nonterminal()?.index()))
            .collect();
        let mut order: Vec<usize> = used.into_iter().collect();
        order.sort_unstable();
        let names: FxHashMap<usize, String> = order
            .iter()
            .copied()
            .zip(distinct_words(order.iter().map(|&n| &self.names[n]), tokens.clone()))
            .collect();
        let printer = Printer {
            style: Style { empty: Some("ε".to_owned()), ..Style::default() },
            ascii: false,
        };
        let letters: Vec<String> = self
            .letters
            .iter()
            .map(|letter| match &letter.class {
                Some(class) => spell_class(class),
                None if letter.opaque => letter.text.clone(),
                // What a bare word is would depend on the other rules.
                None => quote(&letter.text, '"'),
            })
            .collect();
        let label = |symbol: &Symbol| match *symbol {
            Symbol::N(n) => names[&n.index()].as_str(),
            Symbol::T(t) => letters[t.index()].as_str(),
        };
        let phrase = |symbols: &[Symbol]| {
            printer.alternative(&symbols.iter().map(label).collect::<Vec<_>>())
        };
        let has_classes = productions
            .iter()
            .flat_map(|p| &p.body)
            .filter_map(|s| s.terminal())
            .any(|t| self.letters[t.index()].class.is_some());
        let mut text = format!("%notation {}\n", if has_classes { "ebnf" } else { "bnf" });
        text.push_str(if self.characters { "%terminals characters\n" } else { "" });
        text.extend((!tokens.is_empty()).then(|| format!("%token {}\n", tokens.join(" "))));
        text.push_str(if is_empty { "\n# The language is empty.\n" } else { "\n" });
        text.extend(rules.iter().map(|(head, bodies)| {
            printer.rule(
                &phrase(head),
                &bodies.iter().map(|body| phrase(body)).collect::<Vec<_>>(),
                "",
            ) + "\n"
        }));
        Ok(text)
    }
}
