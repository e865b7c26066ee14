//! The points of an answer, as boxes in the system's variable order.

use algebra::numeric::Ball;
use algebra::{Answer, Enclosure, Ring};
use rayon::prelude::*;

pub(super) type Region = Vec<Ball>;

#[derive(Default)]
pub(super) struct Cloud {
    pub regions: Vec<Region>,
    pub multiplicities: Vec<Option<u64>>,
    /// Whether the answer says that there is nothing else, not even a curve.
    pub claims_all: bool,
}

/// Coordinates in the variable order of `from`, put in that of `to`.
pub(super) fn reordered<T: Clone>(point: &[T], from: &Ring, to: &Ring) -> Vec<T> {
    let place =
        |name: &String| from.variables().iter().position(|own| own == name).expect("the rings have the same variables");
    to.variables().iter().map(|name| point[place(name)].clone()).collect()
}

pub(super) fn region(point: &[Enclosure], from: &Ring, to: &Ring) -> Region {
    reordered(&point.iter().map(Enclosure::to_ball).collect::<Vec<_>>(), from, to)
}

pub(super) fn meet(a: &[Ball], b: &[Ball]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.overlaps(b))
}

/// The bits to work with on a region.
pub(super) fn precision(region: &[Ball]) -> u32 {
    region.iter().map(Ball::precision).fold(64, u32::max) + 64
}

pub(super) fn hull(a: &[Ball], b: &[Ball]) -> Region {
    let bits = precision(a).max(precision(b));
    a.iter().zip(b).map(|(a, b)| a.hull(b, bits)).collect()
}

impl Cloud {
    /// The isolated points that an answer lists.
    pub(super) fn new(answer: &Answer, ring: &Ring) -> Self {
        let isolated = answer.witness_sets.iter().filter(|set| set.dimension == 0);
        let witnesses = isolated.flat_map(|set| set.points.iter().map(|point| (point, set.reduced.then_some(1))));
        let roots = answer.roots.iter().map(|root| (&root.coordinates, root.multiplicity));
        let (points, multiplicities): (Vec<_>, _) = roots.chain(witnesses).unzip();
        let regions = points.par_iter().map(|point| region(point, &answer.ring, ring)).collect();
        Self { regions, multiplicities, claims_all: answer.facts.dimension.is_some_and(|dimension| dimension <= 0) }
    }

    /// Bits enough for another enclosure to be much narrower than these.
    pub(super) fn accuracy(&self) -> u32 {
        let widest =
            |region: &Region| region.iter().map(Ball::accuracy).filter(|bits| (0..1 << 14).contains(bits)).min();
        self.regions.iter().filter_map(widest).fold(40, i64::max) as u32 + 24
    }
}
