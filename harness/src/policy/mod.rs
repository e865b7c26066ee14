//! What is tried, in which order, and what is checked against what.

pub mod checks;
pub mod entrants;
pub mod race;
mod roles;
mod shrinking;
mod trial;
mod verifiers;

pub use roles::Roles;
pub use shrinking::simpler;
pub use trial::Trial;
pub use verifiers::Verifiers;
