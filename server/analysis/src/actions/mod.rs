//! Code actions: a file for each, and the list of those that apply at a place.

pub(crate) mod action;
pub(crate) mod fixes;
pub(crate) mod local;
pub(crate) mod offer;
pub(crate) mod regular;
