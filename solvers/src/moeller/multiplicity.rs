//! Radicals, and sorting the roots by multiplicity.

use algebra::WordPoly;
use algebra::field::{Echelon, Field, WordField};
use algebra::quotient::Quotient;
use rand::Rng;

use super::triang::{Splitting, TriangularSet, triang_m};

/// The nilpotent elements. By Seidenberg's lemma the square-free parts of the variables' minimal polynomials generate them.
pub(super) fn nilradical<F: Field>(
    quotient: &Quotient<F>,
    square_free_part: impl Fn(&[F::Element]) -> Vec<F::Element>,
) -> Echelon<F> {
    let mut ideal = Echelon::new(quotient.field());
    for variable in (0..quotient.arity()).rev() {
        let mut form = vec![F::Element::default(); quotient.arity()];
        form[variable] = quotient.field().one();
        let minimal = quotient.relative_minimal_polynomial(&form, quotient.one(), &mut ideal.clone());
        let part = square_free_part(&minimal);
        if part.len() < minimal.len() {
            quotient.colon(quotient.evaluate(&part, &form), &mut ideal);
        } else if minimal.len() + ideal.rank() > quotient.degree() {
            // This variable generates what is left, and that is reduced.
            break;
        }
    }
    ideal
}

pub(super) fn word_nilradical(quotient: &Quotient<WordField>) -> Echelon<WordField> {
    nilradical(quotient, |minimal| {
        let minimal = WordPoly::new(quotient.field().prime(), minimal);
        minimal.quotient(&minimal.gcd(&minimal.derivative())).coefficients()
    })
}

/// Disjoint radical sets for all roots, each with the multiplicity of its roots; `None` after an unlucky random choice.
///
/// By Stickelberger's theorem, a linear form that separates the roots has each as an eigenvalue with its multiplicity.
pub(super) fn strata(quotient: &Quotient<WordField>, rng: &mut impl Rng) -> Option<Vec<(u32, TriangularSet<u32>)>> {
    let (field, prime) = (quotient.field(), quotient.field().prime());
    let poly = |coefficients: &[u32]| WordPoly::new(prime, coefficients);
    let radical = word_nilradical(quotient);

    let form: Vec<u32> = (0..quotient.arity()).map(|_| rng.random_range(1..prime)).collect();
    let (mut span, mut characteristic) = (Echelon::new(field), poly(&[1]));
    while span.rank() < quotient.degree() {
        let start = (0..quotient.degree()).map(|_| rng.random_range(0..prime)).collect();
        characteristic = characteristic.times(&poly(&quotient.relative_minimal_polynomial(&form, start, &mut span)));
    }
    let factors = characteristic.square_free_factors();
    if factors.iter().map(|(factor, _)| factor.degree()).sum::<usize>() + radical.rank() != quotient.degree() {
        return None;
    }

    let mut strata = Vec::new();
    for (factor, multiplicity) in factors {
        let mut ideal = radical.clone();
        quotient.colon(quotient.evaluate(&factor.coefficients(), &form), &mut ideal);
        let sets = triang_m(&quotient.colon(quotient.one(), &mut ideal), Splitting::Moeller);
        strata.extend(sets.into_iter().map(|set| (multiplicity, set)));
    }
    Some(strata)
}
