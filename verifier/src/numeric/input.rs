//! Points against the system itself: by counting, and by decomposing it if the count is off.

use algebra::roots::overlapping;
use rayon::prelude::*;

use super::cloud::{Cloud, hull, meet};
use super::evidence::Judge;
use crate::Verdict;
use crate::claim::Claim;
use crate::groebner::Ideal;

impl Judge<'_> {
    /// So many regular roots of a square system leave room for no other, and for no curve.
    pub(super) fn is_bezout_number(&self, count: usize) -> bool {
        let product = self.equations.iter().try_fold(1usize, |product, f| product.checked_mul(f.degree() as usize));
        self.equations.len() == self.system.ring.arity() && product == Some(count)
    }

    pub(super) fn are_apart(&self, cloud: &Cloud) -> bool {
        overlapping(&cloud.regions.iter().map(Vec::as_slice).collect::<Vec<_>>()).is_empty()
    }

    pub(super) fn against_input(&self, cloud: &Cloud) -> Verdict {
        let tests = self.tests();
        if let Some(region) = cloud.regions.par_iter().find_first(|region| !tests.may_hold_solution(region)) {
            return self.differ(region, self.side, Some(false));
        }
        let claims = || cloud.regions.iter().zip(&cloud.multiplicities);
        if let Some(verdict) =
            claims().find_map(|(region, &claimed)| self.compare_multiplicities(region, claimed, None))
        {
            return verdict;
        }
        self.count(cloud).unwrap_or_else(|| match self.system.imaginary {
            Some(_) => Verdict::Unknown(
                "the points do not add up, and complex coefficients allow no exact decomposition".into(),
            ),
            None => self.against_exact(cloud, &Claim::from_system(self.system), &Cloud::default()),
        })
    }

    /// `None` if the points do not plainly add up to the degree of the ideal.
    fn count(&self, cloud: &Cloud) -> Option<Verdict> {
        let tests = self.tests();
        let is_regular = |region| {
            tests.nearest_root(region).is_some_and(|root| {
                meet(&root, region) && tests.meets_inequations(&root) && tests.isolates(&hull(&root, region))
            })
        };
        let weight = |(region, claimed): (_, &Option<u64>)| {
            claimed.filter(|&m| m > 1).or_else(|| is_regular(region).then_some(1))
        };
        let weights: Vec<u64> = cloud
            .regions
            .par_iter()
            .zip(&cloud.multiplicities)
            .map(weight)
            .collect::<Option<_>>()
            .filter(|_| self.are_apart(cloud))?;
        let total = weights.iter().try_fold(0u64, |sum, &weight| sum.checked_add(weight))?;
        let are_proved = weights.iter().all(|&weight| weight == 1)
            && (total == 0 || self.equations.len() == self.system.ring.arity());
        if are_proved && self.is_bezout_number(weights.len()) {
            return Some(Verdict::Equal);
        }

        // With `i² + 1` among the equations, each root comes once more for the conjugate system.
        let (mut system, mut copies) = (self.system.clone(), 1);
        if system.imaginary.is_some() {
            system = (1..).find_map(|length| system.with_unit_as_variable(&"I".repeat(length)))?;
            system.equations.push(&system.ring.power(self.system.ring.arity(), 2) + &system.ring.constant(1));
            copies = 2;
        }
        let input = Claim::from_system(&system);
        let ideal = Ideal::new(&input.ring, &input.components[0]);
        let (degree, is_exact) = ideal.modular_degree(ideal.word_field(input.size())?)?;
        (degree == rug::Integer::from(total) * copies).then(|| {
            (self.on_consistent)();
            if are_proved && is_exact() { Verdict::Equal } else { Verdict::Consistent }
        })
    }
}
