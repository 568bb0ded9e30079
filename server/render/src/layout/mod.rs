//! Where the nodes, edges and labels of a graph go, for SVG and TikZ alike.
//!
//! The `dagre` crate puts nodes and labels into columns. The edges are our own: each is as straight as
//! it can be without touching a node or a label.

mod best;
mod columns;
mod figure;
pub(crate) mod geometry;
mod labels;
mod ports;
mod routes;
#[cfg(test)]
mod tests;

pub(crate) use figure::{Figure, LINE_HEIGHT};
