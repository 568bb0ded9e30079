//! Tables, pictures and prose as data, and their rendering. Every renderer escapes the user's text.

mod dot;
mod graph;
mod html;
mod latex;
mod railroad;
mod svg;
mod text;

pub(crate) use graph::{Graph, Shape};
pub(crate) use html::body as html_body;
pub(crate) use railroad::Rail;
pub(crate) use svg::escape;

use crate::drawing::Drawing;
use crate::{Json, Refusal};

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

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The cells, by row and column, that hold a conflict.
    pub marked: Vec<(usize, usize)>,
}

impl Table {
    pub const MAX_CELLS: usize = 200_000;

    pub fn new<const N: usize>(
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Table {
        Table {
            header: header.map(str::to_owned).into(),
            rows: rows.into_iter().map(Vec::from).collect(),
            marked: Vec::new(),
        }
    }

    /// Each row, with whether each cell is marked.
    fn cells(&self) -> impl Iterator<Item = Vec<(&str, bool)>> {
        let marked: rustc_hash::FxHashSet<_> = self.marked.iter().copied().collect();
        self.rows.iter().enumerate().map(move |(r, row)| {
            row.iter()
                .enumerate()
                .map(|(c, cell)| (cell.as_str(), marked.contains(&(r, c))))
                .collect()
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Block {
    Heading(String),
    Text(String),
    Code(String),
    /// As code, and as each head with its alternatives, for where it can be typeset.
    Grammar {
        text: String,
        rules: Vec<(String, Vec<String>)>,
    },
    Table(Table),
    /// Side by side.
    Trees(Vec<Drawing>),
    Graph(Graph),
    /// Each rule's name and diagram.
    Railroad(Vec<(String, Rail)>),
}

#[derive(Clone, Debug, Default)]
pub struct Page(pub(crate) Vec<Block>);

impl Page {
    pub(crate) fn add(&mut self, block: Block) -> &mut Page {
        self.0.push(block);
        self
    }

    pub(crate) fn heading(&mut self, text: impl Into<String>) -> &mut Page {
        self.add(Block::Heading(text.into()))
    }

    pub(crate) fn text(&mut self, text: impl Into<String>) -> &mut Page {
        self.add(Block::Text(text.into()))
    }

    pub fn append(&mut self, other: Page) {
        self.0.extend(other.0);
    }

    /// What is said beside the pictures, which SVG and DOT leave out.
    pub fn remarks(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|block| {
            if let Block::Text(text) = block { Some(text.as_str()) } else { None }
        })
    }

    pub fn render(&self, medium: Medium) -> Result<String, Refusal> {
        let no_picture = || {
            Refusal(
                "there is no such picture of this; use the format text, markdown, latex or html"
                    .to_owned(),
            )
        };
        Ok(match medium {
            Medium::Text => text::plain(&self.0),
            Medium::Markdown => text::markdown(&self.0),
            Medium::Latex => latex::render(&self.0),
            Medium::Html => html::page(&self.0),
            Medium::Svg => self
                .0
                .iter()
                .rev()
                .find_map(|block| svg::picture(block, true))
                .ok_or_else(no_picture)?,
            Medium::Dot => self.0.iter().rev().find_map(dot::picture).ok_or_else(no_picture)?,
            Medium::Json => format!("{}\n", Json::document([("blocks", self.json())])),
        })
    }

    /// A new file's text, after the working that led to it. As text and with no working, it is the file.
    pub fn render_result(
        text: String,
        notes: &[String],
        working: Option<Page>,
        medium: Medium,
    ) -> Result<String, Refusal> {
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
                Block::Heading(text) => ("heading", Json::of(text)),
                Block::Text(text) => ("text", Json::of(text)),
                Block::Code(text) | Block::Grammar { text, .. } => ("code", Json::of(text)),
                Block::Table(own) => ("table", table(own)),
                _ => ("svg", Json::of(svg::picture(block, true))),
            }])
        }))
    }
}
