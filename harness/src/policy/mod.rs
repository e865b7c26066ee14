//! What is tried, in which order, and what is checked against what.

pub mod checks;
pub mod entrants;
pub mod race;
mod trial;
mod verifiers;

pub use trial::Trial;
pub use verifiers::Verifiers;
