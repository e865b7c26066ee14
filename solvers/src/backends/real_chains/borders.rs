//! Border polynomials, by iterated resultants, and the projection that gives their complement its open cells.

use std::cell::RefCell;
use std::collections::BTreeSet;

use algebra::Poly;
use rustc_hash::FxHashMap;

use super::orthant::Orthant;

/// The factors of each resultant so far, or `None` for zero. That of a polynomial with itself stands for its discriminant.
#[derive(Default)]
pub(super) struct Resultants(RefCell<FxHashMap<(usize, Poly, Poly), Option<Vec<Poly>>>>);

impl Resultants {
    fn factors(&self, orthant: &Orthant, left: &Poly, right: &Poly, variable: usize) -> Option<Vec<Poly>> {
        let compute = || {
            let resultant = if left == right { left.discriminant(variable) } else { left.resultant(right, variable) };
            (!resultant.is_zero()).then(|| orthant.factors(&resultant))
        };
        let key = (variable, left.min(right).clone(), left.max(right).clone());
        self.0.borrow_mut().entry(key).or_insert_with(compute).clone()
    }

    /// Polynomials in the free variables, one of which vanishes below each zero that this one has on the chain, within the orthant.
    ///
    /// The links come greatest first. `None` if the polynomial is not regular.
    pub fn border(&self, orthant: &Orthant, poly: &Poly, links: &[(usize, Poly)]) -> Option<BTreeSet<Poly>> {
        let mut factors = BTreeSet::from_iter(orthant.factors(poly));
        for (variable, link) in links {
            let (bound, free): (BTreeSet<Poly>, _) = factors.into_iter().partition(|own| own.degree(*variable) > 0);
            factors = free;
            for factor in bound {
                (factor != *link).then_some(())?;
                factors.extend(self.factors(orthant, &factor, link, *variable)?);
            }
        }
        Some(factors)
    }

    /// Brown's projection for cells of full dimension. For each of the variables, least first, it gives the polynomials that cut its line.
    pub fn project(&self, orthant: &Orthant, mut polys: BTreeSet<Poly>, variables: &[usize]) -> Vec<Vec<Poly>> {
        let mut levels = vec![Vec::new(); variables.len()];
        for (level, &variable) in variables.iter().enumerate().rev() {
            levels[level] = polys.extract_if(.., |poly| poly.degree(variable) > 0).collect();
            for (place, poly) in levels[level].iter().enumerate().filter(|_| level > 0) {
                polys.extend(orthant.factors(&poly.leading_coefficient(variable)));
                let is_plain = |poly: &Poly| poly.variables().count() == 1;
                for other in levels[level][place..].iter().filter(|other| !is_plain(poly) || !is_plain(other)) {
                    polys.extend(
                        self.factors(orthant, poly, other, variable).expect("distinct irreducibles are coprime"),
                    );
                }
            }
        }
        levels
    }
}
