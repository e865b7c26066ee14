//! Zero-dimensional triangular sets modulo a prime.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::{Element, Tower};
use crate::Poly;
use crate::field::WordField;

/// A triangular set with a polynomial for every variable, whose initials are units modulo a prime.
///
/// What is a unit here is a unit over Q too, so every `true` about common roots is a proof.
pub struct ModularSet {
    tower: Tower,
    values: Vec<Element>,
}

impl ModularSet {
    /// The polynomials come least first; `None` if they are no such set.
    pub fn new(polys: &[Poly], field: WordField) -> Option<Self> {
        let arity = polys.first()?.ring().arity();
        if !polys.iter().map(Poly::main_variable).eq((0..arity).rev().map(Some)) {
            return None;
        }
        let mut tower = Tower::new(field);
        let mut values = vec![Element::new(); arity];
        for (poly, variable) in polys.iter().zip((0..arity).rev()) {
            values[variable] = tower.adjoin_root_of(poly, |v| &values[v])?;
        }
        Some(Self { tower, values })
    }

    fn evaluate(&self, poly: &Poly) -> Element {
        self.tower.evaluate(poly, |v| &self.values[v])
    }

    /// Whether the polynomial lies in the set's ideal, modulo the prime.
    pub fn vanishes(&self, poly: &Poly) -> bool {
        self.evaluate(poly).is_empty()
    }

    /// Whether a random combination of the polynomials is a unit.
    pub fn has_no_common_root(&self, polys: &[Poly]) -> bool {
        let prime = self.tower.field.prime();
        let mut rng = SmallRng::seed_from_u64(prime.into());
        let mut sum = Element::new();
        polys.iter().any(|poly| {
            self.tower.add_scaled(&mut sum, rng.random_range(1..prime), &self.evaluate(poly));
            self.tower.is_unit(&sum)
        })
    }

    /// The number of roots of the sets, if all are proved simple and no two sets share one.
    pub fn count_simple_roots(sets: &[Vec<Poly>], field: WordField) -> Option<u64> {
        let degree = |polys: &[Poly]| polys.iter().try_fold(1u64, |count, p| count.checked_mul(p.main_degree().into()));
        // Each pair is tested in the smaller of its two towers.
        let mut sets: Vec<&Vec<Poly>> = sets.iter().collect();
        sets.sort_by_key(|polys| degree(polys));
        sets.iter().enumerate().try_fold(0u64, |count, (i, polys)| {
            let count = count.checked_add(degree(polys)?)?;
            let set = Self::new(polys, field)?;
            let mut separants = polys.iter().zip((0..polys.len()).rev()).map(|(poly, v)| poly.derivative(v));
            let is_simple = separants.all(|separant| set.has_no_common_root(&[separant]));
            (is_simple && sets[i + 1..].iter().all(|other| set.has_no_common_root(other))).then_some(count)
        })
    }
}
