//! Tables and pictures.

pub(crate) mod machine;
pub(crate) mod pictures;
pub(crate) mod pumping;
pub(crate) mod report;
pub(crate) mod tables;
pub(crate) mod views;
