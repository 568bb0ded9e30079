//! Finite, pushdown and Turing machines in one shape.

mod branches;
mod model;
mod pushdown;
mod reducer;
mod run;
mod turing;
mod variable;

pub use branches::{Branch, End};
pub use model::{Kind, Machine, Move, TapeAction};
pub use reducer::Task;
pub use run::{Configuration, Run, Tape};
pub use variable::Variable;
