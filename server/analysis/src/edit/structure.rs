//! What a file of rules says, apart from how it is spelled and laid out.

use rustc_hash::FxHashSet;
use sentential_syntax::CharClass;

use crate::model::document::Document;
use crate::model::grammar::terms::{Phrase, Term, Terms};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Production<'a> {
    pub head: Phrase<'a>,
    pub body: Phrase<'a>,
}

impl<'a> Production<'a> {
    pub fn of(name: &'a str, body: Phrase<'a>) -> Self {
        Production { head: vec![Term::Nonterminal(name)], body }
    }

    pub fn defines(&self, name: &str) -> bool {
        self.head.iter().any(|term| matches!(term, Term::Nonterminal(head) if *head == name))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Structure<'a> {
    pub start: Option<&'a str>,
    pub characters: bool,
    pub alphabet: Option<&'a CharClass>,
    productions: FxHashSet<Production<'a>>,
}

impl<'a> Structure<'a> {
    pub fn of(document: &'a Document) -> Self {
        let file = &document.file;
        let terms = Terms::new(document.text(), file);
        let mut structure = Structure::without_productions(document);
        structure.productions.reserve(file.rules.iter().map(|rule| rule.alternatives.len()).sum());
        for rule in &file.rules {
            for alternative in &rule.alternatives {
                let body = terms.phrase(&alternative.items);
                structure.add(Production { head: terms.phrase(&rule.head), body });
            }
        }
        structure
    }

    pub fn without_productions(document: &'a Document) -> Self {
        let model = document.rules().map(|rules| rules.model);
        Structure {
            start: model.map(|model| model.nonterminals[model.start].name.as_str()),
            characters: document.file.characters,
            alphabet: document.file.alphabet.as_ref(),
            productions: FxHashSet::default(),
        }
    }

    pub fn productions(&self) -> impl Iterator<Item = &Production<'a>> {
        self.productions.iter()
    }

    /// `A -> A` adds nothing, and is left out.
    pub fn add(&mut self, Production { head, body }: Production<'a>) {
        let body = normalised(body);
        if head != body {
            self.productions.insert(Production { head, body });
        }
    }

    /// Takes out the productions with this name in their heads.
    pub fn remove(&mut self, name: &str) -> Vec<Production<'a>> {
        self.productions.extract_if(|production| production.defines(name)).collect()
    }

    /// Puts the phrase in the place of the nonterminal, wherever that stands.
    pub fn substitute(&mut self, name: &'a str, by: &[Term<'a>]) {
        for Production { head, body } in std::mem::take(&mut self.productions) {
            let head = substituted(head, name, by);
            self.add(Production { head, body: substituted(body, name, by) });
        }
        if let (true, &[Term::Nonterminal(new)]) = (self.start == Some(name), by) {
            self.start = Some(new);
        }
    }

    /// Every term that has no parts, wherever it stands.
    pub fn symbols(&self) -> FxHashSet<&Term<'a>> {
        let mut symbols = FxHashSet::default();
        let mut todo = Vec::new();
        for production in &self.productions {
            todo.extend([&production.head, &production.body]);
        }
        while let Some(phrase) = todo.pop() {
            for term in phrase {
                if term.parts().is_empty() {
                    symbols.insert(term);
                }
                todo.extend(term.parts());
            }
        }
        symbols
    }

    pub fn mentions(&self, name: &'a str) -> bool {
        self.start == Some(name) || self.symbols().contains(&Term::Nonterminal(name))
    }

    /// The nonterminals whose productions are not the same in both.
    pub fn changed_rules(&self, other: &Self) -> FxHashSet<&'a str> {
        let mut names = FxHashSet::default();
        for production in self.productions.symmetric_difference(&other.productions) {
            if let [Term::Nonterminal(name)] = production.head[..] {
                names.insert(name);
            }
        }
        names
    }
}

fn substituted<'a>(phrase: Phrase<'a>, name: &'a str, by: &[Term<'a>]) -> Phrase<'a> {
    let mut result = Vec::with_capacity(phrase.len());
    for mut term in phrase {
        if term == Term::Nonterminal(name) {
            result.extend_from_slice(by);
            continue;
        }
        for part in term.parts_mut() {
            *part = substituted(std::mem::take(part), name, by);
        }
        result.push(term);
    }
    result
}

/// One form for the phrases that differ only in the order of a choice, or in writing a choice of
/// characters as a class.
fn normalised(phrase: Phrase) -> Phrase {
    if phrase.iter().all(|term| term.parts().is_empty()) {
        return phrase;
    }
    let mut result = Vec::with_capacity(phrase.len());
    for mut term in phrase {
        for part in term.parts_mut() {
            *part = normalised(std::mem::take(part));
        }
        match term {
            Term::Choice(parts) => result.extend(normalised_choice(parts)),
            Term::Repeat(repeat) if repeat.0.is_empty() => {}
            other => result.push(other),
        }
    }
    result
}

fn normalised_choice(mut parts: Vec<Phrase>) -> Phrase {
    parts.sort_unstable();
    parts.dedup();
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let mut ranges = Vec::new();
    for part in &parts {
        match &part[..] {
            &[Term::Character(c)] => ranges.push((c, c)),
            [Term::Class(class)] => ranges.extend(class.ranges()),
            _ => return vec![Term::Choice(parts)],
        }
    }
    vec![Term::of_class(&CharClass::new(ranges))]
}
