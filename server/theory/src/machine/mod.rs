//! Finite, pushdown and Turing machines in one shape.

mod model;
mod pushdown;
mod run;
mod turing;
mod variable;

pub use model::{Kind, Machine, Move, TapeAction};
pub use run::{Configuration, Run, Tape};
pub use variable::Variable;
