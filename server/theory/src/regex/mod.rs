//! Regular expressions over numbered terminals.

mod effort;
mod eliminate;
mod expressions;
mod kleene;
mod looks;
mod polynomial;
mod runs;
mod simplify;
mod thompson;

pub use effort::{Growth, Loosened, Matcher};
pub use eliminate::Labels;
pub use expressions::{Expressions, Id, Node};
pub use kleene::Paths;
pub use polynomial::PolynomialAttack;
pub use runs::{Attack, Positions};
pub use thompson::MAX_NFA_STATES;
