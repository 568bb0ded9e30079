//! The sentences of a pattern with variables.

use indexmap::IndexSet;
use sentential_render::Json;
use sentential_render::prose::{code, listed};
use sentential_syntax::word_for;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::messengers::{self, Mark};
use sentential_theory::pattern::{Piece, substitution};
use sentential_theory::{Body, Budget, Exhausted, Nonterminal, Symbol, Terminal, body};

use super::outcome::Outcome;
use super::productions::Language;
use crate::model::alphabet::Letter;
use crate::model::pattern::Pattern;
use crate::model::tokeniser::Sentence;

impl Pattern {
    fn is_letter(&self, c: char) -> bool {
        self.alphabet.contains(c) || self.pieces.contains(&Piece::Letter(c))
    }

    /// The offsets of the spaces that are left out, since they are no letters.
    pub fn ignored_spaces(&self, sentence: &Sentence) -> Vec<usize> {
        let is_ignored = |&(at, c): &(usize, char)| {
            c.is_whitespace() && !self.is_letter(c) && sentence.may_skip(at)
        };
        sentence.text.char_indices().filter(is_ignored).map(|(at, _)| at).collect()
    }

    fn letters(&self, sentence: &Sentence) -> Vec<char> {
        if sentence.empty_sign().is_some_and(|sign| !sign.starts_with(|c| self.is_letter(c))) {
            return Vec::new();
        }
        let ignored = self.ignored_spaces(sentence);
        let kept =
            sentence.text.char_indices().filter(|(at, _)| ignored.binary_search(at).is_err());
        kept.map(|(_, c)| c).collect()
    }

    fn values(&self, word: &[char], budget: &mut Budget) -> Result<Option<Vec<String>>, Exhausted> {
        let stretches = substitution(&self.pieces, word, |&c| self.alphabet.contains(c), budget)?;
        Ok(stretches.map(|stretches| {
            stretches.into_iter().map(|stretch| word[stretch].iter().collect()).collect()
        }))
    }

    pub fn outcome(&self, sentence: &Sentence, budget: &mut Budget) -> Result<Outcome, Exhausted> {
        let Some(values) = self.values(&self.letters(sentence), budget)? else {
            return Ok(Outcome::new(Some(false), ": no strings for the variables give it"));
        };
        let pairs = || self.variables.iter().zip(&values);
        let shown = listed(
            pairs().map(|(name, value)| {
                code(format!("{name} = {}", if value.is_empty() { "ε" } else { value }))
            }),
            20,
            "and",
        );
        let fields = vec![(
            "substitution",
            Json::object(pairs().map(|(name, value)| (name.as_str(), Json::of(value)))),
        )];
        Ok(Outcome { fields, ..Outcome::new(Some(true), &format!(", with {shown}")) })
    }

    /// A grammar of just its sentences, which is of type 0 where a variable repeats.
    pub fn grammar(&self, budget: &mut Budget) -> Result<Language, Exhausted> {
        let language = self.language();
        if language.test.is_none() {
            return Ok(language);
        }
        let terminal = |c: char| {
            let index = language.letters.iter().position(|letter| letter.text.starts_with(c));
            Terminal::new(index.unwrap_or_default())
        };
        let piece = |&piece: &Piece<char>| match piece {
            Piece::Letter(c) => Piece::Letter(terminal(c)),
            Piece::Variable(number) => Piece::Variable(number),
        };
        let pieces: Vec<_> = self.pieces.iter().map(piece).collect();
        let alphabet: Vec<_> = self.alphabet.chars().map(terminal).collect();
        let (productions, marks) = messengers::grammar(&pieces, &alphabet, budget)?;
        let name = |mark: Mark| match mark {
            Mark::First(v) => format!("First_{}", self.variables[v]),
            Mark::Copy(v) => format!("Copy_{}", self.variables[v]),
            Mark::Messenger(v, t) => {
                format!(
                    "Send_{}_{}",
                    self.variables[v],
                    word_for(&language.letters[t.index()].text)
                )
            }
            other => format!("{other:?}"),
        };
        let names = marks.into_iter().map(name).collect();
        Ok(Language { names, productions, test: None, ..language })
    }

    /// The grammar in which each variable is any string. Where one repeats, a test narrows that.
    pub fn language(&self) -> Language {
        let mut letters: IndexSet<char> = self.alphabet.chars().collect();
        let [start, any] = [0, 1].map(|n| Symbol::N(Nonterminal::new(n)));
        let bodies: Vec<_> = (0..letters.len())
            .map(|t| vec![Symbol::T(Terminal::new(t)), any])
            .chain([Vec::new()])
            .collect();
        let mut body = Body::new();
        for &piece in &self.pieces {
            body.push(match piece {
                Piece::Letter(c) => Symbol::T(Terminal::new(letters.insert_full(c).0)),
                Piece::Variable(_) => any,
            });
        }
        let productions = [Rewriting { head: body![start], body }]
            .into_iter()
            .chain(bodies.into_iter().map(|body| Rewriting { head: body![any], body: body.into() }))
            .collect();
        let pattern = self.clone();
        Language {
            letters: letters.iter().map(|c| Letter::token(&c.to_string())).collect(),
            characters: true,
            glued: true,
            names: vec!["Pattern".to_owned(), "Any".to_owned()],
            start: Nonterminal::new(0),
            productions,
            test: self.repeated().map(|_| {
                std::sync::Arc::new(move |words: &[&str], budget: &mut Budget| {
                    Ok(pattern.values(&Vec::from_iter(words.concat().chars()), budget)?.is_some())
                }) as _
            }),
        }
    }
}
