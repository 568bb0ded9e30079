//! Text to tokens, for the formats that have a tree-sitter grammar.
//!
//! tree-sitter is only the tokenizer here. Its grammars accept any run of tokens, and it is fed one
//! shape of line at a time. The readers in `formats` build the tree from the tokens.

pub(crate) mod shapes;
pub(crate) mod source;
pub(crate) mod tree;
