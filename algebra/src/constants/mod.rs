//! Algebraic constants: the field that a ring's radicals generate, and reading texts that have them.

mod reader;
mod tower;

pub use reader::{Condition, Reader};
pub use tower::{Constants, check_names};
