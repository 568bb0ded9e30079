//! A language's terminals: how sentences and sets of them are written.

use sentential_render::Json;
use sentential_render::prose::{code, listed, listed_with, number};
use sentential_syntax::{CharClass, quote};
use sentential_theory::{Lookahead, Terminal, TerminalSet};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Letter {
    /// For a class, one member.
    pub text: String,
    /// As the user spells it.
    pub label: String,
    pub class: Option<CharClass>,
    /// Whether it is a token, in a file whose other terminals are characters.
    pub opaque: bool,
}

impl Letter {
    /// A letter that is just this text: a token, or one character.
    pub fn token(text: &str) -> Letter {
        Letter { text: text.to_owned(), label: quote(text, '"'), class: None, opaque: false }
    }

    pub fn of_class(class: &CharClass) -> Letter {
        match class.single() {
            Some(c) => Letter::token(&c.to_string()),
            None => Letter {
                text: class.example().map(String::from).unwrap_or_default(),
                label: class.to_string(),
                class: Some(class.clone()),
                opaque: false,
            },
        }
    }

    /// The characters that it stands for, unless it is a token.
    pub fn characters(&self) -> Option<CharClass> {
        self.class.clone().or_else(|| {
            self.text
                .parse::<char>()
                .ok()
                .filter(|_| !self.opaque)
                .map(|c| CharClass::new([(c, c)]))
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Alphabet<'a> {
    pub letters: &'a [Letter],
    pub characters: bool,
    /// Whether terminals of one character are written without spaces.
    pub glued: bool,
    pub quote: char,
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

impl<'a> Alphabet<'a> {
    pub fn letter(&self, t: Terminal) -> &'a Letter {
        &self.letters[t.index()]
    }

    pub fn sentence_json(&self, sentence: &[Terminal]) -> Json {
        Json::array(sentence.iter().map(|&t| Json::of(&self.letter(t).text)))
    }

    /// A sentence as it would be typed.
    pub fn sentence(&self, terminals: &[Terminal]) -> String {
        let is_text = self.characters && terminals.iter().all(|&t| !self.letter(t).opaque);
        self.spell(
            &terminals.iter().map(|&t| self.letter(t).text.as_str()).collect::<Vec<_>>(),
            is_text,
        )
    }

    pub fn spell(&self, words: &[&str], is_text: bool) -> String {
        let safe = |text: &str| {
            if text.contains(|c: char| c.is_whitespace() || c.is_control()) || text == "ε" {
                quote(text, '"')
            } else {
                text.to_owned()
            }
        };
        match words {
            [] => "ε".to_owned(),
            _ if is_text => safe(&words.concat()),
            _ => {
                let separator = if self.may_glue(words) { "" } else { " " };
                words.iter().map(|word| safe(word)).collect::<Vec<_>>().join(separator)
            }
        }
    }

    /// Glued letters must not spell a longer terminal, or they would be read back as that.
    fn may_glue(&self, words: &[&str]) -> bool {
        if !self.glued || words.iter().any(|word| word.chars().count() != 1) {
            return false;
        }
        let glued = words.concat();
        let is_spelled =
            |letter: &Letter| letter.text.chars().nth(1).is_some() && glued.contains(&letter.text);
        words.len() == 1 || !self.letters.iter().any(is_spelled)
    }

    pub fn members(&self, set: &TerminalSet) -> Vec<Member> {
        let mut members = Vec::new();
        let mut ranges = Vec::new();
        for info in set.iter().flatten().map(|t| self.letter(t)) {
            match (&info.class, info.text.parse::<char>()) {
                (Some(class), _) => ranges.extend(class.ranges()),
                (None, Ok(c)) if self.characters && !info.opaque => ranges.push((c, c)),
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
        let text =
            |c: char| Member::Text { text: c.into(), label: quote(&c.to_string(), self.quote) };
        members.extend(loose.into_iter().flat_map(|(low, high)| low..=high).map(text));
        if !runs.is_empty() {
            members.push(Member::Class(CharClass::new(runs)));
        }
        if set.contains(None) {
            members.push(Member::End);
        }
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
        if members.len() > most {
            labels.push(format!("… {} more", number((members.len() - most) as u64)));
        }
        if with_empty {
            labels.push("ε".to_owned());
        }
        if labels.is_empty() { "{ }".to_owned() } else { format!("{{ {} }}", labels.join(", ")) }
    }

    pub fn lookahead(&self, lookahead: Lookahead) -> String {
        lookahead.map_or("the end of input".to_owned(), |t| code(&self.letter(t).label))
    }

    /// `` `a`, `b` or the end of input ``.
    pub fn lookaheads(&self, set: &TerminalSet) -> String {
        const MOST: usize = 5;
        if !self.characters && set.iter().take(MOST + 1).count() > MOST {
            // Tokens are never joined into ranges, and a set may have thousands.
            let shown = set.iter().take(MOST).map(|lookahead| self.lookahead(lookahead));
            return listed_with(shown.collect(), set.len() - MOST, "or");
        }
        let worded = |member: Member| {
            if matches!(member, Member::End) {
                "the end of input".to_owned()
            } else {
                code(member.label())
            }
        };
        listed(self.members(set).into_iter().map(worded), MOST, "or")
    }

    pub fn members_json(&self, set: &TerminalSet) -> Json {
        Json::array(self.members(set).iter().map(|member| match member {
            Member::Text { text, .. } => Json::of(text),
            Member::Class(class) => Json::object([("class", Json::of(class.ranges()))]),
            Member::End => Json::of(()),
        }))
    }
}
