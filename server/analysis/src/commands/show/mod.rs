//! Tables and pictures.

pub(crate) mod llk;
pub(crate) mod machine;
pub(crate) mod nerode;
pub(crate) mod pictures;
pub(crate) mod pumping;
pub(crate) mod refutation;
pub(crate) mod report;
pub(crate) mod run;
pub(crate) mod sets;
pub(crate) mod tables;
pub(crate) mod views;
