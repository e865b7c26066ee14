//! Floating-point numbers at every precision, real and complex.

mod complex;
mod double_double;
mod real;

pub use complex::{C64, Complex, Point};
pub use double_double::DoubleDouble;
pub use real::{Hardware, Real, Scalar};
