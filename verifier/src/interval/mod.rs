//! Interval arithmetic on boxes: linear algebra, Newton's method, and pairing boxes with one another.

mod elimination;
mod matching;
mod newton;
mod region;

pub(crate) use matching::{Matching, meetings};
pub(crate) use newton::{Cut, Equations, Narrowed};
pub(crate) use region::{Region, holds, hull, is_real, meet, reordered, shown};
