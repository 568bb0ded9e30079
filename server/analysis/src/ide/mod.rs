//! What only an editor asks for.

pub(crate) mod colours;
pub(crate) mod completion;
pub(crate) mod hover;
pub(crate) mod navigation;
pub(crate) mod rename;
pub(crate) mod witnesses;
