//! Features through text fixtures, and properties over random files.

mod editing;
mod fixture;
mod properties;
mod random;
mod readings;
