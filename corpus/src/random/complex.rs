//! Random systems over an algebraically closed field.

use algebra::{Poly, Ring, RingError, System};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

/// A system in two or three variables, planted with multiple roots, shared factors, mixed dimensions or vanishing initials.
///
/// One version of Trivet gives the same system for the same arguments.
pub fn random_system(seed: u64, characteristic: u32) -> Result<System, RingError> {
    let mut rng = SmallRng::seed_from_u64(seed);
    let ring = Ring::new(["x", "y", "z"].into_iter().take(rng.random_range(2..=3)), characteristic)?;
    let mut source = Source { rng, ring: ring.clone(), shared: Vec::new() };
    source.shared = (0..3).map(|_| source.sparse(0)).collect();
    let count = source.rng.random_range(ring.arity() - 1..=ring.arity() + 1).min(3);
    let equations = (0..count).map(|_| source.equation()).collect();
    let inequations = source.rng.random_ratio(1, 5).then(|| source.factor()).into_iter().collect();
    Ok(System::new(ring, equations, inequations))
}

struct Source {
    rng: SmallRng,
    ring: Ring,
    /// Factors that several equations may have in common.
    shared: Vec<Poly>,
}

impl Source {
    /// A few terms of degree up to 2, in the variables from `first` on.
    fn sparse(&mut self, first: usize) -> Poly {
        let arity = self.ring.arity();
        let rng = &mut self.rng;
        let max_degree = rng.random_range(1..=2);
        let terms = (0..rng.random_range(2..=3)).map(|term| {
            let mut monomial = vec![0; arity];
            for _ in 0..rng.random_range(u32::from(term == 0)..=max_degree) {
                monomial[rng.random_range(first..arity)] += 1;
            }
            (monomial, [-2, -1, -1, 1, 1, 2, 3].choose(rng).copied().unwrap_or(1).into())
        });
        self.ring.polynomial(terms)
    }

    fn factor(&mut self) -> Poly {
        if self.rng.random() {
            self.shared[self.rng.random_range(0..self.shared.len())].clone()
        } else {
            self.sparse(0)
        }
    }

    fn equation(&mut self) -> Poly {
        match self.rng.random_range(0..6) {
            0 => self.sparse(0),
            1 => self.factor().pow(2),
            2 => &self.factor() * &self.factor(),
            3 => &self.factor().pow(2) + &self.factor(),
            4 => &(&self.factor() * &self.sparse(0)) + &self.factor(),
            _ => {
                let leading = self.ring.power(0, self.rng.random_range(1..=2));
                &(&self.sparse(1) * &leading) + &self.sparse(1)
            }
        }
    }
}
