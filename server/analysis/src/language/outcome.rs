//! The answer for one sentence.

use sentential_render::prose::{code, listed};
use sentential_render::{Json, Page};
use sentential_syntax::quote;

use crate::model::refusal::Controls;

/// What is wanted of an accepted sentence.
#[derive(Clone, Copy, Debug, Default)]
pub struct Detail {
    pub trees: usize,
    pub leftmost: bool,
    pub rightmost: bool,
}

#[derive(Default)]
pub struct Outcome {
    /// `None` if the budget did not settle it.
    pub accepted: Option<bool>,
    /// One line: how many trees, or why not.
    pub summary: String,
    pub page: Page,
    pub(crate) count: Option<String>,
    pub(crate) fields: Vec<(&'static str, Json)>,
}

impl Outcome {
    pub(crate) fn new(accepted: Option<bool>, detail: &str) -> Outcome {
        let verdict =
            accepted.map_or("unknown", |accepted| if accepted { "accepted" } else { "rejected" });
        Outcome {
            accepted,
            summary: format!("{verdict}{detail}"),
            count: (accepted == Some(false)).then(|| "0".to_owned()),
            ..Outcome::default()
        }
    }

    pub(crate) fn out_of_budget(controls: Controls) -> Outcome {
        Outcome::new(None, &format!(": the budget ended; {} raises it", controls.effort))
    }

    pub(crate) fn note_ignored_spaces(&mut self, offsets: &[usize]) {
        if !offsets.is_empty() {
            self.summary.push_str("; its spaces were left out, since the language has none");
            self.fields.push(("ignored_spaces", Json::of(true)));
        }
    }

    /// Says that the answer depends on these opaque parts, if there are any.
    pub(crate) fn note_conditions(&mut self, parts: Vec<String>) {
        if !parts.is_empty() {
            self.summary += &format!(
                "; this depends on {}, whose meaning is not known",
                listed(parts, 3, "and")
            );
            self.fields.push(("conditional", Json::of(true)));
        }
    }

    /// Names the file that the sentence was.
    pub fn set_path(&mut self, path: &str) {
        self.fields.push(("path", Json::of(path)));
    }

    pub fn json(&self) -> Json {
        Json::object(
            [("accepted", Json::of(self.accepted)), ("trees", Json::of(&self.count))]
                .into_iter()
                .chain(self.fields.iter().cloned()),
        )
    }

    /// The summary under the sentence, and then the details.
    pub fn into_page(self, sentence: &str) -> Page {
        let mut page = Page::default();
        page.heading(code(if sentence.is_empty() { "ε" } else { sentence }))
            .text(self.summary)
            .append(self.page);
        page
    }
}

/// A word of a sentence within a message. A space could not be seen without its quotes.
pub(crate) fn quoted_word(word: &str) -> String {
    match word.trim_end() {
        "" => code(quote(&word[..word.ceil_char_boundary(1)], '"')),
        word => code(word),
    }
}
