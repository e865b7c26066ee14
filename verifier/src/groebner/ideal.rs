//! Emptiness and closure of a set of equations and inequations, by Rabinowitsch's trick.

use algebra::field::{BigField, Rationals, WordField};
use algebra::groebner::{F4, F4Error, Order};
use algebra::{Component, Poly, Ring};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rug::Integer;

/// The equations, and `t h - 1` with a new variable `t` for each inequation `h`. Its zeros project onto the set.
pub(crate) struct Ideal {
    ring: Ring,
    generators: Vec<Poly>,
    new_variables: usize,
}

impl Ideal {
    pub(crate) fn new(ring: &Ring, set: &Component) -> Self {
        let ring = set.inequations.iter().fold(ring.clone(), |ring, _| ring.with_fresh_variable());
        let set = set.in_ring(&ring).expect("the ring has only gained variables");
        let inverses = set.inequations.iter().enumerate().map(|(t, h)| &(&ring.power(t, 1) * h) - &ring.constant(1));
        Self { generators: inverses.chain(set.equations).collect(), new_variables: set.inequations.len(), ring }
    }

    /// The prime field of the ring, or a random one that stands in for Q; `None` if it is too large for a word.
    pub(crate) fn word_field(&self, seed: u64) -> Option<WordField> {
        match self.ring.characteristic() {
            p if *p == 0 => Some(WordField::random(&mut SmallRng::seed_from_u64(seed))),
            p => p.to_u32().and_then(WordField::new),
        }
    }

    fn exact_basis(&self, order: Order) -> Result<Vec<Poly>, F4Error> {
        let (f4, p) = (F4::new(&self.ring, &self.generators, order), self.ring.characteristic());
        Ok(match self.word_field(0) {
            _ if *p == 0 => f4.basis(&Rationals)?.to_polys(&self.ring),
            Some(field) => f4.basis(&field)?.to_polys(&self.ring),
            None => f4.basis(&BigField(p.clone()))?.to_polys(&self.ring),
        })
    }

    /// Evidence only, over Q: the answer modulo a prime that the seed picks.
    pub(super) fn seems_empty(&self, seed: u64) -> Result<bool, F4Error> {
        match self.word_field(seed) {
            Some(field) => Ok(F4::new(&self.ring, &self.generators, Order::DegRevLex).basis(&field)?.is_unit()),
            None => self.is_empty(),
        }
    }

    /// `true` is a proof: the steps that led to 1 modulo a prime are repeated over Q. `false` is evidence.
    pub(super) fn is_proved_empty(&self, seed: u64) -> Result<bool, F4Error> {
        let Some(field) = self.word_field(seed).filter(|_| *self.ring.characteristic() == 0) else {
            return self.is_empty();
        };
        let (basis, trace) = F4::new(&self.ring, &self.generators, Order::DegRevLex).learn(&field)?;
        Ok(basis.is_unit() && (trace.replay_exactly(&self.ring).is_some() || self.is_empty()?))
    }

    /// The degree modulo a prime, if the set is finite there, and a test that proves it an upper bound on the number of
    /// points: the leading monomials of exact members of the ideal leave no more room.
    pub(crate) fn modular_degree(&self, field: WordField) -> Option<(Integer, impl FnOnce() -> bool)> {
        let (basis, trace) = F4::new(&self.ring, &self.generators, Order::DegRevLex).learn(&field).ok()?;
        let is_exact = move || *self.ring.characteristic() != 0 || trace.replay_exactly(&self.ring).is_some();
        (basis.dimension() <= 0).then(|| (basis.degree(), is_exact))
    }

    /// The dimension and the degree modulo a prime.
    pub(crate) fn modular_invariants(&self, field: WordField) -> Option<(i64, Integer)> {
        let basis = F4::new(&self.ring, &self.generators, Order::DegRevLex).basis(&field).ok()?;
        Some((basis.dimension(), basis.degree()))
    }

    /// Exact either way, and slow over Q.
    pub(super) fn is_empty(&self) -> Result<bool, F4Error> {
        Ok(self.exact_basis(Order::DegRevLex)?.first().is_some_and(Poly::is_constant))
    }

    /// Equations in `ring` for the closure of the set: the saturation, by elimination in exact arithmetic.
    pub(super) fn closure(&self, ring: &Ring) -> Result<Vec<Poly>, F4Error> {
        let basis = if self.new_variables == 0 {
            self.generators.clone()
        } else {
            self.exact_basis(Order::Block(self.new_variables))?
        };
        Ok(basis.iter().filter_map(|poly| ring.import(poly)).collect())
    }
}
