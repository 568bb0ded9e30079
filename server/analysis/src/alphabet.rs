//! A language's terminals: how sentences and sets of them are written, and how a sentence is read.

use rustc_hash::FxHashMap;
use sentential_syntax::CharClass;
use sentential_syntax::cfg::quote;
use sentential_theory::{Lookahead, Terminal, TerminalSet};

use crate::Json;
use crate::prose::{code, listed, listed_with, number};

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

/// A sentence as far as it is made of terminals.
pub(crate) struct Tokens {
    pub terminals: Vec<Terminal>,
    /// Where each terminal starts in the text, and then where the rest does.
    pub offsets: Vec<usize>,
    /// The word after them that is no terminal.
    pub unknown: Option<String>,
}

pub(crate) struct Tokeniser<'a> {
    alphabet: Alphabet<'a>,
    by_text: FxHashMap<&'a str, Terminal>,
    /// By first byte, the lengths of the terminals, the longest first.
    lengths: Vec<Vec<usize>>,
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
            _ => words.iter().map(|word| safe(word)).collect::<Vec<_>>().join(
                if self.glued && words.iter().all(|word| word.chars().count() == 1) {
                    ""
                } else {
                    " "
                },
            ),
        }
    }

    pub fn tokeniser(self) -> Tokeniser<'a> {
        let (mut by_text, mut lengths) = (FxHashMap::default(), vec![Vec::new(); 256]);
        for (index, letter) in self
            .letters
            .iter()
            .enumerate()
            .filter(|(_, letter)| letter.class.is_none() && !letter.text.is_empty())
        {
            by_text.entry(letter.text.as_str()).or_insert(Terminal::new(index));
            lengths[usize::from(letter.text.as_bytes()[0])].push(letter.text.len());
        }
        for lengths in &mut lengths {
            lengths.sort_unstable_by(|a, b| b.cmp(a));
            lengths.dedup();
        }
        Tokeniser { alphabet: self, by_text, lengths }
    }

    pub fn members(&self, set: &TerminalSet) -> Vec<Member> {
        let (mut members, mut ranges) = (Vec::new(), Vec::new());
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

impl Tokeniser<'_> {
    /// The terminals that the text starts with, the longest first, each with its length.
    fn at<'t>(&'t self, text: &'t str) -> impl Iterator<Item = (Terminal, usize)> + 't {
        let lengths =
            text.bytes().next().map_or(&[][..], |first| &self.lengths[usize::from(first)]);
        let literals = lengths
            .iter()
            .filter_map(move |&length| Some((*self.by_text.get(text.get(..length)?)?, length)));
        // The atoms of the alphabet come after the classes that they were cut from.
        let in_class = move |c: char| {
            let holds =
                |letter: &Letter| letter.class.as_ref().is_some_and(|class| class.contains(c));
            let is_literal = self.by_text.contains_key(&text[..c.len_utf8()]);
            (self.alphabet.characters && !is_literal).then(|| {
                Some((Terminal::new(self.alphabet.letters.iter().rposition(holds)?), c.len_utf8()))
            })?
        };
        literals.chain(text.chars().next().into_iter().filter_map(in_class))
    }

    /// The terminals for texts that are one each.
    pub fn read_letters<'t>(&self, texts: impl Iterator<Item = &'t str>) -> Option<Vec<Terminal>> {
        texts
            .map(|text| {
                self.at(text).next().filter(|&(_, length)| length == text.len()).map(|(t, _)| t)
            })
            .collect()
    }

    /// Takes the longest terminal after which the rest can still be read. In a sentence of tokens
    /// that has spaces, a run of letters is never split.
    pub fn read(&self, text: &str) -> Tokens {
        let text =
            if matches!(text.trim(), "ε" | "λ" | "ϵ") && self.at(text.trim()).next().is_none() {
                ""
            } else {
                text
            };
        let spaced = !self.alphabet.characters
            && !self.alphabet.glued
            && text.trim().contains(char::is_whitespace);
        let splits_word = |at: usize| {
            spaced
                && text[..at].ends_with(char::is_alphabetic)
                && text[at..].starts_with(char::is_alphabetic)
        };
        let moves = |at: usize| {
            let blank = text[at..]
                .chars()
                .next()
                .filter(|c| c.is_whitespace())
                .map(|c| (None, at + c.len_utf8()));
            self.at(&text[at..])
                .map(move |(t, length)| (Some(t), at + length))
                .filter(|&(_, end)| !splits_word(end))
                .chain(blank)
        };
        // From each offset, how far the text can be read.
        let mut reach: Vec<usize> = (0..=text.len()).collect();
        for (at, _) in text.char_indices().rev() {
            reach[at] = moves(at).map(|(_, end)| reach[end]).max().unwrap_or(at);
        }
        let word_start = |at: usize| text[..at].trim_end_matches(char::is_alphabetic).len();
        let in_word = !self.alphabet.characters
            && !self.alphabet.glued
            && text[reach[0]..].starts_with(char::is_alphabetic);
        let stop = if in_word { word_start(reach[0]) } else { reach[0] };
        let (mut tokens, mut at) =
            (Tokens { terminals: Vec::new(), offsets: Vec::new(), unknown: None }, 0);
        while let Some((t, end)) =
            moves(at).find(|&(_, end)| reach[end] == reach[0]).filter(|&(_, end)| end <= stop)
        {
            tokens.terminals.extend(t);
            tokens.offsets.extend(t.map(|_| at));
            at = end;
        }
        tokens.offsets.push(at);
        let word = text[at..].split_whitespace().next();
        tokens.unknown = word.map(|word| {
            if self.alphabet.characters || self.alphabet.glued {
                word.chars().take(1).collect()
            } else {
                word.to_owned()
            }
        });
        tokens
    }
}
