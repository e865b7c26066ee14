//! The built-in backends, one folder each.

mod approximate;
mod char_sets;
mod gtz;
mod homotopy;
mod moeller;
mod regular_chains;
mod regular_systems;
mod shimoyama_yokoyama;
mod simple_systems;
mod witness_sets;

use crate::solver::Solver;
pub use approximate::experiment;
pub use homotopy::Sweep;
pub use witness_sets::Components;

/// Every built-in backend.
pub fn all() -> &'static [&'static dyn Solver] {
    &[
        &moeller::Moeller { equiprojectable: false },
        &regular_chains::RegularChains,
        &regular_systems::RegularSystems,
        &simple_systems::SimpleSystems,
        &homotopy::HomotopyContinuation,
        &approximate::Approximation,
        &moeller::Moeller { equiprojectable: true },
        &gtz::Gtz,
        &char_sets::CharSets,
        &shimoyama_yokoyama::ShimoyamaYokoyama,
        &witness_sets::WitnessSets,
    ]
}

/// The built-in backend of this name.
pub fn find(name: &str) -> Option<&'static dyn Solver> {
    all().iter().copied().find(|solver| solver.name() == name)
}
