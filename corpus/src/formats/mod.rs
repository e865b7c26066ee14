//! One module for each file format.

pub(crate) mod singular;
pub(crate) mod xml;
