//! From the text of a phrase, which may hold nonterminals, to its symbols.

use sentential_theory::{Symbol, Terminal};

use super::outcome::quoted_word;
use crate::model::alphabet::{Alphabet, Letter};
use crate::model::grammar::view::Rules;
use crate::model::look_alikes::respelled;
use crate::model::refusal::Refusal;
use crate::model::tokeniser::{Sentence, Spaces};

pub(crate) struct PhraseReader<'a> {
    rules: Rules<'a>,
    /// The terminals, and then each other spelling of a symbol.
    letters: Vec<Letter>,
    symbols: Vec<Symbol>,
}

impl<'a> PhraseReader<'a> {
    /// A symbol may be spelled as in the rules, or without its quotes or brackets.
    pub fn new(rules: Rules<'a>) -> Self {
        let model = rules.model;
        let mut letters = model.terminals.clone();
        let mut symbols: Vec<Symbol> =
            (0..letters.len()).map(|t| Symbol::T(Terminal::new(t))).collect();
        for (t, letter) in model.terminals.iter().enumerate() {
            if letter.class.is_none() && letter.label != letter.text {
                letters.push(Letter::token(&letter.label));
                symbols.push(Symbol::T(Terminal::new(t)));
            }
        }
        for n in model.all().filter(|&n| !model.is_helper(n)) {
            let info = &model.nonterminals[n];
            // As an opaque letter, it wins over a terminal that needs quotes to differ from it.
            letters.push(Letter { opaque: true, ..Letter::token(&info.label) });
            for other in [info.name.clone(), format!("<{}>", info.name), format!("⟨{}⟩", info.name)]
            {
                letters.push(Letter::token(&other));
            }
            symbols.resize(letters.len(), Symbol::N(n));
        }
        PhraseReader { rules, letters, symbols }
    }

    /// The symbols, or the first word that is none.
    pub fn symbols(&self, text: &str) -> Result<Vec<Symbol>, String> {
        let tokeniser = Alphabet { letters: &self.letters, ..self.rules.alphabet }.tokeniser();
        let text = respelled(text, &self.letters).map_or(text.to_owned(), |(other, _)| other);
        // By hand, `aSb ⇒ aεb` is a usual step.
        let is_symbol = self.letters.iter().any(|letter| letter.text.contains(['ε', 'λ']));
        let text = if is_symbol { text } else { text.replace(['ε', 'λ'], " ") };
        let sentence = Sentence::new(text.trim(), Spaces::Separate);
        let likeliest = tokeniser.read(&sentence);
        let others = tokeniser.other_readings(&sentence, &likeliest);
        match [&likeliest].into_iter().chain(&others).find(|tokens| tokens.unknown.is_none()) {
            Some(tokens) => Ok(tokens.terminals.iter().map(|t| self.symbols[t.index()]).collect()),
            None => Err(likeliest.unknown.clone().unwrap_or_default()),
        }
    }

    pub fn read(&self, text: &str) -> Result<Vec<Symbol>, Refusal> {
        self.symbols(text).map_err(|word| Refusal::Unsuitable(no_symbol(&word)))
    }
}

pub(crate) fn no_symbol(word: &str) -> String {
    format!("{} is not a symbol of the grammar", quoted_word(word))
}
