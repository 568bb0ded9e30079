//! The overlap test of Brabrand, Giegerich and Møller, "Analyzing Ambiguity of Context-Free
//! Grammars" (2007).
//!
//! # Why it is sound
//!
//! Take two trees of one sentence, and a highest node at which they differ. Either they use two
//! alternatives there, which then share a word (vertical overlap). Or they use one body and cut its
//! word differently, and at the first symbol whose part differs, that symbol overlaps with the rest
//! of the body (horizontal overlap). So a grammar with neither overlap is unambiguous.
//!
//! Both are tested on regular supersets of the languages, which can only add overlaps. To keep the
//! supersets small, each terminal is marked with its depth in brackets. The marks follow from the
//! word alone, so two phrases that share a word share the marked word too, provided that **both
//! phrases are marked from the same depth**. [`Layers::mark`] is the one place that marks, for the
//! phrases under test as for the rules below them.

mod layers;
mod product;
mod supersets;

pub(super) use supersets::{prove, witness};
