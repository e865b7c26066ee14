//! The images of one shape, on their way to Q.

use algebra::lifting::{Reconstruction, Residues};
use algebra::{Poly, Ring};
use rayon::prelude::*;

use super::image::{Image, SetShape};
use super::triang::dense_poly;

/// Sets with multiple roots may take this many times the primes of the radical sets,
const PATIENCE: usize = 3;
/// or more while the primes times the squared degree stay below this.
const FREE_WORK: usize = 2_000_000;

pub(super) struct Lift {
    pub shape: Vec<SetShape>,
    residues: Residues,
    monic: bool,
    /// One for each set.
    progress: Vec<Reconstruction>,
    /// The number of primes that the radical sets needed, once they are known.
    radical_primes: Option<usize>,
}

impl Lift {
    pub(super) fn new(shape: Vec<SetShape>, monic: bool) -> Self {
        Self {
            progress: reconstructions(&shape, monic),
            shape,
            residues: Residues::default(),
            monic,
            radical_primes: None,
        }
    }

    pub(super) fn push(&mut self, image: Image) {
        self.residues.push(image.prime, image.coefficients);
    }

    pub(super) fn prime_count(&self) -> usize {
        self.residues.prime_count()
    }

    /// Whether every coefficient now has a fraction.
    pub(super) fn advance(&mut self) -> bool {
        let known: Vec<bool> = self.progress.par_iter_mut().map(|set| set.advance(&self.residues)).collect();
        let mut radical = self.shape.iter().zip(&known).filter(|(set, _)| set.multiplicity.is_some()).peekable();
        if radical.peek().is_some() && radical.all(|(_, &is_known)| is_known) {
            self.radical_primes.get_or_insert(self.residues.prime_count());
        }
        known.iter().all(|&is_known| is_known)
    }

    /// Whether the radical sets are known, and the decomposition of a quotient of this degree has cost far more.
    pub(super) fn is_overdue(&self, degree: usize) -> bool {
        let primes = self.prime_count();
        self.radical_primes.is_some_and(|radical| primes >= PATIENCE * radical && primes * degree * degree >= FREE_WORK)
    }

    /// Gives up the decomposition. In its place each radical set stands as often as its multiplicity, or else once.
    pub(super) fn settle_for_radical_sets(&mut self, once: bool) {
        let radical = self.shape.iter().filter_map(|set| Some((set, set.multiplicity?)));
        let copies = radical.clone().flat_map(|(set, multiplicity)| {
            let mut copy = set.clone();
            copy.multiplicity = None;
            std::iter::repeat_n(copy, if once { 1 } else { multiplicity as usize })
        });
        self.shape = copies.chain(radical.clone().map(|(set, _)| set.clone())).collect();
        self.progress = reconstructions(&self.shape, self.monic);
    }

    /// pTestTriang: whether the fractions give an image of the same shape, at a prime that had no part in them.
    pub(super) fn agrees_with(&self, fresh: &Image) -> bool {
        self.progress.iter().all(|set| set.agrees_with(fresh.prime, &fresh.coefficients))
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

fn reconstructions(shape: &[SetShape], monic: bool) -> Vec<Reconstruction> {
    let whole = |set: &SetShape| {
        let ranges = if monic { &set.monic } else { &set.scaled };
        Reconstruction::new(ranges[0].start..ranges[ranges.len() - 1].end)
    };
    shape.iter().map(whole).collect()
}
