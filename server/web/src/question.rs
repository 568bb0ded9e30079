//! What the page asks.

use serde::Deserialize;

use crate::source::Source;

#[derive(Deserialize)]
pub struct Question {
    pub file: Source,
    pub other: Source,
    pub ask: Ask,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Ask {
    /// The formats that a text can have.
    Formats,
    /// All that needs no search.
    Read,
    Check,
    Hover {
        at: usize,
    },
    Complete {
        at: usize,
    },
    Actions {
        from: usize,
        to: usize,
        searched: bool,
    },
    Resolve {
        id: String,
    },
    Format,
    Show {
        wish: Wish,
    },
    /// The page as a file, or one of its pictures.
    Export {
        wish: Wish,
        medium: String,
        picture: Option<usize>,
    },
}

/// What the panel is to show.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Wish {
    pub choice: String,
    pub text: String,
    pub number: Option<usize>,
    pub textbook: bool,
    /// The place to draw around, where not all can be drawn.
    pub at: usize,
}
