//! One module for each command.

pub mod convert;
pub mod fuzz;
pub mod gate;
pub mod list;
pub mod merge;
pub mod reduce;
pub mod report;
pub mod run;
pub mod solve;
pub mod stability;
mod sweep;
pub mod verify;
pub mod witness;
