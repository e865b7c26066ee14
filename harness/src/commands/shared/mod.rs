//! What several commands need.

pub mod conclusion;
pub mod describe;
pub mod order;
pub mod selection;
pub mod setup;
