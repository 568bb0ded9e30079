//! How a file spells things, so that new text can follow it.

use crate::CharClass;
use crate::literal::quote;

#[derive(Clone, Debug)]
pub struct Style {
    pub arrow: String,
    pub bar: String,
    pub line_end: &'static str,
    pub terminator: Option<String>,
    /// The file's own spelling of the empty string, if it has one; it may be blank.
    pub empty: Option<String>,
    pub quote: char,
    pub quotes_terminals: bool,
    /// Heads are in angle brackets.
    pub angled: bool,
    /// Names join their words with hyphens.
    pub hyphens: bool,
    /// Symbols touch.
    pub glued: bool,
    pub commas: bool,
    /// Each alternative is a rule of its own.
    pub repeats_heads: bool,
    /// Lines may begin with a bar.
    pub bar_lines: bool,
    /// NLTK can load the file.
    pub nltk: bool,
    pub spelling: &'static Spelling,
}

/// What a format prescribes for new text, whatever the file's habits.
#[derive(Debug)]
pub struct Spelling {
    /// A text as a terminal, in the preferred quotes where there is a choice.
    pub(crate) text: fn(&str, char) -> String,
    pub(crate) class: fn(&CharClass) -> String,
    /// A name holds only ASCII letters, digits and hyphens, and is never a terminal.
    pub has_strict_names: bool,
    /// Names that differ only in case are one.
    pub ignores_case: bool,
    /// A star stands before what it repeats.
    pub has_prefix_star: bool,
}

impl Spelling {
    pub(crate) const OURS: Spelling = Spelling {
        text: quote,
        class: CharClass::to_string,
        has_strict_names: false,
        ignores_case: false,
        has_prefix_star: false,
    };
}

impl Style {
    pub fn quoted(&self, text: &str) -> String {
        (self.spelling.text)(text, self.quote)
    }

    pub fn class(&self, class: &CharClass) -> String {
        (self.spelling.class)(class)
    }
}

impl Default for Style {
    fn default() -> Style {
        Style {
            arrow: "->".into(),
            bar: "|".into(),
            line_end: "\n",
            terminator: None,
            empty: None,
            quote: '"',
            quotes_terminals: true,
            angled: false,

            hyphens: false,
            glued: false,
            commas: false,
            repeats_heads: false,
            bar_lines: false,
            nltk: false,
            spelling: &Spelling::OURS,
        }
    }
}
