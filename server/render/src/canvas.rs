//! What all SVG pictures are drawn on.

use unicode_width::UnicodeWidthStr;
pub(crate) const CHAR_WIDTH: f64 = 7.9;

pub fn escape(text: &str) -> String {
    let one = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(c)),
        // XML cannot hold these at all.
        _ if (c.is_control() && c != '\n' && c != '\t') || matches!(c, '\u{fffe}' | '\u{ffff}') => {
            c.escape_default().to_string()
        }
        _ => c.to_string(),
    };
    text.chars().map(one).collect()
}

/// A piece of a picture.
#[derive(Default)]
pub(crate) struct Canvas {
    pub content: String,
    pub width: f64,
    pub height: f64,
}

impl Canvas {
    pub fn cover(&mut self, x: f64, y: f64) {
        self.width = self.width.max(x + 8.0);
        self.height = self.height.max(y + 8.0);
    }

    pub fn label(&mut self, x: f64, y: f64, text: &str) {
        self.cover(x + text.width() as f64 * CHAR_WIDTH / 2.0, y + 8.0);
        self.content.push_str(&format!(
            "<text x=\"{x:.0}\" y=\"{:.0}\">{}</text>",
            y + 4.0,
            escape(text)
        ));
    }
}
