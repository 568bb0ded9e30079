//! The jobs of the command line, which an editor can ask for too.

pub(crate) mod combine;
pub(crate) mod convert;
pub(crate) mod format;
pub(crate) mod info;
pub(crate) mod show;
pub(crate) mod steps;
pub(crate) mod trace;
