//! Floating-point and interval evaluation of systems: number types, straight-line programs and Krawczyk's test.

mod complex;
mod dense;
mod disc;
mod double_double;
mod exact;
mod graph;
mod krawczyk;
mod neighbours;
mod program;
mod real;

pub use crate::flint::ball::Ball;
pub use complex::{C64, Complex, Point};
pub use dense::{Elimination, inverse};
pub use disc::Disc;
pub use double_double::DoubleDouble;
pub use exact::{Number, Polynomial, square_up};
pub use graph::{Graph, Node};
pub use krawczyk::{Certificate, Certifier};
pub use neighbours::{clusters, neighbours};
pub use program::{Arithmetic, Program};
pub use real::{Hardware, Real, Scalar};
