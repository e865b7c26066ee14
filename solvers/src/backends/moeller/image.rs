//! The whole decomposition modulo one prime, as a shape and a vector of coefficients.

use std::ops::Range;

use algebra::Ring;
use algebra::field::WordField;
use algebra::groebner::Basis;
use algebra::quotient::Quotient;
use algebra::tower::ModularSet;
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::multiplicity::{strata, word_nilradical};
use super::scaled_form::{Pattern, scaled_form};
use super::triang::{Splitting, TriangularSet, triang_m};

/// What must agree between two primes for their coefficients to be combined.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct SetShape {
    /// `None` for a set of the decomposition, else the multiplicity of each root of a radical set.
    pub multiplicity: Option<u32>,
    pub degrees: Vec<usize>,
    /// One for each level.
    patterns: Vec<Pattern>,
    /// Where each polynomial lies among the coefficients, highest term first: scaled as in [`scaled_form`], and monic.
    pub scaled: Vec<Range<usize>>,
    pub monic: Vec<Range<usize>>,
}

pub(super) struct Image {
    pub prime: u32,
    pub shape: Vec<SetShape>,
    pub coefficients: Vec<u32>,
}

/// What one prime has shown about the ideal, which saves the others from finding out.
pub(super) struct Plan {
    pub degree: usize,
    pub is_radical: bool,
    in_shape_position: bool,
    pub splitting: Splitting,
    /// The variables to keep, counted from the least.
    levels: usize,
}

impl Plan {
    /// The plan, and the image at this prime; `None` if a random choice was unlucky.
    pub(super) fn new(quotient: &Quotient<WordField>, ring: &Ring, splitting: Splitting) -> Option<(Self, Image)> {
        let mut plan = Self {
            degree: quotient.degree(),
            is_radical: false,
            in_shape_position: true,
            splitting,
            levels: ring.arity(),
        };
        let (lex, sets) = plan.decompose(quotient);
        plan.in_shape_position = matches!(&sets[..], [set] if set.degrees[0] == plan.degree);
        let polys: Vec<_> = sets.iter().map(|set| set.to_polys(quotient.field(), ring)).collect();
        plan.is_radical = ModularSet::count_simple_roots(&polys, *quotient.field()) == Some(plan.degree as u64);
        let image = plan.assemble(&lex, sets)?;
        Some((plan, image))
    }

    pub(super) fn image(&self, basis: &Basis<WordField>) -> Option<Image> {
        let (lex, sets) = self.decompose(&Quotient::new(basis)?);
        self.assemble(&lex, sets)
    }

    fn decompose(&self, quotient: &Quotient<WordField>) -> (Quotient<WordField>, Vec<TriangularSet<u32>>) {
        let mut rng = SmallRng::seed_from_u64(quotient.field().prime().into());
        let fast = self.in_shape_position.then(|| quotient.to_lex_in_shape_position(&mut rng));
        let lex = fast.flatten().unwrap_or_else(|| quotient.to_lex());
        let sets = if self.splitting == Splitting::Equiprojectable && !self.is_radical {
            triang_m(&lex.colon(lex.one(), &mut word_nilradical(&lex)), self.splitting)
        } else {
            triang_m(&lex, self.splitting)
        };
        (lex, sets)
    }

    fn assemble(&self, lex: &Quotient<WordField>, sets: Vec<TriangularSet<u32>>) -> Option<Image> {
        let field = *lex.field();
        let mut all: Vec<_> = sets.into_iter().map(|set| (None, set)).collect();
        if !self.is_radical {
            let strata = strata(lex, &mut SmallRng::seed_from_u64(field.prime().into()))?;
            all.extend(strata.into_iter().map(|(multiplicity, set)| (Some(multiplicity), set)));
        }

        let mut image = Image { prime: field.prime(), shape: Vec::new(), coefficients: Vec::new() };
        for (multiplicity, mut set) in all {
            set.polys.truncate(self.levels);
            let (scaled, patterns) = scaled_form(&set, field);
            let mut store = |poly: &Vec<u32>| {
                image.coefficients.extend(poly.iter().rev());
                image.coefficients.len() - poly.len()..image.coefficients.len()
            };
            let scaled = scaled.iter().map(&mut store).collect();
            let monic = set.polys.iter().map(&mut store).collect();
            image.shape.push(SetShape { multiplicity, degrees: set.degrees, patterns, scaled, monic });
        }
        Some(image)
    }
}
