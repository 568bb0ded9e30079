//! From the text of a sentence to its terminals.

use rustc_hash::FxHashMap;
use sentential_render::prose::shortened;
use sentential_syntax::Span;
use sentential_theory::Terminal;

use super::alphabet::{Alphabet, Letter};

/// What becomes of a space that is no terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spaces {
    /// It stands between tokens.
    Separate,
    /// The language is made of characters, so it is left out only with a word about that.
    AreNoted,
    /// It is a character like any other.
    Count,
}

pub(crate) struct Sentence {
    pub text: String,
    pub spaces: Spaces,
    /// The parts that stood in quotes.
    pub quoted: Vec<Span>,
    /// It is a file's whole text, in which nothing is a sign for something else.
    pub is_exact: bool,
}

impl Sentence {
    pub fn new(text: &str, spaces: Spaces) -> Sentence {
        Sentence { text: text.to_owned(), spaces, quoted: Vec::new(), is_exact: false }
    }

    pub fn exact(text: &str, spaces: Spaces) -> Sentence {
        let spaces = if spaces == Spaces::AreNoted { Spaces::Count } else { spaces };
        Sentence { is_exact: true, ..Sentence::new(text, spaces) }
    }

    /// Whether a space at this offset can be left out.
    pub fn may_skip(&self, at: usize) -> bool {
        let is_quoted = self.quoted.iter().any(|span| span.range().contains(&at));
        let is_beside_quotes =
            self.quoted.iter().any(|span| span.end == at || span.start == at + 1);
        match self.spaces {
            Spaces::Separate => true,
            Spaces::AreNoted => !is_quoted,
            Spaces::Count => !is_quoted && is_beside_quotes,
        }
    }

    /// Whether it is only a sign for the empty sentence.
    pub fn empty_sign(&self) -> Option<&str> {
        let text = if self.spaces == Spaces::Count { &self.text } else { self.text.trim() };
        (matches!(text, "ε" | "λ" | "ϵ") && !self.is_exact).then_some(text)
    }
}

/// A text can be cut into terminals in more than one way. These are tried in turn.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cut {
    /// Into the longest terminals.
    Longest,
    /// The same, but spaces only stand between tokens, even if a space is a terminal too.
    AtSpaces,
    /// Into characters, even where they spell a token.
    Characters,
    /// Into the longest terminals, even inside a run of letters.
    InsideWords,
}

/// A sentence as far as it is made of terminals.
#[derive(Default, PartialEq)]
pub(crate) struct Tokens {
    pub terminals: Vec<Terminal>,
    /// Where each terminal starts in the text, and then where the rest does.
    pub offsets: Vec<usize>,
    /// Where each ends, if a lexer has cut them.
    pub ends: Vec<usize>,
    /// The word after them that is no terminal.
    pub unknown: Option<String>,
    /// The spaces that were left out from among characters.
    pub ignored_spaces: Vec<usize>,
}

impl Tokens {
    /// Ends the tokens of a lexer, which has read the text up to this offset.
    pub fn stop_at(&mut self, offset: usize, sentence: &Sentence) {
        let rest = &sentence.text[offset..];
        self.offsets.push(offset);
        if !rest.is_empty() && (offset > 0 || sentence.empty_sign().is_none()) {
            let word = rest.split(char::is_whitespace).next().filter(|word| !word.is_empty());
            self.unknown = Some(shortened(word.unwrap_or(&rest[..rest.ceil_char_boundary(1)]), 30));
        }
    }

    /// The text of the terminal with this index. Without a lexer, it has the spaces after it.
    pub fn text_at<'t>(&self, index: usize, text: &'t str) -> &'t str {
        &text[self.offsets[index]..*self.ends.get(index).unwrap_or(&self.offsets[index + 1])]
    }
}

pub(crate) struct Tokeniser<'a> {
    alphabet: Alphabet<'a>,
    /// The terminals that are no classes. Only among characters can a token share its text with one.
    plain: FxHashMap<&'a str, Terminal>,
    opaque: FxHashMap<&'a str, Terminal>,
    /// By first byte, the lengths of those, the longest first.
    lengths: Vec<Vec<usize>>,
    has_classes: bool,
}

impl<'a> Alphabet<'a> {
    pub fn tokeniser(self) -> Tokeniser<'a> {
        let mut tokeniser = Tokeniser {
            alphabet: self,
            plain: FxHashMap::default(),
            opaque: FxHashMap::default(),
            lengths: vec![Vec::new(); 256],
            has_classes: self.letters.iter().any(|letter| letter.class.is_some()),
        };
        for (index, letter) in self.letters.iter().enumerate() {
            if let (None, Some(first)) = (&letter.class, letter.text.bytes().next()) {
                let by_text =
                    if letter.opaque { &mut tokeniser.opaque } else { &mut tokeniser.plain };
                by_text.entry(&letter.text).or_insert(Terminal::new(index));
                tokeniser.lengths[usize::from(first)].push(letter.text.len());
            }
        }
        // A yacc token goes by its alias, but messages show it by the name that the rules use.
        for (index, Letter { text, label, .. }) in self.letters.iter().enumerate() {
            if label != text && label.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
                tokeniser.plain.entry(label).or_insert(Terminal::new(index));
                tokeniser.lengths[usize::from(label.as_bytes()[0])].push(label.len());
            }
        }
        for lengths in &mut tokeniser.lengths {
            lengths.sort_unstable_by(|a, b| b.cmp(a));
            lengths.dedup();
        }
        tokeniser
    }
}

impl Tokeniser<'_> {
    fn literal(&self, text: &str, cut: Cut) -> Option<Terminal> {
        let opaque = self.opaque.get(text).filter(|_| cut != Cut::Characters);
        opaque.or(self.plain.get(text)).copied()
    }

    /// The atom of the alphabet that holds the character. Atoms come after the classes that they
    /// were cut from.
    fn atom(&self, c: char) -> Option<Terminal> {
        let holds = |letter: &Letter| letter.class.as_ref().is_some_and(|class| class.contains(c));
        self.alphabet.letters.iter().rposition(holds).map(Terminal::new)
    }

    /// The terminals that the text starts with, the longest first, each with its length.
    fn at<'t>(&'t self, text: &'t str, cut: Cut) -> impl Iterator<Item = (Terminal, usize)> + 't {
        let lengths =
            text.bytes().next().map_or(&[][..], |first| &self.lengths[usize::from(first)]);
        let literals = lengths
            .iter()
            .filter_map(move |&length| Some((self.literal(text.get(..length)?, cut)?, length)));
        let in_class = text
            .chars()
            .next()
            .filter(|c| self.has_classes && self.literal(&text[..c.len_utf8()], cut).is_none());
        literals.chain(in_class.and_then(|c| Some((self.atom(c)?, c.len_utf8()))))
    }

    /// The longest terminal that the text starts with, and its length.
    pub fn first(&self, text: &str) -> Option<(Terminal, usize)> {
        self.at(text, Cut::Longest).next()
    }

    /// The terminals for texts that are one each.
    pub fn read_letters<'t>(&self, texts: impl Iterator<Item = &'t str>) -> Option<Vec<Terminal>> {
        let mut terminals = Vec::new();
        for text in texts {
            let (t, _) = self.first(text).filter(|&(_, length)| length == text.len())?;
            terminals.push(t);
        }
        Some(terminals)
    }

    /// The likeliest reading.
    pub fn read(&self, sentence: &Sentence) -> Tokens {
        self.cut(sentence, Cut::Longest)
    }

    /// The other readings, for a sentence that is rejected in the likeliest.
    pub fn other_readings(&self, sentence: &Sentence, likeliest: &Tokens) -> Vec<Tokens> {
        let letters = || likeliest.terminals.iter().map(|&t| self.alphabet.letter(t));
        let has_token = letters().any(|letter| letter.opaque);
        let is_spaced = has_token || !(self.alphabet.characters || self.alphabet.glued);
        let reads_space = likeliest.offsets.iter().any(|&at| sentence.text[at..].starts_with(' '));
        let mut readings = Vec::new();
        if has_token {
            readings.push(self.cut(sentence, Cut::Characters));
        }
        if is_spaced && reads_space && sentence.quoted.is_empty() {
            readings.push(self.cut(sentence, Cut::AtSpaces));
        }
        // `aa c bb` means the same whether the rule is written `aSb` or `a S b`.
        if likeliest.unknown.is_some() {
            let reading = self.cut(sentence, Cut::InsideWords);
            let is_short = |&t: &Terminal| self.alphabet.letter(t).characters().is_some();
            if reading.unknown.is_none() && reading.terminals.iter().all(is_short) {
                readings.push(reading);
            }
        }
        readings
    }

    /// What can be read at an offset, the best first: a terminal or a skipped space, and its end.
    fn steps<'t>(
        &'t self,
        sentence: &'t Sentence,
        at: usize,
        cut: Cut,
        keeps_words: bool,
    ) -> impl Iterator<Item = (Option<Terminal>, usize)> + 't {
        let text = &sentence.text;
        let space =
            text[at..].chars().next().filter(|c| c.is_whitespace() && sentence.may_skip(at));
        let must_skip = cut == Cut::AtSpaces && space.is_some();
        let splits_word = move |end: usize| {
            keeps_words
                && text[..end].ends_with(char::is_alphabetic)
                && text[end..].starts_with(char::is_alphabetic)
        };
        self.at(&text[at..], cut)
            .map(move |(t, length)| (Some(t), at + length))
            .filter(move |&(_, end)| !must_skip && !splits_word(end))
            .chain(space.map(|c| (None, at + c.len_utf8())))
    }

    /// Takes the longest terminal after which the rest can still be read. In a sentence of tokens
    /// that has spaces, a run of letters is never split.
    fn cut(&self, sentence: &Sentence, cut: Cut) -> Tokens {
        let text = sentence.text.as_str();
        if sentence.empty_sign().is_some_and(|sign| self.at(sign, cut).next().is_none()) {
            return Tokens { offsets: vec![0], ..Tokens::default() };
        }
        let has_words = !self.alphabet.characters && !self.alphabet.glued;
        let keeps_words =
            has_words && cut != Cut::InsideWords && text.trim().contains(char::is_whitespace);
        let steps = |at: usize| self.steps(sentence, at, cut, keeps_words);
        // From each offset, how far the text can be read.
        let mut reach: Vec<usize> = (0..=text.len()).collect();
        for (at, _) in text.char_indices().rev() {
            reach[at] = steps(at).map(|(_, end)| reach[end]).max().unwrap_or(at);
        }
        let stops_in_word = has_words && text[reach[0]..].starts_with(char::is_alphabetic);
        let stop = if stops_in_word {
            text[..reach[0]].trim_end_matches(char::is_alphabetic).len()
        } else {
            reach[0]
        };
        let mut tokens = Tokens::default();
        let mut skipped = Vec::new();
        let mut at = 0;
        while let Some((step, end)) = steps(at).find(|&(_, end)| reach[end] == reach[0])
            && end <= stop
        {
            match step {
                Some(t) => {
                    tokens.terminals.push(t);
                    tokens.offsets.push(at);
                }
                None => skipped.push((at, tokens.terminals.len())),
            }
            at = end;
        }
        tokens.offsets.push(at);
        tokens.unknown = if has_words {
            text[at..].split_whitespace().next().map(str::to_owned)
        } else {
            text[at..].chars().next().map(String::from)
        };
        if sentence.spaces != Spaces::Separate {
            tokens.ignored_spaces = self.among_characters(&skipped, &tokens.terminals);
        }
        tokens
    }

    /// Of these spaces, each with the number of terminals before it, those that no token is next to.
    fn among_characters(&self, spaces: &[(usize, usize)], terminals: &[Terminal]) -> Vec<usize> {
        let mut offsets = Vec::new();
        for &(at, before) in spaces {
            let neighbours = &terminals[before.saturating_sub(1)..terminals.len().min(before + 1)];
            if !neighbours.iter().any(|&t| self.alphabet.letter(t).opaque) {
                offsets.push(at);
            }
        }
        offsets
    }
}
