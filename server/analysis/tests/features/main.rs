//! Features through text fixtures, and properties over random files.

mod actions;
mod agreement;
mod backticks;
mod editing;
mod fixture;
mod formats;
mod incremental;
mod languages;
mod programs;
mod properties;
mod random;
mod readings;
mod regular;
