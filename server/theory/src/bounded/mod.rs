//! The exact comparison of bounded languages, which lie within some `w₁* w₂* … wₖ*`.
//!
//! # Why it is exact
//!
//! A DFA is built for a regular superset of both languages. If each of its states is on at most one
//! circle, a word is known by how often its run takes each edge. So the languages are equal just if
//! the sets of those counts are. By Parikh's theorem the sets are semilinear, and so have finite
//! automata over their binary digits, which are compared.

mod difference;
mod digits;
mod flat;
mod parikh;
mod semilinear;

pub use difference::difference;
