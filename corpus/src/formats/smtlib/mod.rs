//! SMT-LIB's logic QF_NRA: Boolean combinations of polynomial comparisons over the reals.

mod arithmetic;
mod circuit;
mod commands;
mod evaluation;
mod operators;
mod symbols;
mod syntax;

use algebra::System;
use algebra::real::smtlib_assertions;

pub(super) use self::commands::{read, recognises};
pub(super) use self::symbols::is_writable;

/// The system is real, and its names are writable.
pub(super) fn write(system: &System) -> String {
    let coordinates = system.ring.coordinates().iter().map(|name| symbols::symbol(name));
    let radicals = system.ring.constants().iter().map(|name| format!("|{name}|"));
    let symbols: Vec<String> = coordinates.chain(radicals).collect();
    smtlib_assertions(system, &symbols) + "(check-sat)\n"
}
