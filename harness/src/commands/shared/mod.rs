//! What several commands need.

pub mod describe;
pub mod order;
pub mod selection;
pub mod setup;
