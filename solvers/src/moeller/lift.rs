//! The images of one shape, on their way to Q.

use algebra::lifting::{Reconstruction, Residues};
use algebra::{Poly, Ring};
use rayon::prelude::*;

use super::image::{Image, SetShape};
use super::triang::dense_poly;

pub(super) struct Lift {
    pub shape: Vec<SetShape>,
    residues: Residues,
    monic: bool,
    /// One for each set.
    progress: Vec<Reconstruction>,
}

impl Lift {
    pub(super) fn new(shape: Vec<SetShape>, monic: bool) -> Self {
        let whole = |set: &SetShape| {
            let ranges = if monic { &set.monic } else { &set.scaled };
            Reconstruction::new(ranges[0].start..ranges[ranges.len() - 1].end)
        };
        Self { progress: shape.iter().map(whole).collect(), shape, residues: Residues::default(), monic }
    }

    pub(super) fn push(&mut self, image: Image) {
        self.residues.push(image.prime, image.coefficients);
    }

    pub(super) fn prime_count(&self) -> usize {
        self.residues.prime_count()
    }

    /// Whether every coefficient now has a fraction.
    pub(super) fn advance(&mut self) -> bool {
        self.progress.par_iter_mut().map(|set| set.advance(&self.residues)).reduce(|| true, |a, b| a && b)
    }

    /// pTestTriang: whether the fractions give the decomposition at a prime that had no part in them.
    pub(super) fn agrees_with(&self, fresh: &Image) -> bool {
        self.shape == fresh.shape && self.progress.iter().all(|set| set.agrees_with(fresh.prime, &fresh.coefficients))
    }

    /// The sets over Q, least polynomial first. With `simplify`, one is monic, up to a constant, where the primes suffice.
    pub(super) fn sets(&self, ring: &Ring, fresh: &Image, simplify: bool) -> Vec<Vec<Poly>> {
        let sets = self.shape.par_iter().zip(&self.progress).map(|(set, progress)| {
            let mut numerators = progress.numerators().into_iter();
            let lifted: Vec<Vec<_>> =
                set.monic.iter().map(|range| numerators.by_ref().take(range.len()).collect()).collect();
            let polys = lifted.into_par_iter().enumerate().map(|(level, mut coefficients)| {
                let mut monic = Reconstruction::new(set.monic[level].clone());
                if simplify
                    && !self.monic
                    && level > 0
                    && monic.advance(&self.residues)
                    && monic.agrees_with(fresh.prime, &fresh.coefficients)
                {
                    coefficients = monic.numerators();
                }
                coefficients.reverse();
                dense_poly(ring, &set.degrees[..=level], coefficients).normalized()
            });
            polys.collect()
        });
        sets.collect()
    }
}
