//! How a file spells things, so that new text can follow it.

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
        }
    }
}
