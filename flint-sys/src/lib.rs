//! FLINT, with the bindings of the crate `flint3-sys`, compiled once a machine.

// The bindings are generated.
#![allow(warnings, clippy::all)]

// FLINT calls these libraries, so they must be linked after it.
extern crate gmp_mpfr_sys;

use libc::{FILE, pthread_mutex_t};

include!(concat!(env!("OUT_DIR"), "/flint.rs"));
