//! Puts several languages over one alphabet.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::{Body, Nonterminal, Symbol, Terminal, body};

use super::productions::Language;
use crate::model::alphabet::Letter;
use crate::model::atoms::atoms;
use crate::model::refusal::Refusal;

/// The letters that the languages have in common.
struct SharedAlphabet {
    characters: bool,
    /// The texts of the tokens that stand among characters.
    opaque: FxHashSet<String>,
    /// Each letter in use, with the letters that it is cut into.
    parts: IndexMap<Letter, Vec<Letter>>,
    /// All those parts, sorted by text.
    letters: IndexSet<Letter>,
}

impl SharedAlphabet {
    /// The `extra` letters are in it whether or not a language uses them.
    fn new(
        languages: &[Language],
        extra: &[Letter],
        characters: bool,
        disjoint: bool,
    ) -> SharedAlphabet {
        let all = languages.iter().flat_map(|language| &language.letters);
        let opaque = all.filter(|letter| letter.opaque).map(|letter| letter.text.clone()).collect();
        let mut shared =
            SharedAlphabet { characters, opaque, parts: IndexMap::new(), letters: IndexSet::new() };
        for language in languages {
            let symbols = language.productions.iter().flat_map(|p| p.head.iter().chain(&p.body));
            let used: IndexSet<Terminal> = symbols.filter_map(|symbol| symbol.terminal()).collect();
            for t in used {
                for letter in shared.spelled(&language.letters[t.index()], language) {
                    shared.parts.insert(letter.clone(), vec![letter]);
                }
            }
        }
        for letter in extra {
            for spelled in shared.spelled(letter, &languages[0]) {
                shared.parts.insert(spelled.clone(), vec![spelled]);
            }
        }
        // Even among tokens, a class holds the tokens of one character.
        if disjoint && (characters || shared.parts.keys().any(|letter| letter.class.is_some())) {
            shared.cut_into_atoms();
        }
        shared.letters = shared.parts.values().flatten().cloned().collect();
        shared.letters.sort_by(|a, b| a.text.cmp(&b.text));
        shared
    }

    /// Among characters, the token `a` is not the character `a`. Among tokens, it is that token.
    fn spelled(&self, letter: &Letter, language: &Language) -> Vec<Letter> {
        let text = &letter.text;
        if let Some(class) = &letter.class {
            vec![Letter::of_class(class)]
        } else if letter.opaque || (!language.characters && self.opaque.contains(text)) {
            vec![Letter { opaque: true, label: text.clone(), ..Letter::token(text) }]
        } else if self.characters {
            text.chars().map(|c| Letter::token(&c.to_string())).collect()
        } else {
            vec![Letter::token(text)]
        }
    }

    fn cut_into_atoms(&mut self) {
        let mut classes = Vec::new();
        let mut parts_of_class = Vec::new();
        for (letter, parts) in &mut self.parts {
            if let Some(class) = letter.characters() {
                parts.clear();
                classes.push(class);
                parts_of_class.push(parts);
            }
        }
        for (atom, holders) in atoms(&classes) {
            for holder in holders {
                parts_of_class[holder].push(Letter::of_class(&atom));
            }
        }
    }

    /// A letter that is cut into several becomes a new nonterminal, with a production for each.
    fn translate(&self, language: &mut Language) {
        let terminal = |letter: &Letter| {
            Symbol::T(Terminal::new(
                self.letters.get_index_of(letter).expect("every part is a letter"),
            ))
        };
        let mut added = Vec::new();
        let mut images = vec![Body::new(); language.letters.len()];
        for (t, image) in images.iter_mut().enumerate() {
            for letter in self.spelled(&language.letters[t], language) {
                // A letter that no production uses has no parts. Its nonterminal is then unused too.
                let parts = self.parts.get(&letter).map_or(&[][..], Vec::as_slice);
                if let [only] = parts {
                    image.push(terminal(only));
                    continue;
                }
                let head = Symbol::N(Nonterminal::new(language.names.len()));
                language.names.push("class".to_owned());
                added.extend(
                    parts
                        .iter()
                        .map(|part| Rewriting { head: body![head], body: body![terminal(part)] }),
                );
                image.push(head);
            }
        }
        for side in language.productions.iter_mut().flat_map(|p| [&mut p.head, &mut p.body]) {
            for symbol in std::mem::take(side) {
                match symbol {
                    Symbol::T(t) => side.extend_from_slice(&images[t.index()]),
                    Symbol::N(_) => side.push(symbol),
                }
            }
        }
        language.productions.extend(added);
        language.letters = self.letters.iter().cloned().collect();
        language.characters = self.characters;
    }
}

impl Language {
    /// Puts the languages over one alphabet, sorted by text. With `disjoint`, no two letters of it
    /// share a character. Where one language is read by characters, the others' tokens are too.
    pub fn share(languages: &mut [Language], disjoint: bool) {
        Language::share_with(languages, &[], disjoint);
    }

    fn share_with(languages: &mut [Language], extra: &[Letter], disjoint: bool) {
        let characters = languages.iter().any(|language| language.characters);
        let glued = languages.iter().all(|language| language.glued || language.characters);
        for language in languages.iter_mut().filter(|language| characters && !language.characters) {
            language.keep_tokens_apart();
        }
        let shared = SharedAlphabet::new(languages, extra, characters, disjoint);
        for language in languages {
            shared.translate(language);
            language.glued = glued;
        }
    }

    /// Spelled out, the head `"ab" X` would match `"a" "b" X`. So where heads hold several symbols,
    /// each token becomes a nonterminal, which derives it once no head needs it.
    fn keep_tokens_apart(&mut self) {
        let is_long = |letter: &Letter| letter.text.chars().nth(1).is_some();
        if self.productions.iter().all(|p| p.head.len() == 1) || !self.letters.iter().any(is_long) {
            return;
        }
        let first = self.names.len();
        let stand_in = |t: Terminal| Symbol::N(Nonterminal::new(first + t.index()));
        for production in &mut self.productions {
            for symbol in production.head.iter_mut().chain(&mut production.body) {
                if let Symbol::T(t) = *symbol {
                    *symbol = stand_in(t);
                }
            }
        }
        for t in (0..self.letters.len()).map(Terminal::new) {
            self.names.push("token".to_owned());
            self.productions
                .push(Rewriting { head: body![stand_in(t)], body: body![Symbol::T(t)] });
        }
    }

    /// The same with each class spelled out as a rule.
    pub fn without_classes(mut self) -> Result<Language, Refusal> {
        const MAX_MEMBERS: usize = 1000;
        let members: Vec<Letter> = self
            .letters
            .iter()
            .filter_map(|letter| letter.class.as_ref())
            .flat_map(|class| class.chars())
            .take(MAX_MEMBERS + 1)
            .map(|c| Letter::token(&c.to_string()))
            .collect();
        if members.len() > MAX_MEMBERS {
            return Err(Refusal::Limit(format!(
                "this names each symbol, and the classes have more than the limit of {MAX_MEMBERS}"
            )));
        }
        // Beside each of its members as a letter, a class falls apart.
        Language::share_with(std::slice::from_mut(&mut self), &members, true);
        Ok(self)
    }

    pub fn disjoint(mut self) -> Language {
        Language::share(std::slice::from_mut(&mut self), true);
        self
    }
}
