//! Findings in each output format.

pub mod human;
pub mod json;
pub mod lines;
pub mod sarif;

use ropey::Rope;
use sentential_analysis::Diagnostic;

use super::input::Input;

/// One file's diagnostics, with what it takes to place them.
pub struct Findings {
    pub name: String,
    pub diagnostics: Vec<Diagnostic>,
    text: Rope,
}

impl Findings {
    pub fn new(input: &Input, diagnostics: Vec<Diagnostic>) -> Findings {
        Findings {
            name: input.name.clone(),
            diagnostics,
            text: Rope::from_str(input.document.text()),
        }
    }

    /// The line and column of an offset, from 1, in characters.
    fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.text.byte_to_line(offset);
        (line + 1, self.text.byte_to_char(offset) - self.text.line_to_char(line) + 1)
    }
}

/// The text with its control characters spelled out, so that a file cannot drive the terminal.
pub fn printable(text: &str) -> String {
    text.chars().fold(String::new(), |mut shown, c| {
        if c.is_control() && c != '\n' {
            shown.extend(c.escape_default())
        } else {
            shown.push(c)
        }
        shown
    })
}
