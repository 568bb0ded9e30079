//! The formats that a page is rendered in. Each renderer escapes the user's text.

use crate::json::Json;
use crate::page::{Block, Page, Table};
use crate::{dot, html, latex, svg, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Text,
    Markdown,
    Latex,
    Html,
    Svg,
    Dot,
    Json,
}

impl Medium {
    pub const ALL: [(Medium, &'static str); 7] = [
        (Self::Text, "text"),
        (Self::Markdown, "markdown"),
        (Self::Latex, "latex"),
        (Self::Html, "html"),
        (Self::Svg, "svg"),
        (Self::Dot, "dot"),
        (Self::Json, "json"),
    ];
}

impl Page {
    pub fn render(&self, medium: Medium) -> Result<String, NoPicture> {
        Ok(match medium {
            Medium::Text => text::plain(&self.0),
            Medium::Markdown => text::markdown(&self.0),
            Medium::Latex => latex::render(&self.0),
            Medium::Html => html::page(&self.0),
            Medium::Svg => {
                self.0.iter().rev().find_map(|block| svg::picture(block, true)).ok_or(NoPicture)?
            }
            Medium::Dot => self.0.iter().rev().find_map(dot::picture).ok_or(NoPicture)?,
            Medium::Json => format!("{}\n", Json::document([("blocks", self.json())])),
        })
    }

    /// A new file's text, after the working that led to it. As text and with no working, it is the file.
    pub fn render_result(
        text: String,
        notes: &[String],
        working: Option<Page>,
        medium: Medium,
    ) -> Result<String, NoPicture> {
        match (medium, working) {
            (Medium::Text, None) => Ok(text),
            (Medium::Json, working) => {
                let fields = [("text", Json::of(text)), ("notes", Json::of(notes))];
                Ok(format!(
                    "{}\n",
                    Json::document(
                        fields.into_iter().chain(working.map(|page| ("steps", page.json())))
                    )
                ))
            }
            (_, working) => working
                .unwrap_or_default()
                .heading("Result")
                .add(Block::Code(text.trim_end().to_owned()))
                .render(medium),
        }
    }

    pub fn json(&self) -> Json {
        let table = |table: &Table| {
            Json::object([
                ("header", Json::of(&table.header)),
                ("rows", Json::of(&table.rows)),
                ("conflicts", Json::of(&table.marked)),
            ])
        };
        Json::array(self.0.iter().map(|block| {
            Json::object([match block {
                Block::Heading(text) => ("heading", Json::of(text.to_string())),
                Block::Text(text) => ("text", Json::of(text.to_string())),
                Block::Code(text) | Block::Equations { text, .. } => ("code", Json::of(text)),
                Block::Table(cells) => ("table", table(cells)),
                _ => ("svg", Json::of(svg::picture(block, true))),
            }])
        }))
    }

    /// A style sheet, and the content of an HTML body, for a client that has a page of its own.
    pub fn html_parts(&self) -> (String, String) {
        self.html_parts_while(|| true)
    }

    /// The same, cut short at the first block that is no longer wanted.
    pub fn html_parts_while(&self, is_wanted: impl Fn() -> bool) -> (String, String) {
        html::body(self.0.iter().take_while(|_| is_wanted()))
    }
}

/// SVG or DOT was asked for, and the page has no picture that can be given so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoPicture;

impl std::fmt::Display for NoPicture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(
            "it has no picture in that format; use the format text, markdown, latex or html",
        )
    }
}

impl std::error::Error for NoPicture {}
