//! Between text and tokens, in a grammar with a lexer.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use sentential_syntax::Span;
use sentential_theory::lexer::{Lexer, Match};
use sentential_theory::{Exhausted, Nonterminal, Terminal};

use super::lower::levels::TokenKind;
use super::modal::Modal;
use super::terms::{Phrase, Term, Terms};
use super::view::{ContextFree, Rules};
use crate::model::tokeniser::{Sentence, Spaces, Tokens};

/// The steps for building the lexer, at effort 1.
const LEXER_STEPS: u64 = 200_000_000;
/// The steps for cutting a text into tokens, at effort 1, and those that each character adds.
const SCAN_STEPS: u64 = 10_000_000;
const STEPS_PER_CHARACTER: u64 = 300;

#[derive(Clone, Copy)]
pub(crate) struct Lexing<'a> {
    /// The lexical rules.
    pub characters: ContextFree<'a>,
    pub kinds: &'a [TokenKind],
    pub lexer: &'a Lexer,
}

impl<'a> Rules<'a> {
    /// `None` if the file has no lexer, or [ANTLR's](Self::modal).
    pub fn lexing(self) -> Option<Result<Lexing<'a>, Exhausted>> {
        let level = self.lowered.tokens.as_ref().filter(|_| self.file.recogniser.is_none())?;
        let characters = self.token_level()?.context_free()?;
        let roots: Vec<Nonterminal> = level.kinds.iter().map(|kind| kind.root).collect();
        let build = || Lexer::new(characters.grammar, &roots, &mut self.input.budget(LEXER_STEPS));
        let lexer = level.lexer.get_or_init(build).as_ref().map_err(|_| Exhausted);
        Some(lexer.map(|lexer| Lexing { characters, kinds: &level.kinds, lexer }))
    }

    /// The terminals of a sentence in its likeliest reading.
    pub fn read(self, sentence: &Sentence) -> Result<Tokens, Exhausted> {
        if let Some(modal) = self.modal() {
            return modal.cut(sentence);
        }
        match self.lexing() {
            Some(lexing) => lexing?.cut(sentence),
            None => Ok(self.tokeniser().read(sentence)),
        }
    }

    /// A text that is read as these terminals, where the file is about texts and there is one.
    pub fn text_for(self, sentence: &[Terminal]) -> Option<String> {
        if let Some(modal) = self.modal() {
            return modal.spell(sentence, None);
        }
        match self.lexing() {
            Some(lexing) => lexing.ok()?.spell(sentence),
            None => self
                .characters
                .then(|| sentence.iter().map(|&t| self.letter(t).text.as_str()).collect()),
        }
    }

    /// What decides how a text is cut, besides the lexical rules themselves: the texts and classes
    /// that are tokens, and the named tokens in their order.
    pub fn token_list(self) -> Option<TokenList<'a>> {
        let level = self.lowered.tokens.as_ref()?;
        let mut literals = BTreeSet::new();
        let mut others = Vec::new();
        for kind in &level.kinds {
            match kind.terminal.filter(|&t| !self.letter(t).opaque) {
                Some(t) => _ = literals.insert(self.term(t)),
                None => others.push((
                    level.lowered.model.nonterminals[kind.root].label.as_str(),
                    kind.terminal.is_some(),
                )),
            }
        }
        Some((literals, others))
    }

    /// Whether both cut every text alike, by having no lexer or the same.
    pub fn lexes_like(self, other: Rules) -> bool {
        self.lexer_as_written() == other.lexer_as_written()
            && self.token_list() == other.token_list()
            && self.lexical_productions() == other.lexical_productions()
    }

    /// In ANTLR's lexer the order of choices, the commands and the modes count too.
    fn lexer_as_written(self) -> Vec<(usize, String, &'a str)> {
        let Some(Modal { recogniser, characters, .. }) = self.modal() else { return Vec::new() };
        let modes: FxHashMap<Span, usize> =
            recogniser.token_rules.iter().map(|rule| (rule.pattern.span, rule.mode)).collect();
        let code = recogniser.lexer_code.map_or("", |span| span.of(self.text));
        let rules = characters
            .model
            .defined()
            .map(|n| &self.file.rules[characters.model.nonterminals[n].rules[0]]);
        rules
            .map(|rule| {
                (modes.get(&rule.head_span()).copied().unwrap_or(0), self.text_of(rule.span), code)
            })
            .collect()
    }

    /// Each head and body of the lexical rules.
    pub fn lexical_productions(self) -> BTreeSet<(&'a str, Phrase<'a>)> {
        let Some(Rules { model, file, .. }) = self.token_level() else { return BTreeSet::new() };
        let terms = Terms::new(self.text, file);
        let mut found = BTreeSet::new();
        for info in model.defined().map(|n| &model.nonterminals[n]) {
            let alternatives = info.rules.iter().flat_map(|&rule| &file.rules[rule].alternatives);
            found.extend(
                alternatives
                    .map(|alternative| (info.name.as_str(), terms.phrase(&alternative.items))),
            );
        }
        found
    }
}

impl Lexing<'_> {
    /// The characters as terminals, as far as the lexical rules have them, and the offset of each.
    /// An opaque part is written as its own text.
    fn letters(self, text: &str) -> (Vec<Terminal>, Vec<usize>) {
        let tokeniser = self.characters.tokeniser();
        let mut letters = Vec::new();
        let mut offsets = vec![0];
        while let Some((t, length)) = tokeniser.first(&text[offsets[letters.len()]..]) {
            offsets.push(offsets[letters.len()] + length);
            letters.push(t);
        }
        (letters, offsets)
    }

    pub fn cut(self, sentence: &Sentence) -> Result<Tokens, Exhausted> {
        let text = sentence.text.as_str();
        let (letters, offsets) = self.letters(text);
        let budget = &mut self
            .characters
            .input
            .budget(SCAN_STEPS + STEPS_PER_CHARACTER * letters.len() as u64);
        let mut scanner = self.lexer.scanner();
        let mut tokens = Tokens::default();
        let mut at = 0;
        while let Some(Match { token, length }) = scanner.longest(&letters[at..], budget)? {
            if let Some(terminal) = self.kinds[token].terminal {
                tokens.terminals.push(terminal);
                tokens.offsets.push(offsets[at]);
                tokens.ends.push(offsets[at + length]);
            }
            at += length;
        }
        tokens.stop_at(offsets[at], sentence);
        Ok(tokens)
    }

    pub fn text_of(self, letters: &[Terminal]) -> String {
        letters.iter().map(|&t| self.characters.letter(t).text.as_str()).collect()
    }

    /// A text that is cut into just these tokens. It is cut again to make sure.
    fn spell(self, sentence: &[Terminal]) -> Option<String> {
        let mut examples = FxHashMap::default();
        for &t in sentence {
            if let Entry::Vacant(slot) = examples.entry(t) {
                let token = self.kinds.iter().position(|kind| kind.terminal == Some(t))?;
                slot.insert(self.text_of(&self.lexer.example(token)?));
            }
        }
        let words: Vec<&str> = sentence.iter().map(|t| examples[t].as_str()).collect();
        let skipped = (0..self.kinds.len()).filter(|&token| self.kinds[token].terminal.is_none());
        let skipped = skipped.filter_map(|token| Some(self.text_of(&self.lexer.example(token)?)));
        let separators = [" ".to_owned()].into_iter().chain(skipped).chain([String::new()]);
        separators.map(|separator| words.join(&separator)).find(|text| {
            let cut = self.cut(&Sentence::exact(text, Spaces::Count));
            cut.is_ok_and(|tokens| tokens.unknown.is_none() && tokens.terminals == sentence)
        })
    }
}

type TokenList<'a> = (BTreeSet<Term<'a>>, Vec<(&'a str, bool)>);
