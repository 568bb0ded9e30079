//! Rules as text, in a file's style.

use unicode_width::UnicodeWidthStr;

use crate::ast::style::Style;

/// A rule that would be wider is spread over several lines.
const MAX_WIDTH: usize = 100;

pub struct Printer {
    pub style: Style,
    pub ascii: bool,
}

impl Printer {
    pub fn alternative(&self, labels: &[&str]) -> String {
        let style = &self.style;
        let is_short = |label: &&str| label.trim_end_matches('\'').chars().count() == 1;
        let glued = labels.concat();
        // Glued letters must not spell a token or open a comment.
        let may_glue = labels.iter().all(is_short)
            && !glued.contains(['#', '/', '<', '-', '_'])
            && !glued.contains("(*");
        match labels {
            [] => style.empty.clone().unwrap_or_else(|| self.default_empty().to_owned()),
            _ if style.glued && may_glue => glued,
            _ => labels.join(if style.commas { ", " } else { " " }),
        }
    }

    fn default_empty(&self) -> &'static str {
        let quoted = self.style.quotes_terminals
            && (self.style.angled || self.style.commas || self.style.arrow == "::=");
        if quoted {
            "\"\""
        } else if self.ascii {
            "%empty"
        } else {
            "ε"
        }
    }

    /// The lines of one nonterminal's rules, joined by the file's line end and `indent`.
    pub fn rule(&self, head: &str, alternatives: &[String], indent: &str) -> String {
        let Style { arrow, bar, line_end, .. } = &self.style;
        let opening = format!("{head} {arrow}");
        let then = |text: &str| if text.is_empty() { String::new() } else { format!(" {text}") };
        let terminator = self.style.terminator.as_deref().unwrap_or("");
        let width = opening.width() + alternatives.iter().map(|a| a.width() + 3).sum::<usize>();
        let one_rule = |alternatives: &[String], separator: &str| {
            let body = alternatives.iter().map(|a| then(a)).collect::<Vec<_>>().join(separator);
            format!("{opening}{body}{terminator}")
        };
        let inline = format!(" {bar}");
        // A blank first alternative above a bar would make that bar decoration.
        if !self.style.repeats_heads && (width <= MAX_WIDTH || alternatives[0].is_empty()) {
            one_rule(alternatives, &inline)
        } else if self.style.hyphens
            && self.style.empty.is_some()
            && !self.style.bar_lines
            && !self.style.nltk
            && !self.style.repeats_heads
        {
            // GBNF has one rule a name, and goes on to the next line only after a bar.
            one_rule(alternatives, &format!("{inline}{line_end}{indent} "))
        } else if self.style.repeats_heads || self.style.nltk {
            alternatives
                .chunks(1)
                .map(|one| one_rule(one, ""))
                .collect::<Vec<_>>()
                .join(&format!("{line_end}{indent}"))
        } else {
            one_rule(
                alternatives,
                &format!("{line_end}{indent}{}{bar}", " ".repeat(opening.width() - 1)),
            )
        }
    }
}
