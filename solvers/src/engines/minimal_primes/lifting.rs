//! Rational vectors from what can be computed with a Gröbner basis modulo each prime.

use std::collections::VecDeque;

use algebra::field::WordField;
use algebra::groebner::{Basis, F4, F4Error, Order, Trace};
use algebra::lifting::{Reconstruction, Residues};
use algebra::{Poly, Ring};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rayon::prelude::*;
use rug::Integer;

/// A residue this small is taken for the integer at once. Another number has it about as rarely as a prime is unlucky.
const TINY: u32 = 3;

pub(crate) struct Lifter {
    pub first: Basis<WordField>,
    trace: Trace,
    rng: SmallRng,
    used: Vec<WordField>,
}

impl Lifter {
    pub(crate) fn new(ring: &Ring, generators: &[Poly], order: Order, field: WordField) -> Result<Self, F4Error> {
        let (first, trace) = F4::new(ring, generators, order).learn(&field)?;
        Ok(Self { first, trace, rng: SmallRng::seed_from_u64(field.prime().into()), used: vec![field] })
    }

    fn more(&mut self, batches: usize) -> Vec<Basis<WordField>> {
        let mut fresh = |_| loop {
            let field = WordField::random(&mut self.rng);
            if !self.used.contains(&field) {
                self.used.push(field);
                break field;
            }
        };
        let batches: Vec<_> = (0..batches).map(|_| std::array::from_fn(&mut fresh)).collect();
        batches.par_iter().flat_map_iter(|fields| self.trace.replay(fields)).flatten().collect()
    }

    /// Each vector up to a factor. `None` if `max_primes` are too few, or most primes disagree with the first.
    pub(crate) fn lift(
        &mut self,
        image: impl Fn(&Basis<WordField>) -> Vec<Vec<u32>> + Sync,
        max_primes: usize,
    ) -> Option<Vec<Vec<Integer>>> {
        let first = image(&self.first);
        let prime = self.first.field().prime();
        if first.iter().flatten().all(|&value| value.min(prime - value) <= TINY) {
            let signed = |&value: &u32| Integer::from(value) - if value > TINY { prime } else { 0 };
            return Some(first.iter().map(|vector| vector.iter().map(signed).collect()).collect());
        }

        let ends = first.iter().scan(0, |end, vector| Some(std::mem::replace(end, *end + vector.len())..*end));
        let mut progress: Vec<Reconstruction> = ends.map(Reconstruction::new).collect();
        let mut residues = Residues::default();
        let mut waiting = VecDeque::new();
        residues.push(prime, first.concat());
        self.used.truncate(1);

        while residues.prime_count() < max_primes && self.used.len() < 3 * residues.prime_count() + 40 {
            let wanted = residues.prime_count().div_ceil(5).max(2);
            if waiting.len() < wanted {
                waiting.extend(self.more(wanted.div_ceil(Trace::PRIMES)));
            }
            let bases: Vec<_> = waiting.drain(..wanted.min(waiting.len())).collect();
            for (prime, vectors) in
                bases.par_iter().map(|basis| (basis.field().prime(), image(basis))).collect::<Vec<_>>()
            {
                if vectors.iter().map(Vec::len).eq(first.iter().map(Vec::len)) {
                    residues.push(prime, vectors.concat());
                }
            }
            if progress.iter_mut().rev().all(|vector| vector.advance(&residues)) {
                return Some(progress.iter().map(Reconstruction::numerators).collect());
            }
        }
        None
    }
}
