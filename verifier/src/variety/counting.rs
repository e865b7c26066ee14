//! Plesken's counting polynomial of a constructible set.
//!
//! It adds up over disjoint sets, and is a product where all fibres over the lower variables are alike. So a regular
//! system counts as if it had neither inequations nor multiple roots in its greatest variable, and sets of a lower
//! dimension make up for the error.

use algebra::chain::RegularSystem;
use algebra::{Component, Poly, Ring, SubresultantChain};

use crate::sets::{canonical, decompose, difference_lr};

/// The limits of a count that nobody insists on: the regular systems met, and the size of a polynomial to work with.
const MAX_SYSTEMS: usize = 200;
const MAX_WEIGHT: u64 = 120;

struct Counter<'a> {
    ring: &'a Ring,
    q: Poly,
    /// `None` for no limit.
    systems_left: Option<usize>,
}

/// In the variable of `q`. `None` if the characteristic is too small, or if the count is costly and not `insist`ed on.
pub(crate) fn counting_polynomial(ring: &Ring, components: &[Component], q: &Ring, insist: bool) -> Option<Poly> {
    let mut counter = Counter { ring, q: q.power(0, 1), systems_left: (!insist).then_some(MAX_SYSTEMS) };
    let components: Vec<&Component> = components.iter().collect();
    components.iter().try_for_each(|component| counter.admit(component))?;

    let mut total = q.zero();
    for (place, component) in components.iter().enumerate() {
        for part in decompose(ring, component) {
            total = &total + &counter.sum(&difference_lr(&part, &components[..place]), 0)?;
        }
    }
    Some(total)
}

impl Counter<'_> {
    fn admit(&mut self, set: &Component) -> Option<()> {
        if let Some(left) = &mut self.systems_left {
            let weight = |poly: &Poly| poly.term_count() as u64 * poly.total_degree();
            let total: u64 = set.equations.iter().chain(&set.inequations).map(weight).sum();
            *left = left.checked_sub(1).filter(|_| total <= MAX_WEIGHT)?;
        }
        Some(())
    }

    fn sum(&mut self, parts: &[RegularSystem], variable: usize) -> Option<Poly> {
        parts.iter().try_fold(self.q.ring().zero(), |sum, part| Some(&sum + &self.count(part, variable)?))
    }

    /// Of a system in this variable and the lesser ones.
    fn count(&mut self, part: &RegularSystem, variable: usize) -> Option<Poly> {
        let set = canonical(&part.to_component());
        let Some(greatest) = set.equations.iter().chain(&set.inequations).filter_map(Poly::main_variable).min() else {
            return Some(self.q.pow((self.ring.arity() - variable) as u32));
        };
        if greatest > variable {
            return Some(&self.count(part, greatest)? * &self.q.pow((greatest - variable) as u32));
        }
        self.admit(&set)?;

        let is_lower = |poly: &Poly| poly.main_variable() > Some(variable);
        let (equations, own_equation): (Vec<Poly>, Vec<Poly>) = set.equations.into_iter().partition(is_lower);
        let (inequations, own_inequations): (Vec<Poly>, Vec<Poly>) = set.inequations.into_iter().partition(is_lower);
        let base = self.decompose(Component::new(equations, inequations));
        let (mut total, mut rest) = match own_equation.first() {
            Some(equation) => self.count_roots(&base, equation, variable)?,
            None => (&self.sum(&base, variable + 1)? * &self.q, base),
        };

        for inequation in &own_inequations {
            let zeros: Vec<RegularSystem> = rest.iter().flat_map(|part| part.intersect(inequation)).collect();
            total = &total - &self.sum(&zeros, variable)?;
            rest = rest.iter().flat_map(|part| part.exclude(inequation)).collect();
        }
        Some(total)
    }

    /// The initials vanish nowhere on the set, so listing them changes nothing but the cost.
    fn decompose(&self, set: Component) -> Vec<RegularSystem> {
        decompose(self.ring, &canonical(&set.with_initials()))
    }

    /// The count of the roots of an equation over a base where its initial does not vanish, and those roots.
    fn count_roots(
        &mut self,
        base: &[RegularSystem],
        equation: &Poly,
        variable: usize,
    ) -> Option<(Poly, Vec<RegularSystem>)> {
        let cut = |parts: &[RegularSystem], poly: &Poly| -> Vec<RegularSystem> {
            parts.iter().flat_map(|part| part.intersect(poly)).collect()
        };
        let degree = equation.main_degree();
        let characteristic = self.ring.characteristic();
        (*characteristic == 0 || *characteristic > degree).then_some(())?;

        let mut unbranched = self.sum(base, variable + 1)?;
        let mut branched = self.q.ring().zero();
        if degree > 1 {
            let locus = cut(base, SubresultantChain::new(equation, &equation.derivative(variable)).resultant());
            unbranched = &unbranched - &self.sum(&locus, variable + 1)?;
            branched = self.sum(&cut(&locus, equation), variable)?;
        }
        Some((&(&unbranched * &self.q.ring().constant(degree)) + &branched, cut(base, equation)))
    }
}
