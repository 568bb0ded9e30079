//! The jobs of the command line, which an editor can ask for too.

pub(crate) mod combine;
pub(crate) mod convert;
pub(crate) mod fix;
pub(crate) mod format;
pub(crate) mod grade;
pub(crate) mod info;
pub(crate) mod info_json;
pub(crate) mod outline;
pub(crate) mod show;
pub(crate) mod steps;
pub(crate) mod trace;
pub(crate) mod verdict;
