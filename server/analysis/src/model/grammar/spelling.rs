//! Symbols, sentences and sets in the user's own spelling.

use sentential_render::prose::{code, listed};
use sentential_syntax::{CharClass, Span};
use sentential_theory::lr::Item;
use sentential_theory::{Grammar, Nonterminal, Production, Symbol};

use super::compact::compact;
use super::view::Rules;

impl Rules<'_> {
    /// A nonterminal within a message.
    pub fn name(&self, n: Nonterminal) -> String {
        code(&self.model.nonterminals[n].label)
    }

    pub fn names(&self, all: impl IntoIterator<Item = Nonterminal>) -> String {
        listed(all.into_iter().map(|n| self.name(n)), 6, "and")
    }

    pub fn phrase(&self, symbols: &[Symbol]) -> String {
        if self.file.style.spelling.has_strict_names && !symbols.is_empty() {
            return self.phrase_with_texts(symbols);
        }
        let labels: Vec<&str> = symbols.iter().map(|&symbol| self.model.label(symbol)).collect();
        let glued = self.file.style.glued
            && labels.iter().all(|label| label.trim_end_matches('\'').chars().count() == 1);
        if labels.is_empty() { "ε".to_owned() } else { labels.join(if glued { "" } else { " " }) }
    }

    /// For a format in which all is characters, so that a run of them is one text.
    fn phrase_with_texts(&self, symbols: &[Symbol]) -> String {
        let character = |symbol: &Symbol| {
            let letter = self.model.terminal(symbol.terminal()?);
            let c = letter.text.parse::<char>().ok().filter(|_| !letter.opaque)?;
            letter
                .class
                .as_ref()
                .is_none_or(|class| *class == CharClass::in_either_case(c))
                .then_some(c)
        };
        let mut parts = Vec::new();
        for run in symbols.chunk_by(|a, b| character(a).and(character(b)).is_some()) {
            parts.push(match run {
                [only] => self.model.label(*only).to_owned(),
                _ => self.file.style.quoted(&run.iter().filter_map(character).collect::<String>()),
            });
        }
        parts.join(" ")
    }

    /// The text of a span on one line.
    pub fn text_of(&self, span: Span) -> String {
        compact(self.text, self.file, span)
    }

    /// The body of the production with this index, as it is written.
    pub fn alternative(&self, index: usize) -> String {
        let body = &self.model.productions[index].body;
        let span = self.model.places[index].span;
        let head = self.model.productions[index].head[0].nonterminal();
        let is_derived = head.is_some_and(|n| self.model.nonterminals[n].is_derived);
        if self.file.tokens.is_empty()
            || body.is_empty()
            || is_derived
            || span.start == span.end
            || span.end - span.start > 1000
        {
            self.phrase(&body[..body.len().min(200)])
        } else {
            compact(self.text, self.file, span)
        }
    }

    /// The production with this index, within a message. A helper's is told as the text it is in.
    pub fn production(&self, index: usize) -> String {
        let head = &self.model.productions[index].head;
        match head[0].nonterminal().filter(|&n| self.model.is_helper(n)) {
            Some(helper) => self.name(helper),
            None => code(format!(
                "{} {} {}",
                self.phrase(head),
                self.file.style.arrow,
                self.alternative(index)
            )),
        }
    }

    /// An LR item of the augmented grammar.
    pub fn item(&self, augmented: &Grammar, Item { production, dot }: Item) -> String {
        let Production { head, body } = &augmented[production];
        let head = if *head == augmented.start() {
            format!("{}'", self.model.label(body[0]))
        } else {
            self.model.label(Symbol::N(*head)).to_owned()
        };
        // A body has an item for each of its symbols, so a long one is cut.
        const NEAR: usize = 100;
        let (before, after) = body.split_at(dot as usize);
        let label = |&symbol: &Symbol| self.model.label(symbol);
        let mut words = Vec::from_iter((before.len() > NEAR).then_some("…"));
        words.extend(before[before.len().saturating_sub(NEAR)..].iter().map(label).chain(["•"]));
        words.extend(after.iter().take(NEAR).map(label).chain((after.len() > NEAR).then_some("…")));
        format!("{head} {} {}", self.file.style.arrow, words.join(" "))
    }
}
