//! How a check ends.

mod examination;
mod fault;
mod scope;
pub(crate) mod witness;

pub(crate) use examination::Progress;
pub use examination::{Examination, Verdict};
pub(crate) use fault::{Fault, Stop};
pub(crate) use scope::{Scope, Standing, Topic};
pub use witness::Witness;
