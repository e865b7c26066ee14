//! Trivet's backends: independent methods for one job, behind one trait.
//!
//! ```
//! use algebra::{Ring, System};
//!
//! let ring = Ring::new(["x", "y"], 0)?;
//! let system = System::parse(&ring, &["x^2 + y^2 - 1", "x - y"], &[])?;
//! let answer = solvers::find("moeller").unwrap().solve(&system, &solvers::Options::default())?;
//! assert_eq!(answer.facts.real, Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod elimination;
mod moeller;
mod regular_chains;
mod regular_systems;
mod simple_systems;

use algebra::{Answer, Sense, System};
use serde::{Deserialize, Serialize};

/// A method for solving systems. It works on the current `rayon` pool, and its answer does not depend on the pool's size.
pub trait Solver: Sync {
    fn name(&self) -> &str;
    /// One line on the method.
    fn summary(&self) -> &str;
    /// The sense of its answers under these options.
    fn sense(&self, _: &Options) -> Sense {
        Sense::Lazard
    }
    fn solve(&self, system: &System, options: &Options) -> Result<Answer, Failure>;
}

/// Settings for a solve; each backend reads those that concern it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    pub seed: u64,
    /// The correct digits of each coordinate of a root.
    pub digits: u32,
    /// `moeller`: monic triangular sets, in place of those with the smallest coefficients.
    pub monic: bool,
    /// `moeller`: run the final test over Q, not only modulo a fresh prime.
    pub exact: bool,
    /// `moeller`: sets that share no point, and so do not carry the multiplicities.
    pub disjoint: bool,
    /// `regular-chains`: describe only the closure of the solution set.
    pub kalkbrener: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 0, digits: 16, monic: false, exact: false, disjoint: false, kalkbrener: false }
    }
}

/// Why a backend gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The method does not cover this kind of system.
    #[error("{0}")]
    NotApplicable(String),
}

/// Every built-in backend.
pub fn all() -> &'static [&'static dyn Solver] {
    &[
        &moeller::Moeller,
        &regular_chains::RegularChains,
        &regular_systems::RegularSystems,
        &simple_systems::SimpleSystems,
    ]
}

/// The built-in backend of this name.
pub fn find(name: &str) -> Option<&'static dyn Solver> {
    all().iter().copied().find(|solver| solver.name() == name)
}
