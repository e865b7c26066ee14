//! Small random systems with the structure that trips solvers up.

mod complex;
mod real;

pub use complex::random_system;
pub use real::random_real_system;
