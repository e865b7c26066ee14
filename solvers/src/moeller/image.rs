//! The whole decomposition modulo one prime, as a shape and a vector of coefficients.

use std::ops::Range;

use algebra::field::WordField;
use algebra::groebner::Basis;
use algebra::quotient::Quotient;
use algebra::tower::{self, Element, ModularSet, Tower};
use algebra::{Ring, WordPoly};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::multiplicity::{strata, word_nilradical};
use super::triang::{Splitting, TriangularSet, triang_m};

/// What must agree between two primes for their coefficients to be combined.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct SetShape {
    /// `None` for a set of the decomposition, else the multiplicity of each root of a radical set.
    pub multiplicity: Option<u32>,
    pub degrees: Vec<usize>,
    /// For each level, the degree of the part that is known to be square-free.
    simple_degrees: Vec<usize>,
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
            let (scaled, simple_degrees) = scaled_form(&set, field);
            let mut store = |poly: &Vec<u32>| {
                image.coefficients.extend(poly.iter().rev());
                image.coefficients.len() - poly.len()..image.coefficients.len()
            };
            let (scaled, monic) = (scaled.iter().map(&mut store).collect(), set.polys.iter().map(&mut store).collect());
            image.shape.push(SetShape { multiplicity, degrees: set.degrees, simple_degrees, scaled, monic });
        }
        Some(image)
    }
}

/// Dahan and Schost's form: each polynomial times the separants of those below, which keeps its rational coefficients small.
///
/// A separant that is no unit is left out. On the first level it is replaced by a unit that still equals it at the
/// simple roots, so that a few multiple roots do not spoil the rest. Also returns the degrees found square-free.
fn scaled_form(set: &TriangularSet<u32>, field: WordField) -> (Vec<Vec<u32>>, Vec<usize>) {
    let (mut tower, mut scale) = (Tower::new(field), vec![1]);
    let (mut scaled, mut simple_degrees) = (Vec::new(), Vec::new());
    for (poly, &degree) in set.polys.iter().zip(&set.degrees) {
        let block = tower.dimension();
        let monic = tower::split(poly, block);
        let mut product = tower::join(&monic.iter().map(|c| tower.mul(c, &scale)).collect::<Vec<_>>(), block);
        product.resize(poly.len(), 0);
        scaled.push(product);

        let separant = tower::join(&tower.derivative(&monic), block);
        tower.adjoin(monic);
        let (factor, simple_degree) = match block {
            _ if tower.is_unit(&separant) => (separant, degree),
            1 => separant_at_simple_roots(WordPoly::new(field.prime(), poly)),
            _ => (vec![1], 0),
        };
        scale = tower.mul(&scale, &factor);
        simple_degrees.push(simple_degree);
    }
    (scaled, simple_degrees)
}

/// `S'R + S` and the degree of `S`, where `S` has the simple roots of `poly = SR`, and `R` is not constant.
fn separant_at_simple_roots(poly: WordPoly) -> (Element, usize) {
    match poly.square_free_factors().into_iter().find(|(_, multiplicity)| *multiplicity == 1) {
        Some((simple, _)) => {
            (simple.derivative().times(&poly.quotient(&simple)).plus(&simple).coefficients(), simple.degree())
        }
        None => (vec![1], 0),
    }
}
