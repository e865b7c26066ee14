//! The `difference` verifier: set differences of regular systems.

mod decompose;
mod subtract;

use std::collections::HashSet;

use algebra::chain::RegularSystem;
use algebra::{Answer, Component, Form, System};
use rayon::prelude::*;

use self::decompose::is_triangular;
use crate::claim::{Claim, Pair, refuse_numeric};
use crate::{Error, Side, Verdict, Verifier, witness};
pub(crate) use decompose::decompose;
pub(crate) use subtract::{difference_lr, uncovered};

pub(crate) struct Difference;

impl Verifier for Difference {
    fn name(&self) -> &str {
        "difference"
    }

    fn summary(&self) -> &str {
        "exact set differences of regular systems"
    }

    fn applies_to(&self, form: Form) -> bool {
        form <= Form::Primes
    }

    fn check(&self, system: &System, left: &Answer, right: Option<&Answer>) -> Result<Verdict, Error> {
        let pair = Pair::new(system, left, right)?;
        if let Some(verdict) = refuse_numeric(system, left, right).or_else(|| crate::primes::check(system, left, right))
        {
            return Ok(verdict);
        }
        if pair.is_about_closures() {
            return Ok(Verdict::Unknown("an answer in Kalkbrener's sense needs the groebner verifier".into()));
        }
        // Counting can spare the second direction, so the side that is cheaper to decompose goes first.
        let first = if right.is_some() && pair.right.size() < pair.left.size() { Side::Right } else { Side::Left };
        for side in [first, first.other()] {
            let (inner, outer) = pair.oriented(side);
            let others = outer.components_in(&inner.ring);
            let bound = outer.point_bound().filter(|_| side == first && inner.point_bound().is_some());
            let shared: HashSet<&Component> = others.iter().collect();
            let is_needed = |c: &&Component| !shared.contains(c);
            let others: Vec<&Component> = others.iter().collect();

            let open: Vec<&Component> = inner.components.iter().filter(is_needed).collect();
            let parts: Vec<Vec<RegularSystem>> =
                open.par_iter().map(|component| decompose(&inner.ring, component)).collect();
            if let Some(part) = parts.par_iter().flatten().find_map_first(|part| uncovered(part, &others)) {
                return witness::differ(&pair, side, vec![part]);
            }
            if bound.is_some_and(|bound| point_count(&open, &parts) >= bound) {
                break;
            }
        }
        Ok(Verdict::Equal)
    }
}

impl Claim {
    /// An upper bound on the number of points, if the shape alone gives one.
    fn point_bound(&self) -> Option<u64> {
        let bound = |component: &Component| {
            let is_finite = component.equations.len() == self.ring.arity() && is_triangular(component);
            component
                .equations
                .iter()
                .try_fold(1u64, |count, e| count.checked_mul(e.main_degree().into()))
                .filter(|_| is_finite)
        };
        self.components.iter().try_fold(0u64, |sum, component| sum.checked_add(bound(component)?))
    }
}

/// A lower bound on the number of points in components, given with their finite regular systems.
fn point_count(components: &[&Component], parts: &[Vec<RegularSystem>]) -> u64 {
    let new_parts = parts
        .iter()
        .enumerate()
        .flat_map(|(i, parts)| parts.iter().flat_map(move |part| difference_lr(part, &components[..i])));
    new_parts
        .filter(|part| part.chain().is_square_free())
        .map(|part| part.chain().degree())
        .fold(0, u64::saturating_add)
}
