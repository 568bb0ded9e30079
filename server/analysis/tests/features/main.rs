//! Features through text fixtures, and properties over random files.

mod actions;
mod agreement;
mod editing;
mod fixture;
mod incremental;
mod languages;
mod properties;
mod random;
mod readings;
mod regular;
