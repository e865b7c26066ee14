//! The points of an answer whose coordinates lie in its prime field.

use std::collections::BTreeSet;

use rug::Integer;

use crate::field::{BigField, Field, WordField};
use crate::groebner::{F4, Order};
use crate::quotient::Quotient;
use crate::{Answer, Component, Poly, Ring, Sense};

/// The values of free variables that are tried in all.
const MAX_TRIALS: usize = 20_000;

impl Answer {
    /// In rising order, as residues. `None` over Q, for a closure, and if there are too many to try.
    pub fn find_points(&self) -> Option<Vec<Vec<Integer>>> {
        (*self.ring.characteristic() != 0 && self.sense == Sense::Lazard).then_some(())?;
        let mut search = Search { ring: &self.ring, trials_left: MAX_TRIALS, found: BTreeSet::new() };
        for mut component in self.explicit_components(&self.ring)? {
            let leaders: BTreeSet<_> = component.equations.iter().filter_map(Poly::main_variable).collect();
            if leaders.len() < component.equations.len() {
                let basis = match self.ring.characteristic().to_u32().and_then(WordField::new) {
                    Some(field) => finite_basis(&self.ring, &component.equations, &field),
                    None => {
                        finite_basis(&self.ring, &component.equations, &BigField(self.ring.characteristic().clone()))
                    }
                };
                component.equations = basis.unwrap_or(component.equations);
            }
            search.extend(&component, &mut Vec::new())?;
        }
        Some(search.found.into_iter().collect())
    }
}

/// The lexicographic basis, if the zeros are finitely many.
fn finite_basis<F: Field>(ring: &Ring, equations: &[Poly], field: &F) -> Option<Vec<Poly>> {
    let basis = F4::new(ring, equations, Order::DegRevLex).basis(field).ok()?;
    if basis.is_unit() {
        return Some(vec![ring.constant(1)]);
    }
    Some(Quotient::new(&basis)?.to_lex().to_polys(ring))
}

struct Search<'a> {
    ring: &'a Ring,
    trials_left: usize,
    found: BTreeSet<Vec<Integer>>,
}

impl Search<'_> {
    /// `values` are those of the least variables, least first, and have been put into the set.
    fn extend(&mut self, set: &Component, values: &mut Vec<Integer>) -> Option<()> {
        if set.equations.iter().any(|f| f.is_constant() && !f.is_zero()) || set.inequations.iter().any(Poly::is_zero) {
            return Some(());
        }
        let Some(variable) = (self.ring.arity() - values.len()).checked_sub(1) else {
            self.found.insert(values.iter().rev().cloned().collect());
            return Some(());
        };

        let prime = self.ring.characteristic();
        let own = set.equations.iter().filter(|f| f.main_variable() == Some(variable)).cloned();
        let candidates: Vec<Integer> = match own.reduce(|common, f| common.gcd(&f)) {
            Some(common) => {
                let linear = common.factors().into_iter().filter(|factor| factor.main_degree() == 1);
                linear
                    .map(|factor| (-factor.terms().nth(1).map_or_else(Integer::new, |term| term.1)).modulo(prime))
                    .collect()
            }
            None => {
                self.trials_left = self.trials_left.checked_sub(prime.to_usize()?)?;
                (0..prime.to_usize()?).map(Integer::from).collect()
            }
        };

        for value in candidates {
            let line = &self.ring.power(variable, 1) - &self.ring.constant(&value);
            let at_value = |polys: &[Poly]| polys.iter().map(|poly| poly.pseudo_remainder(&line)).collect();
            values.push(value);
            self.extend(&Component::new(at_value(&set.equations), at_value(&set.inequations)), values)?;
            values.pop();
        }
        Some(())
    }
}
