//! What answers have in common that are the same but for their names and the order of their rules.

use std::hash::BuildHasher;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::{Symbol, Terminal};

use crate::language::productions::Language;
use crate::model::alphabet::Letter;

/// How far a nonterminal's colour looks into the rules that it uses.
const ROUNDS: usize = 6;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Part {
    Letter(Letter),
    Nonterminal(usize),
    EndOfSide,
}

/// Equal ones have one language, since each holds all the productions. The colours only put those in
/// an order that hardly depends on how they were written.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fingerprint {
    parts: Vec<Part>,
    characters: bool,
    /// The file's text, where the productions do not tell the language.
    text: Option<String>,
}

impl Fingerprint {
    pub(super) fn of(language: &Language, text: &str) -> Fingerprint {
        let letter =
            |t: Terminal| Letter { label: String::new(), ..language.letters[t.index()].clone() };
        let letter_colours: Vec<u64> = (0..language.letters.len())
            .map(|t| FxBuildHasher.hash_one(letter(Terminal::new(t))))
            .collect();
        let mut colours = vec![0; language.names.len()];
        colours[language.start.index()] = 1;
        let colour_of = |colours: &[u64], production: &Rewriting| {
            let colour = |symbol: &Symbol| match symbol {
                Symbol::T(t) => letter_colours[t.index()],
                Symbol::N(n) => colours[n.index()],
            };
            let sides = [&production.head, &production.body];
            FxBuildHasher.hash_one(sides.map(|side| side.iter().map(colour).collect::<Vec<_>>()))
        };
        for _ in 0..ROUNDS {
            let mut next = colours.clone();
            for production in &language.productions {
                let colour = colour_of(&colours, production);
                for (place, symbol) in production.head.iter().chain(&production.body).enumerate() {
                    if let Symbol::N(n) = symbol {
                        let share = FxBuildHasher.hash_one((colour, place, colour.rotate_left(29)));
                        next[n.index()] = next[n.index()].wrapping_add(share);
                    }
                }
            }
            colours = next;
        }
        let mut productions: Vec<&Rewriting> = language.productions.iter().collect();
        productions.sort_by_cached_key(|production| colour_of(&colours, production));
        let mut numbers = IndexSet::from([language.start]);
        let mut parts = Vec::new();
        for side in productions.into_iter().flat_map(|p| [&p.head, &p.body]) {
            for &symbol in side {
                parts.push(match symbol {
                    Symbol::T(t) => Part::Letter(letter(t)),
                    Symbol::N(n) => Part::Nonterminal(numbers.insert_full(n).0),
                });
            }
            parts.push(Part::EndOfSide);
        }
        let text = language.test.is_some().then(|| text.to_owned());
        Fingerprint { parts, characters: language.characters, text }
    }
}
