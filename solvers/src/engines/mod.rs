//! What several backends share.

pub(crate) mod elimination;
pub(crate) mod minimal_primes;
pub(crate) mod path_tracking;
