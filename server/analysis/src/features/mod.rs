//! What a user asks of a whole document. These stand above the grammar's facts and the diagnostics.

mod actions;
mod colours;
mod completion;
mod fixes;
mod format;
mod hover;
mod info;
mod leads;
mod navigation;
mod rename;

pub use info::Section;
pub use leads::Lead;
