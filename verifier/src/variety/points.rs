//! The isolated solutions over Q, as boxes with their multiplicities.

use std::sync::Arc;

use algebra::groebner::F4Error;
use algebra::{Poly, Ring};
use rayon::prelude::*;
use rug::Rational;

use super::input::Input;
use super::multiplicity::multiplicity;
use super::number_field::residue_fields;
use super::set::{Variety, point_count};
use crate::interval::{Region, is_real, shown};
use crate::sets::Point;

/// An isolated solution.
#[derive(Clone)]
pub(crate) struct Solution {
    pub region: Region,
    /// `None` if it was not asked for. Any number above the demand's bound says only that much.
    pub multiplicity: Option<u64>,
    /// `None` where complex coefficients leave it open.
    pub is_real: Option<bool>,
    /// A triangular set of which it is a root, least polynomial first; empty if it was found in intervals.
    pub set: Arc<[Poly]>,
}

/// What must be known about the solutions.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub bits: u32,
    /// How far multiplicities are to be followed, if at all.
    pub multiplicity_bound: Option<u64>,
}

impl Solution {
    pub(crate) fn point(&self, ring: &Ring) -> Point {
        let is_in_ring = self.set.len() == ring.arity();
        let equations = self.set.iter().rev().filter(|_| is_in_ring).map(Poly::to_string).collect();
        Point { equations, ..shown(&self.region, ring) }
    }

    /// `true` proves that the coordinate has this value.
    pub(crate) fn has_coordinate(&self, name: &str, value: &Rational) -> bool {
        self.set.first().is_some_and(|least| {
            let ring = least.ring();
            let variable = ring.variables().iter().position(|own| own == name).expect("no variable is new");
            let scaled = &ring.constant(value.denom()) * &ring.power(variable, 1);
            (&scaled - &ring.constant(value.numer())).reduces_to_zero(self.set.iter().rev())
        })
    }
}

impl Variety<'_> {
    pub(crate) fn solutions(&self, demand: Demand) -> Result<Vec<Solution>, F4Error> {
        let input = self.input;
        Ok(self.isolated_sets()?.par_iter().flat_map_iter(|set| solutions_in(input, set, demand)).collect())
    }
}

fn solutions_in(input: &Input<'_>, set: &[Poly], demand: Demand) -> Vec<Solution> {
    let roots = |set: &[Poly], bits: u32, multiplicity: Option<u64>| -> Vec<Solution> {
        let set: Arc<[Poly]> = set.into();
        let solution = |region: Region| {
            // With real coefficients, the enclosure of a real root is exactly real.
            let is_real = is_real(&region).or((input.copies() == 1).then_some(false));
            Solution { region, multiplicity, is_real, set: set.clone() }
        };
        input.enclose(&set, bits).into_iter().map(solution).collect()
    };
    let Some(bound) = demand.multiplicity_bound else { return roots(set, demand.bits, None) };
    let simple_roots = |set: &[Poly], bits: u32| {
        let found = roots(set, bits, Some(1));
        found.par_iter().all(|root| input.isolates(&root.region, bits + 64)).then_some(found)
    };

    // Conjugate roots share their multiplicity, which exact arithmetic in their field gives.
    simple_roots(set, demand.bits).unwrap_or_else(|| {
        let of_field = |field: &Vec<Poly>| {
            let is_large = point_count(field) > 4;
            let simple = is_large.then(|| simple_roots(field, 4 * demand.bits)).flatten();
            simple.unwrap_or_else(|| roots(field, demand.bits, Some(multiplicity(&input.exact, field, bound))))
        };
        residue_fields(set).par_iter().flat_map_iter(of_field).collect()
    })
}
