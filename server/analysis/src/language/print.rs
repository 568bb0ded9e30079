//! A language as a new grammar file.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sentential_syntax::ast::Style;
use sentential_syntax::{Format, Printer, distinct_words, quote, spell_class};
use sentential_theory::hierarchy::{Rewriting, possibly_reachable};
use sentential_theory::{Body, Nonterminal, Symbol, body, useful};

use super::productions::Language;
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::grammar::view::Rules;
use crate::model::settings::Settings;

impl Language {
    /// Without those that can never apply; a head of several symbols would be read as a title then.
    pub fn useful_productions(&self) -> Vec<Rewriting> {
        if let Some(grammar) = self.grammar() {
            return self.with(&useful::reduced(&grammar), Vec::new()).productions;
        }
        let reachable = possibly_reachable(&self.productions, &[self.start]);
        let can_apply = |production: &&Rewriting| {
            production.head.iter().all(|symbol| reachable.contains(symbol))
        };
        self.productions.iter().filter(can_apply).cloned().collect()
    }

    pub fn as_grammar(&self) -> String {
        self.text(false)
    }

    /// With no quotes and no directives, as a book prints it, if that reads back the same.
    pub fn as_bare_grammar(&self) -> String {
        let text = self.text(true);
        let read = Document::parse(&text, Format::fallback(), Settings::default());
        let productions = self.useful_productions();
        let is_same = |rules: Rules| {
            let alike = |(&own, &other): (&Symbol, &Symbol)| match (own, other) {
                (Symbol::T(a), Symbol::T(b)) => {
                    let (a, b) = (&self.letters[a.index()], rules.model.terminal(b));
                    (&a.text, &a.class, a.opaque) == (&b.text, &b.class, b.opaque)
                }
                (Symbol::N(_), Symbol::N(_)) => true,
                _ => false,
            };
            let same =
                |a: &[Symbol], b: &[Symbol]| a.len() == b.len() && a.iter().zip(b).all(alike);
            let rules_in_order = self.rules(&productions);
            let own = rules_in_order
                .iter()
                .flat_map(|(head, bodies)| bodies.iter().map(move |body| (head, body)));
            productions.len() == rules.model.productions.len()
                && own
                    .zip(&rules.model.productions)
                    .all(|((head, body), p)| same(head, &p.head) && same(body, &p.body))
        };
        let has_long_tokens =
            self.letters.iter().any(|letter| letter.text.chars().nth(1).is_some());
        let is_faithful = read.file.problems.is_empty()
            && !(self.characters && has_long_tokens)
            && read.rules().is_some_and(is_same);
        if is_faithful { text } else { self.as_grammar() }
    }

    /// The bodies of each head. That of the start comes first, even if it has none.
    fn rules<'a>(&self, productions: &'a [Rewriting]) -> IndexMap<Body, Vec<&'a [Symbol]>> {
        let mut rules = IndexMap::from([(body![Symbol::N(self.start)], Vec::new())]);
        for production in productions {
            rules.entry(production.head.clone()).or_default().push(&production.body[..]);
        }
        rules
    }

    fn text(&self, is_bare: bool) -> String {
        let productions = &self.useful_productions();
        let start = [Symbol::N(self.start)];
        let mut rules = self.rules(productions);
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
        let names = self.spelled_names(used, &tokens, is_bare);
        let spelled =
            |letter: &Letter| if is_bare { letter.text.clone() } else { spelled_letter(letter) };
        let letters: Vec<String> = self.letters.iter().map(spelled).collect();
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
        if is_bare {
            text.clear();
        }
        let printer = Printer {
            style: Style { empty: Some("ε".to_owned()), ..Style::default() },
            ascii: false,
        };
        let phrase = |symbols: &[Symbol]| {
            printer.alternative(&symbols.iter().map(label).collect::<Vec<_>>())
        };
        for (head, bodies) in rules {
            let alternatives: Vec<String> = bodies.into_iter().map(phrase).collect();
            text += &printer.rule(&phrase(&head), &alternatives, "");
            text.push('\n');
        }
        text
    }

    /// A name with commas, such as a triple's, stands in square brackets if the grammar is bare.
    fn spelled_names(
        &self,
        used: BTreeSet<Nonterminal>,
        tokens: &[String],
        is_bare: bool,
    ) -> FxHashMap<Nonterminal, String> {
        let own = |n: &Nonterminal| self.names[n.index()].trim_matches(['{', '}', '(', ')']);
        let is_capitals = |n: &Nonterminal| !own(n).contains(char::is_lowercase);
        let alone = self.productions.iter().filter(|p| p.head.len() == 1);
        let heads: FxHashSet<Nonterminal> = alone.filter_map(|p| p.head[0].nonterminal()).collect();
        let has_words = !is_bare && used.iter().any(|n| heads.contains(n) && !is_capitals(n));
        // Among heads that are words, capitals with no rule of their own would be read as a token.
        let word = |n: &Nonterminal| match has_words
            && is_capitals(n)
            && !heads.contains(n)
            && *n != self.start
        {
            true => format!("{}_nt", own(n)),
            false => own(n).replace(", ", "_"),
        };
        let plain: Vec<String> = used.iter().map(word).collect();
        let mut taken = FxHashSet::default();
        let mut names = FxHashMap::default();
        for (n, word) in used.iter().zip(distinct_words(&plain, tokens.to_vec())) {
            let is_list = is_bare && own(n).contains(", ") && taken.insert(own(n));
            names.insert(*n, if is_list { format!("[{}]", own(n)) } else { word });
        }
        names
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
