//! One reference against many answers.

pub(crate) mod fingerprint;
pub(crate) mod judge;
pub(crate) mod sheet;
