//! Symbols, sentences and sets in the user's own spelling.

use sentential_syntax::cfg::{File, quote};
use sentential_syntax::{CharClass, Span, TokenKind};
use sentential_theory::lr::Item;
use sentential_theory::{
    Grammar, Lookahead, Nonterminal, Production, Symbol, Terminal, TerminalSet,
};

use super::Rules;
use crate::prose::{code, listed, number};

/// The text of a span on one line, without its comments.
pub(crate) fn compact(text: &str, file: &File, span: Span) -> String {
    let from = file.tokens.partition_point(|token| token.span.end <= span.start);
    let tokens = file.tokens[from..].iter().take_while(|token| token.span.start < span.end);
    let (mut result, mut at) = (String::new(), span.start);
    for token in tokens.filter(|token| {
        !matches!(token.kind, TokenKind::Comment | TokenKind::Newline | TokenKind::Weight)
    }) {
        let part = Span::new(token.span.start.max(span.start), token.span.end.min(span.end));
        result.push_str(if part.start > at && !result.is_empty() { " " } else { "" });
        result.push_str(part.of(text));
        at = part.end;
    }
    result
}

/// A member of a set of lookaheads, with the atoms of the alphabet joined again.
pub(crate) enum Member {
    Text { text: String, label: String },
    Class(CharClass),
    End,
}

impl Member {
    pub fn label(&self) -> String {
        match self {
            Member::Text { label, .. } => label.clone(),
            Member::Class(class) => class.to_string(),
            Member::End => "$".to_owned(),
        }
    }
}

impl Rules<'_> {
    /// A nonterminal within a message.
    pub fn name(&self, n: Nonterminal) -> String {
        code(&self.model.nonterminals[n].label)
    }

    pub fn names(&self, all: impl IntoIterator<Item = Nonterminal>) -> String {
        listed(all.into_iter().map(|n| self.name(n)), 6, "and")
    }

    pub fn phrase(&self, symbols: &[Symbol]) -> String {
        let labels: Vec<&str> = symbols.iter().map(|&symbol| self.model.label(symbol)).collect();
        let glued = self.file.style.glued
            && labels.iter().all(|label| label.trim_end_matches('\'').chars().count() == 1);
        if labels.is_empty() { "ε".to_owned() } else { labels.join(if glued { "" } else { " " }) }
    }

    /// The text of a span on one line.
    pub fn text_of(&self, span: Span) -> String {
        match self.file.tokens.is_empty() {
            true => span.of(self.text).split_whitespace().collect::<Vec<_>>().join(" "),
            false => compact(self.text, self.file, span),
        }
    }

    /// The body of the production with this index, as it is written.
    pub fn alternative(&self, index: usize) -> String {
        let (body, span) = (&self.model.productions[index].body, self.model.places[index].span);
        match self.file.tokens.is_empty() || body.is_empty() || span.end - span.start > 1000 {
            true => self.phrase(&body[..body.len().min(200)]),
            false => compact(self.text, self.file, span),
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
        let mut words: Vec<&str> = body.iter().map(|&symbol| self.model.label(symbol)).collect();
        words.insert(dot as usize, "•");
        format!("{head} {} {}", self.file.style.arrow, words.join(" "))
    }

    /// A sentence as it would be typed.
    pub fn sentence(&self, terminals: &[Terminal]) -> String {
        let infos = terminals.iter().map(|&t| self.model.terminal(t));
        let is_odd = |text: &str| {
            text.contains(|c: char| c.is_whitespace() || c.is_control()) || text == "ε"
        };
        if terminals.is_empty() {
            "ε".to_owned()
        } else if self.file.characters && infos.clone().all(|info| !info.opaque) {
            let text: String = infos.map(|info| info.text.as_str()).collect();
            if is_odd(&text) { quote(&text, '"') } else { text }
        } else {
            let glued =
                self.file.style.glued && infos.clone().all(|info| info.text.chars().count() == 1);
            let words: Vec<String> =
                infos
                    .map(|info| {
                        if is_odd(&info.text) { quote(&info.text, '"') } else { info.text.clone() }
                    })
                    .collect();
            words.join(if glued { "" } else { " " })
        }
    }

    pub fn members(&self, set: &TerminalSet) -> Vec<Member> {
        let (mut members, mut ranges) = (Vec::new(), Vec::new());
        for info in set.iter().flatten().map(|t| self.model.terminal(t)) {
            match (&info.class, info.text.parse::<char>()) {
                (Some(class), _) => ranges.extend(class.ranges()),
                (None, Ok(c)) if self.file.characters && !info.opaque => ranges.push((c, c)),
                _ => members
                    .push(Member::Text { text: info.text.clone(), label: info.label.clone() }),
            }
        }
        let class = CharClass::new(ranges);
        // Characters that merely happen to be neighbours, such as `*+,`, are no range.
        let is_run = |&(low, high): &(char, char)| {
            (low..=high).nth(if low.is_alphanumeric() { 2 } else { 6 }).is_some()
        };
        let (runs, loose): (Vec<_>, Vec<_>) = class
            .ranges()
            .iter()
            .copied()
            .partition(|range| class.contains(char::MAX) || is_run(range));
        let text = |c: char| Member::Text {
            text: c.into(),
            label: quote(&c.to_string(), self.file.style.quote),
        };
        members.extend(loose.into_iter().flat_map(|(low, high)| low..=high).map(text));
        members.extend((!runs.is_empty()).then(|| Member::Class(CharClass::new(runs))));
        members.extend(set.contains(None).then_some(Member::End));
        members
    }

    /// `{ a, b, $ }`, with at most `most` members spelled out. `$` is the end of input.
    pub fn set(&self, set: &TerminalSet, with_empty: bool, most: usize) -> String {
        let members = self.members(set);
        let label = |member: &Member| match member {
            Member::Text { label, .. } if ["$", ",", "{", "}"].contains(&label.as_str()) => {
                quote(label, '"')
            }
            _ => member.label(),
        };
        let mut labels: Vec<String> = members.iter().take(most).map(label).collect();
        labels.extend(
            (members.len() > most)
                .then(|| format!("… {} more", number((members.len() - most) as u64))),
        );
        labels.extend(with_empty.then(|| "ε".to_owned()));
        if labels.is_empty() { "{ }".to_owned() } else { format!("{{ {} }}", labels.join(", ")) }
    }

    pub fn lookahead(&self, lookahead: Lookahead) -> String {
        lookahead.map_or("the end of input".to_owned(), |t| code(&self.model.terminal(t).label))
    }

    /// `` `a`, `b` or the end of input ``.
    pub fn lookaheads(&self, set: &TerminalSet) -> String {
        let worded = |member: Member| {
            if matches!(member, Member::End) {
                "the end of input".to_owned()
            } else {
                code(member.label())
            }
        };
        listed(self.members(set).into_iter().map(worded), 5, "or")
    }
}
