//! Tables, pictures and prose as data, and their rendering. Internal to Sentential.
//!
//! This crate knows no grammar. A [`Page`] is a list of blocks that hold plain text, and each
//! [`Medium`] has one renderer, which escapes that text.

mod canvas;
mod dot;
mod drawing;
mod graph;
mod guard;
mod html;
mod json;
mod latex;
mod layout;
mod medium;
mod page;
pub mod prose;
mod rails;
mod spans;
mod svg;
mod svg_graph;
mod text;

pub use canvas::escape;
pub use drawing::{Drawing, Vertex, side_by_side};
pub use graph::{Graph, Shape};
pub use json::Json;
pub use medium::{Medium, NoPicture};
pub use page::{Block, Page, Table};
pub use rails::Rail;
pub use spans::{Inline, Spans};
pub use text::code_span;
