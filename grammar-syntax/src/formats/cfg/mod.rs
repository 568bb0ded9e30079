//! The reader of grammar files that have no standard. It is the only reader that guesses.
//!
//! It works in passes, because what a token means depends on the whole file:
//!
//! 1. `settle` corrects the tokens that need context (`#`, `"\"`, `[…]`), with `standards` for
//!    those of W3C's, ISO's, Go's and Wirth's EBNF.
//!    `printed` does the same for the headings, tuples, commas and LaTeX of a course.
//! 2. `outline` finds the file's arrow, and where each rule begins and ends.
//! 3. `detect` weighs the evidence for each notation.
//! 4. `pieces` splits the tokens into symbols, and `names` says what each name is.
//! 5. `body` builds the alternatives, and `rules` puts the rules together.

mod backslashes;
mod body;
pub(crate) mod brackets;
pub(crate) mod conventions;
mod detect;
mod doubts;
mod ellipsis;
mod foreign;
mod letters;
mod marks;
mod names;
mod operators;
pub(crate) mod outline;
pub(crate) mod patch;
mod pieces;
pub(super) mod printed;
pub(crate) mod read;
mod renumber;
mod rules;
mod settle;
mod standards;
mod style;
mod textbook;
mod votes;
mod weights;
