//! A language apart from the file that defines it. Files of every kind meet here, to be listed,
//! compared, combined and converted.

use indexmap::IndexSet;
use sentential_syntax::CharClass;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::{
    Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, Terminal, body,
};

use crate::model::alphabet::{Alphabet, Letter};
use crate::model::atoms::atoms;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

/// The steps for turning one kind of file into another, at effort 1.
pub(crate) const CONVERSION_STEPS: u64 = 100_000_000;
pub(crate) const NOT_REGULAR: &str = "this needs a regular language, but a nonterminal here \
                                      derives itself with terminals on both sides";
/// What stands before the expression in a new `.rx` file.
pub(crate) const RX_OPENING: &str = "%notation posix\nstart = ";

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

impl Document {
    /// The sentences that `parse` accepts.
    pub(crate) fn language(&self) -> Result<Language, Refusal> {
        self.ensure_whole()?;
        if let Some(automaton) = &self.automaton {
            return Ok(automaton.language(&mut self.budget(CONVERSION_STEPS))?);
        } else if let Some(pattern) = &self.pattern {
            return Ok(pattern.language());
        }
        let rules = self.whole()?;
        let model = rules.model;
        let name = |n| {
            if model.is_helper(n) {
                format!("{}_part", model.owner(n).name)
            } else {
                model.nonterminals[n].name.clone()
            }
        };
        let of_productions = Language {
            letters: model.terminals.clone(),
            characters: rules.characters,
            glued: rules.glued,
            names: model.all().map(name).collect(),
            start: model.start,
            productions: model.productions.clone(),
            test: None,
        };
        let Some(cf) = self.context_free() else { return Ok(of_productions) };
        Ok(match cf.narrowed()? {
            Some(filtered) => {
                let names = filtered.nonterminals.iter().map(|&n| name(n)).collect();
                of_productions.with(&filtered.grammar, names)
            }
            None => of_productions,
        })
    }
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
            Refusal(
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

    /// Puts the languages over one alphabet, sorted by text. With `disjoint`, no two letters of it
    /// share a character. Where one language is read by characters, the others' tokens are too.
    pub fn share(languages: &mut [Language], disjoint: bool) {
        let (characters, glued) = (
            languages.iter().any(|l| l.characters),
            languages.iter().all(|l| l.glued || l.characters),
        );
        for language in languages.iter_mut().filter(|language| characters && !language.characters) {
            language.keep_tokens_apart();
        }
        let opaque: IndexSet<String> = languages
            .iter()
            .flat_map(|l| &l.letters)
            .filter(|letter| letter.opaque)
            .map(|letter| letter.text.clone())
            .collect();
        // Among characters, the token `a` is not the character `a`. Among tokens, it is that token.
        let spelled = |letter: &Letter, among_characters: bool| match &letter.class {
            Some(class) => vec![Letter::of_class(class)],
            None if letter.opaque || (!among_characters && opaque.contains(&letter.text)) => {
                vec![Letter {
                    opaque: true,
                    label: letter.text.clone(),
                    ..Letter::token(&letter.text)
                }]
            }
            None if characters => {
                letter.text.chars().map(|c| Letter::token(&c.to_string())).collect()
            }
            None => vec![Letter::token(&letter.text)],
        };
        let used = |language: &Language| {
            let terminals = language
                .productions
                .iter()
                .flat_map(|p| p.head.iter().chain(&p.body))
                .filter_map(|symbol| symbol.terminal());
            terminals
                .collect::<IndexSet<_>>()
                .into_iter()
                .flat_map(|t| spelled(&language.letters[t.index()], language.characters))
                .collect::<Vec<_>>()
        };
        let whole: IndexSet<Letter> = languages.iter().flat_map(used).collect();
        // Even among tokens, a class holds the tokens of one character.
        let cuts = disjoint && (characters || whole.iter().any(|letter| letter.class.is_some()));
        let (sets, mut parts): (Vec<&Letter>, Vec<Vec<Letter>>) = (
            whole.iter().filter(|l| cuts && l.characters().is_some()).collect(),
            vec![Vec::new(); whole.len()],
        );
        for (atom, holders) in
            atoms(&sets.iter().filter_map(|letter| letter.characters()).collect::<Vec<CharClass>>())
        {
            holders
                .iter()
                .filter_map(|&i| whole.get_index_of(sets[i]))
                .for_each(|index| parts[index].push(Letter::of_class(&atom)));
        }
        whole
            .iter()
            .zip(&mut parts)
            .filter(|(letter, _)| !cuts || letter.characters().is_none())
            .for_each(|(letter, own)| own.push(letter.clone()));
        let mut letters: IndexSet<Letter> = parts.iter().flatten().cloned().collect();
        letters.sort_by(|a, b| a.text.cmp(&b.text));
        let terminal =
            |letter: &Letter| Symbol::T(Terminal::new(letters.get_index_of(letter).unwrap_or(0)));

        for language in languages {
            let mut added = Vec::new();
            let mut stand_in =
                |letter: &Letter| match whole
                    .get_index_of(letter)
                    .map_or(&[][..], |index| &parts[index])
                {
                    [only] => terminal(only),
                    several => {
                        let head = Symbol::N(Nonterminal::new(language.names.len()));
                        language.names.push("class".to_owned());
                        added.extend(several.iter().map(|part| Rewriting {
                            head: body![head],
                            body: body![terminal(part)],
                        }));
                        head
                    }
                };
            let images: Vec<Vec<Symbol>> = language
                .letters
                .iter()
                .map(|letter| {
                    spelled(letter, language.characters).iter().map(&mut stand_in).collect()
                })
                .collect();
            for side in language.productions.iter_mut().flat_map(|p| [&mut p.head, &mut p.body]) {
                *side = side
                    .iter()
                    .flat_map(|symbol| {
                        symbol
                            .terminal()
                            .map_or(std::slice::from_ref(symbol), |t| &images[t.index()])
                    })
                    .copied()
                    .collect();
            }
            language.productions.extend(added);
            (language.letters, language.characters, language.glued) =
                (letters.iter().cloned().collect(), characters, glued);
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

    pub fn read_by_characters(self) -> Language {
        Language { characters: true, ..self }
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
            return Refusal::because(format!(
                "this names each symbol, and the classes have more than the limit of {MAX_MEMBERS}"
            ));
        }
        // Against a language that has each member by itself, the classes fall apart.
        let body = (0..members.len()).map(|t| Symbol::T(Terminal::new(t))).collect();
        let each = Language {
            letters: members,
            productions: vec![Rewriting { head: body![], body }],
            ..self.clone()
        };
        let mut both = [self, each];
        Language::share(&mut both, true);
        [self, _] = both;
        Ok(self)
    }

    pub fn disjoint(self) -> Language {
        let mut one = [self];
        Language::share(&mut one, true);
        let [language] = one;
        language
    }
}
