//! Holds each algorithm against a naive version, on seeded random grammars.

mod ambiguity;
mod course;
mod induction;
mod languages;
mod lr;
mod machines;
mod naive;
mod precedence;
mod provers;
mod random;
mod rare;
mod recogniser;
mod rewrite;
mod sets;
