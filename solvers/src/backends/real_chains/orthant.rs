//! The signs that bounds give the variables, and the polynomials that then have no zero.

use std::cmp::Ordering;

use algebra::{Formula, Poly, Relation};

/// For each variable, the sign that it has at every solution, if that is known and not zero.
pub(super) struct Orthant(pub Vec<Option<Ordering>>);

/// The variable of a condition that compares one with a rational.
pub(super) fn bounded_variable(formula: &Formula) -> Option<usize> {
    if let Formula::Sign(poly, _) = formula { poly.rational_root().map(|(variable, _)| variable) } else { None }
}

impl Orthant {
    pub fn new(conjuncts: &[Formula], arity: usize) -> Self {
        let mut signs = vec![None; arity];
        for conjunct in conjuncts {
            let Formula::Sign(poly, relation) = conjunct else { continue };
            let Some((variable, bound)) = poly.rational_root().filter(|_| *relation != Relation::Equal) else {
                continue;
            };
            for side in [Ordering::Less, Ordering::Greater] {
                let keeps_off_zero = bound.cmp0() == side || (bound == 0 && relation.is_strict());
                if !relation.holds(side.reverse()) && keeps_off_zero {
                    signs[variable] = Some(side);
                }
            }
        }
        Self(signs)
    }

    /// The sign of a polynomial whose terms cannot cancel, and cannot all vanish.
    pub fn sign(&self, poly: &Poly) -> Option<Ordering> {
        let mut common = None;
        let mut is_strict = false;
        for (monomial, coefficient) in poly.terms() {
            let mut sign = coefficient.cmp0();
            for variable in poly.variables().filter(|&variable| monomial[variable] % 2 == 1) {
                sign = if self.0[variable]?.is_lt() { sign.reverse() } else { sign };
            }
            (*common.get_or_insert(sign) == sign).then_some(())?;
            is_strict |= poly.variables().all(|variable| monomial[variable] == 0 || self.0[variable].is_some());
        }
        common.filter(|_| is_strict)
    }

    /// Its irreducible factors, but for those of several terms that have no zero here.
    pub fn factors(&self, poly: &Poly) -> Vec<Poly> {
        let is_needed = |poly: &Poly| poly.term_count() == 1 || self.sign(poly).is_none();
        let mut factors = if is_needed(poly) { poly.factors() } else { Vec::new() };
        factors.retain(is_needed);
        factors
    }
}
