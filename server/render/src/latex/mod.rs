//! LaTeX for pdflatex, to be put into a document. Its first lines name the packages that it needs.

mod blocks;
mod characters;
mod tables;
mod tikz;

pub(crate) use blocks::render;
