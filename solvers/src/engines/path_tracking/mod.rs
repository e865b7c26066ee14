//! Path tracking, and the isolated roots that it finds. The numerical backends share this engine.

mod cascade;
mod census;
mod conjugates;
mod corrector;
mod deflation;
mod deformation;
mod dual_space;
mod endgame;
mod evaluator;
mod findings;
mod isolated;
mod lanes;
mod linear;
mod location;
mod paths;
mod predictor;
mod problem;
mod quad_double;
mod roots;
mod scaling;
mod singular;
mod slices;
mod start;
mod stratum;
mod terms;
mod tracker;
mod trends;

use std::f64::consts::TAU;

use algebra::numeric::C64;
use rand::Rng;

pub(crate) use cascade::triangular_mixture;
pub(crate) use census::Census;
pub(crate) use deformation::Homotopy;
pub(crate) use endgame::End;
pub(crate) use location::Location;
pub(crate) use paths::Paths;
pub(crate) use problem::Problem;
pub(crate) use roots::Roots;
pub(crate) use scaling::Scaling;
pub(crate) use slices::{Hyperplane, Sliced};
pub(crate) use stratum::{Stratum, WitnessPoint, nearly_vanishes};

/// A random number of modulus one.
pub(crate) fn unit(rng: &mut impl Rng) -> C64 {
    C64::from_angle(rng.random_range(0.0..TAU))
}

/// A random vector of length one.
pub(crate) fn direction(length: usize, rng: &mut impl Rng) -> Vec<C64> {
    (0..length).map(|_| unit(rng) * (length as f64).sqrt().recip()).collect()
}

/// One tracker step on eight paths of a square system, to be called again and again by a benchmark.
pub fn tracker_step(system: &algebra::System, mut measure: impl FnMut(&mut dyn FnMut())) {
    let mut rng = <rand::rngs::SmallRng as rand::SeedableRng>::seed_from_u64(0);
    let equations = algebra::numeric::Polynomial::of_system(system).0;
    let arity = system.ring.arity();
    let homotopy = Homotopy::projective(arity, &mut rng, |graph, x, _, _| {
        equations.iter().map(|f| deformation::homogeneous(graph, f, x)).collect()
    });
    let mut corrector = corrector::Corrector::<lanes::Lanes>::new(&homotopy, 53, true);
    let point = direction(arity + 1, &mut rng);
    measure(&mut || {
        (0..lanes::WIDTH).for_each(|lane| corrector.load_point(lane, &point, &point));
        corrector.correct();
    });
}
