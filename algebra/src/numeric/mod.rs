//! Floating-point and interval evaluation of systems: straight-line programs and Krawczyk's test.

mod dense;
mod disc;
mod exact;
mod graph;
mod krawczyk;
mod neighbours;
mod program;

pub use crate::flint::ball::Ball;
pub use crate::scalar::{C64, Complex, DoubleDouble, Hardware, Point, Real, Scalar};
pub use dense::{Elimination, inverse};
pub use disc::Disc;
pub use exact::{Number, Polynomial, square_up};
pub use graph::{Graph, Node};
pub use krawczyk::{Certificate, Certifier};
pub use neighbours::{clusters, neighbours};
pub use program::{Arithmetic, Program};
